package infer_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xmlcomb/x"
)

// difference compares a sample with what was written for it, by tags, attributes and text.
func difference(t *testing.T, sample, written []byte) string {
	t.Helper()
	var outlines [2][]string
	for i, document := range [][]byte{sample, written} {
		o := outliner{x.NewCursor(bytes.NewReader(document)), sample}
		outlines[i] = o.content(map[string]string{})
		if err := o.Close(); err != nil {
			t.Fatal(err)
		}
	}
	return cmp.Diff(outlines[0], outlines[1])
}

// An outliner lists a document, with the sample's prefixes resolved in values and text.
type outliner struct {
	*x.Cursor
	sample []byte
}

// prefixedName also takes all of a URN, so that none of its parts passes for a prefix.
var prefixedName = regexp.MustCompile(`[\w.-]+:\pL[\w.:-]*`)

func resolved(text string, spaces map[string]string) string {
	return strconv.Quote(prefixedName.ReplaceAllStringFunc(text, func(name string) string {
		prefix, local, _ := strings.Cut(name, ":")
		if space, ok := spaces[prefix]; ok {
			return "{" + space + "}" + local
		}
		return name
	}))
}

// content leaves out indentation: white space that is beside a child or has a line end, where there are no words.
func (o outliner) content(spaces map[string]string) (lines []string) {
	var withText []string
	hasWords, hasLineEnd := false, false
	for {
		token, _ := o.Token() // Close reports any error
		switch token := token.(type) {
		case xml.CharData:
			hasWords = hasWords || len(bytes.TrimSpace(token)) > 0
			hasLineEnd = hasLineEnd || bytes.ContainsRune(token, '\n')
			text := resolved(string(token), spaces)
			if last := len(withText) - 1; last >= 0 && withText[last][0] == '"' {
				withText[last] = strings.TrimSuffix(withText[last], `"`) + text[1:] // a comment divided it
			} else {
				withText = append(withText, text)
			}
		case xml.StartElement:
			child := o.element(token, maps.Clone(spaces))
			lines, withText = append(lines, child...), append(withText, child...)
		case xml.EndElement, nil:
			if hasWords || lines == nil && !hasLineEnd {
				return withText
			}
			return lines
		}
	}
}

func (o outliner) element(tag xml.StartElement, spaces map[string]string) []string {
	var attrs []string
	for _, a := range tag.Attr {
		if a.Name.Space == "xmlns" && bytes.Contains(o.sample, []byte("xmlns:"+a.Name.Local)) {
			spaces[a.Name.Local] = a.Value
		}
	}
	for _, a := range tag.Attr {
		if a.Name.Space != "xmlns" && a.Name.Local != "xmlns" {
			attrs = append(attrs, fmt.Sprint(a.Name, resolved(a.Value, spaces)))
		}
	}
	slices.Sort(attrs)
	inside := o.content(spaces)
	return slices.Concat([]string{fmt.Sprint(tag.Name, attrs)}, inside, []string{"end"})
}
