package splice

import (
	"bytes"
	"html"
	"slices"
	"strings"
)

// atom is a part of a text node's spelling, and what it reads as.
type atom struct {
	node *Node
	span
	value string
	form  form
}

type form uint8

const (
	literal     form = iota // reads as it is spelled, so it can be cut anywhere
	indivisible             // a reference or a line end
	section                 // CDATA
	entity                  // a reference to an entity of the DTD
)

const sectionStart, sectionEnd = "<![CDATA[", "]]>"

func (d *Document) atoms(p Passage) []atom {
	var all []atom
	for _, n := range p.nodes {
		all = append(all, d.atomsOf(n)...)
	}
	return all
}

// atomsOf divides a text node. One whose parts do not add up to its value stays whole.
func (d *Document) atomsOf(n *Node) []atom {
	var atoms []atom
	value, inAttr := d.valueOf(n), n.parent.Kind == Attribute
	for at := n.start; at < n.end; {
		a := firstAtom(d.text(span{at, n.end}), inAttr)
		a.node, a.span = n, span{at, at + a.end}
		atoms, at = append(atoms, a), a.end
	}
	// The tokens do not say what each entity stood for. All that the other atoms leave over goes
	// to one that runs from the first entity through the last.
	isEntity := func(a atom) bool { return a.form == entity }
	if first := slices.IndexFunc(atoms, isEntity); first >= 0 {
		last := len(atoms) - 1
		for !isEntity(atoms[last]) {
			last--
		}
		rest := strings.TrimPrefix(value, joined(atoms[:first]))
		atoms[first].value, atoms[first].end = strings.TrimSuffix(rest, joined(atoms[last+1:])), atoms[last].end
		atoms = slices.Delete(atoms, first+1, last+1)
	}
	if len(atoms) == 0 || joined(atoms) != value {
		return []atom{{n, n.span, value, indivisible}}
	}
	return atoms
}

// firstAtom returns the atom that a text's spelling starts with. Its span counts from there.
func firstAtom(text []byte, inAttr bool) atom {
	whole := func(size int, value string, f form) atom { return atom{span: span{0, size}, value: value, form: f} }
	switch c := text[0]; {
	case bytes.HasPrefix(text, []byte(sectionStart)):
		inside, _, _ := bytes.Cut(text[len(sectionStart):], []byte(sectionEnd))
		return whole(min(len(sectionStart)+len(inside)+len(sectionEnd), len(text)), normalizeLineEnds(string(inside)), section)
	case c == '&':
		end := bytes.IndexAny(text[1:], "; &") + 1
		if text[end] != ';' {
			return whole(1, "&", indivisible)
		}
		reference := string(text[:end+1])
		if text[1] == '#' || slices.Contains(predefined[:], reference) {
			return whole(len(reference), html.UnescapeString(reference), indivisible)
		}
		return whole(len(reference), "", entity)
	case inAttr && (c == '\r' || c == '\n' || c == '\t'):
		return whole(max(len(leadingLineEnd(text)), 1), " ", indivisible)
	case c == '\r':
		return whole(len(leadingLineEnd(text)), "\n", indivisible)
	}
	special := "&<\r"
	if inAttr {
		special += "\n\t"
	}
	size := bytes.IndexAny(text[1:], special) + 1
	if size == 0 {
		size = len(text)
	}
	return whole(size, string(text[:size]), literal)
}

var predefined = [...]string{"&lt;", "&gt;", "&amp;", "&quot;", "&apos;"}

func normalizeLineEnds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}
