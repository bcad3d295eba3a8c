package suites

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/xmlcomb/x/internal/scan"
)

// element is where a document has an element.
type element struct {
	path       string
	name       string
	whole      scan.Span
	content    scan.Span // empty, and at the "/>", in a tag that closes itself
	selfClosed bool
	attrs      []scan.AttrSpans
	parent     *element
	children   []*element
}

// outline returns the elements of a document, the root first.
func outline(document []byte) ([]*element, error) {
	s := scan.NewString(string(document), &scan.Options{})
	defer s.Release()
	var all []*element
	for open := new(element); ; {
		switch kind := s.NextTag(); {
		case kind == scan.Failed:
			return nil, s.Err()
		case kind == scan.Start:
			e := &element{path: s.Path(), name: string(s.Name()), whole: s.Span(), selfClosed: s.SelfClosed(), parent: open}
			e.content.Start = e.whole.End
			for i := range s.Tag.Attrs {
				if a := &s.Tag.Attrs[i]; !a.IsDeclaration() {
					e.attrs = append(e.attrs, s.AttrSpans(a))
				}
			}
			open.children = append(open.children, e)
			all, open = append(all, e), e
		case s.Depth() == 0:
			return all, nil
		default:
			open.content.End, open.whole.End = s.Span().Start, s.Span().End
			if open.selfClosed {
				open.content = at(open.whole.End - int64(len("/>")))
			}
			open = open.parent
			s.Pop()
		}
	}
}

func at(offset int64) scan.Span { return scan.Span{Start: offset, End: offset} }

// A mutation returns the patches that change an element, and a word on what they do, or nil if it cannot.
type mutation struct {
	name  string
	apply func(e *element, random *rand.Rand) (patches []scan.Patch, detail string)
}

var mutations = []mutation{
	{"dropped", dropElement}, {"doubled", doubleElement}, {"moved", moveElement}, {"bad text", replaceText},
	{"attribute dropped", dropAttribute}, {"bad attribute", replaceAttribute},
}

func (e *element) isRoot() bool { return e.parent.parent == nil }

func dropElement(e *element, _ *rand.Rand) ([]scan.Patch, string) {
	if e.isRoot() {
		return nil, ""
	}
	return []scan.Patch{{Span: e.whole}}, ""
}

func doubleElement(e *element, _ *rand.Rand) ([]scan.Patch, string) {
	if e.isRoot() {
		return nil, ""
	}
	return []scan.Patch{{Span: at(e.whole.End), Copy: e.whole}}, ""
}

// moveElement takes an element past a sibling of another name.
func moveElement(e *element, random *rand.Rand) ([]scan.Patch, string) {
	other := e.parent.children[random.IntN(len(e.parent.children))]
	switch {
	case other.name == e.name:
		return nil, ""
	case other.whole.Start < e.whole.Start:
		return []scan.Patch{{Span: at(other.whole.Start), Copy: e.whole}, {Span: e.whole}}, "before " + other.name
	}
	return []scan.Patch{{Span: e.whole}, {Span: at(other.whole.End), Copy: e.whole}}, "after " + other.name
}

// badTexts are wrong for many types, and some only just.
var badTexts = []string{
	"not a value!", "", " ", "-1", "0", "1.5", "1e3", "100000000000000000000", "1.1234567890123456789", "TRUE",
	"2023-02-30", "2023-01-01T25:00:00", "a:b:c", "%zz", strings.Repeat("long", 600),
}

// replaceText replaces an element's text, or puts text before its children.
func replaceText(e *element, random *rand.Rand) ([]scan.Patch, string) {
	text := badTexts[random.IntN(len(badTexts))]
	patch := scan.Patch{Span: e.content, Text: []byte(text)}
	if e.selfClosed {
		patch.End, patch.Text = e.whole.End, fmt.Appendf(nil, ">%s</%s>", text, e.name)
	} else if len(e.children) > 0 {
		patch.End = patch.Start
	}
	return []scan.Patch{patch}, fmt.Sprintf("%.24q", text)
}

func dropAttribute(e *element, random *rand.Rand) ([]scan.Patch, string) {
	if len(e.attrs) == 0 {
		return nil, ""
	}
	i := random.IntN(len(e.attrs))
	return []scan.Patch{{Span: scan.Span{Start: e.attrs[i].Name.Start, End: e.attrs[i].Value.End + 1}}}, fmt.Sprint("number ", i+1)
}

func replaceAttribute(e *element, random *rand.Rand) ([]scan.Patch, string) {
	if len(e.attrs) == 0 {
		return nil, ""
	}
	i, text := random.IntN(len(e.attrs)), badTexts[random.IntN(len(badTexts))]
	return []scan.Patch{{Span: e.attrs[i].Value, Text: []byte(text)}}, fmt.Sprintf("number %d, %.24q", i+1, text)
}

// mutant is a document with one change.
type mutant struct {
	kind, label string
	document    []byte
}

// mutate returns up to count different mutants of each kind.
func mutate(document []byte, count int, random *rand.Rand) (mutants []mutant, err error) {
	elements, err := outline(document)
	if err != nil {
		return nil, err
	}
	original, _ := scan.NewOriginal(document, &scan.Options{}) // only an unknown Charset fails
	seen := map[string]bool{string(document): true}
	for _, m := range mutations {
		for made, tries := 0, 0; made < count && tries < 20*count; tries++ {
			e := elements[random.IntN(len(elements))]
			patches, detail := m.apply(e, random)
			changed, err := original.Splice(patches)
			if err != nil {
				return nil, err
			}
			if !seen[string(changed)] {
				seen[string(changed)] = true
				mutants = append(mutants, mutant{m.name, fmt.Sprintf("%s at byte %d: %s %s", e.path, e.whole.Start, m.name, detail), changed})
				made++
			}
		}
	}
	return mutants, nil
}
