package xtest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x/internal/scan"
)

// A mark is an unknown attribute that numbers an element, so that it can be found after an edit.
// An element that may have unknown children may also get one of that name, with the same number.
const markName = "xtest-mark"

// marks are those of one document.
type marks struct {
	// meanings has what each marked element was written as, with the names of those around it.
	meanings map[string]string
	// counts says how many elements have each meaning.
	counts map[string]int
}

// markAll marks the elements of an outline in which a mark is likely to mean nothing.
func markAll(t *rapid.T, doc *element) *marks {
	m := &marks{make(map[string]string), make(map[string]int)}
	var marked []*element
	eachMeaning(doc, "", func(e *element, meaning string) {
		m.counts[meaning]++
		if !e.pinned {
			m.meanings[strconv.Itoa(len(marked))] = meaning
			marked = append(marked, e)
		}
	})
	for i, e := range marked {
		mark := attribute{name: name{local: markName}, value: value{text: strconv.Itoa(i)}}
		e.attrs = append(e.attrs, mark)
		holdsText := slices.ContainsFunc(e.content, func(c content) bool { return c.child == nil })
		if e.padded && !holdsText && len(e.content) > 0 && rapid.Bool().Draw(t, "unknown child") {
			mark.local += "-of"
			child := &element{name: name{local: markName}, attrs: []attribute{mark}, bindings: e.bindings}
			e.content = append(e.content, content{child: child})
		}
	}
	return m
}

// eachMeaning visits the elements below e, and returns what e itself means.
func eachMeaning(e *element, path string, visit func(e *element, meaning string)) string {
	var meaning strings.Builder
	path += "/" + e.local
	fmt.Fprintf(&meaning, "<%s %s", e.space, e.local)
	for _, a := range e.attrs {
		fmt.Fprintf(&meaning, " %s %s=%q%v", a.space, a.local, a.text, a.names)
	}
	if e.source != nil {
		meaning.WriteString(*e.source)
	}
	for _, c := range e.content {
		switch {
		case c.child != nil:
			inner := eachMeaning(c.child, path, visit)
			visit(c.child, path+inner)
			meaning.WriteString(inner)
		case c.comment != nil:
			fmt.Fprintf(&meaning, "<!%q", *c.comment)
		default:
			fmt.Fprintf(&meaning, "%q%v", c.text, c.names)
		}
	}
	return meaning.String() + ">"
}

// markedElement is an element of a document that has a mark.
type markedElement struct {
	// parent is the mark of the nearest such element around it.
	parent, spelling string
	// children has the numbers of its unknown children.
	children []string
}

// findMarks returns the marked elements of a document, and a mark that several have, if there is one.
func findMarks(doc []byte) (found map[string]*markedElement, repeated string) {
	o := &scan.Options{Fragment: true}
	original, _ := scan.NewOriginal(doc, o)
	s := scan.NewString(string(doc), o)
	defer s.Release()
	found = make(map[string]*markedElement)
	open := []string{""}
	for kind := s.NextTag(); kind == scan.Start || kind == scan.End && s.Depth() > 0; kind = s.NextTag() {
		mark := open[len(open)-1]
		if kind == scan.End {
			open = open[:len(open)-1]
			if mark != open[len(open)-1] {
				found[mark].spelling = string(original.Text[s.TagStart():s.Consumed()])
			}
			s.Pop()
			continue
		}
		for i := range s.Tag.Attrs {
			a := &s.Tag.Attrs[i]
			switch number := string(s.Tag.Value(a)); string(s.Tag.Name(a)) {
			case markName:
				if found[number] != nil {
					repeated = number
				}
				found[number], mark = &markedElement{parent: mark}, number
			case markName + "-of":
				if found[mark] != nil {
					found[mark].children = append(found[mark].children, number)
				}
			}
		}
		open = append(open, mark)
	}
	return found, repeated
}

// check returns how an edit has harmed what it should have kept, or "". after, if there is one,
// is the outline of the changed value.
func (m *marks) check(src, out []byte, after *element) string {
	before, _ := findMarks(src)
	now, repeated := findMarks(out)
	if repeated != "" {
		return fmt.Sprintf("the unknown attribute %s=%q has been copied", markName, repeated)
	}
	counts := make(map[string]int)
	if after != nil {
		eachMeaning(after, "", func(_ *element, meaning string) { counts[meaning]++ })
	}
	for i := range len(m.meanings) {
		mark := strconv.Itoa(i)
		was, is, meaning := before[mark], now[mark], m.meanings[mark]
		switch isUnchanged := counts[meaning] >= m.counts[meaning]; {
		case was == nil:
		case is != nil && !slices.Equal(is.children, was.children):
			return fmt.Sprintf("the element with %s=%q has lost its unknown child, or got another's", markName, mark)
		case isUnchanged && (was.parent == "" || now[was.parent] != nil) && (is == nil || is.spelling != was.spelling):
			return fmt.Sprintf("the element with %s=%q has not changed, but has not kept its bytes", markName, mark)
		}
	}
	return ""
}
