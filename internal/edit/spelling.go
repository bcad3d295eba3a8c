package edit

import (
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/splice"
)

const space = " \t\r\n"

func trim(text string) string { return strings.Trim(text, space) }

// textOf returns the text that has been written into a draft.
func (e *editor) textOf(draft *splice.Node) string { return e.doc.Unexpanded(e.doc.TextIn(draft)) }

// respelled returns the text of the draft fresh, with as much as can be kept of the way in which
// the document spells the scalar. old is the draft of what that meant, if it is known.
func (e *editor) respelled(scalar *shape.Node, spelled string, old, fresh *splice.Node) string {
	text, base := e.textOf(fresh), scalar.BaseScalar()
	switch {
	case old != nil && e.textOf(old) == text && text != "" && spelled != "":
		return spelled
	// Some scalars are given their margins only to pass them on, as a union does.
	case base.KeepsSpace() && (base.Scalar.Form == shape.String || old == nil || e.textOf(old) != trim(e.textOf(old)) || text != trim(text)):
		return text
	case base.Kind == shape.List && old != nil:
		text = withWordsOf(trim(spelled), strings.Split(e.textOf(old), " "), text)
	}
	return withMarginsOf(spelled, text)
}

// withMarginsOf returns text inside the white space that is around another.
func withMarginsOf(spelled, text string) string {
	inner := trim(spelled)
	switch {
	case inner == "" && text == "":
		return spelled
	case inner == "" || text == "":
		return text
	}
	before, after, _ := strings.Cut(spelled, inner)
	return before + text + after
}

// withWordsOf returns a list with the spellings and separators of the document's, whose words mean old.
func withWordsOf(spelled string, old []string, text string) string {
	words, separators := splitWords(spelled)
	fresh, _ := splitWords(text)
	if len(words) != len(old) || len(words) == 0 {
		return text
	}
	// The words at the end line up from there, and all others from the start.
	tail := 0
	for tail < min(len(old), len(fresh)) && old[len(old)-1-tail] == fresh[len(fresh)-1-tail] {
		tail++
	}
	spellings := make(map[string]string, len(old))
	for i, word := range slices.Backward(old) {
		spellings[word] = words[i]
	}
	var list strings.Builder
	for j, word := range fresh {
		i := min(j, len(old)-1)
		if j >= len(fresh)-tail {
			i = j + len(old) - len(fresh)
		}
		if j > 0 {
			list.WriteString(separators[max(i, min(1, len(old)-1))])
		}
		if old[i] == word {
			word = words[i]
		} else if spelling, isKnown := spellings[word]; isKnown {
			word = spelling
		}
		list.WriteString(word)
	}
	return list.String()
}

// splitWords returns the words of a trimmed text, and the white space before each. The first has one space.
func splitWords(text string) (words, separators []string) {
	for separator := " "; text != ""; {
		end := strings.IndexAny(text, space)
		if end < 0 {
			end = len(text)
		}
		words, separators = append(words, text[:end]), append(separators, separator)
		rest := strings.TrimLeft(text[end:], space)
		separator, text = text[end:len(text)-len(rest)], rest
	}
	return words, separators
}
