package plan

import (
	"bytes"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
)

// Tag is a start tag that has been read or written. Readers and writers put the same
// questions to it, which is how a writer knows that its output will read back.
type Tag interface {
	Attr(*Name) (value []byte, ok bool)
	Resolve(prefix []byte) (space string, bound bool)
	Space() string
	// Latest returns the part that last took a child in a Sequence around this element.
	Latest(sequence *Group) *Part
}

// GuardKind says what a Guard asks of its attribute.
type GuardKind uint8

// The kinds of Guard.
const (
	Equals  GuardKind = iota // Value
	HasType                  // Type
	IsTrue
	SaysBool // Value, as a boolean
	IsPresent
)

// Guard is a condition on one attribute.
type Guard struct {
	Kind  GuardKind
	Attr  Name
	Value string
	Type  Name
}

// NilGuard holds on an element that says xsi:nil="true".
var NilGuard = Guard{Kind: IsTrue, Value: "true", Attr: Name{Form: Exact, Prefix: "xsi", Space: scan.XSISpace, Local: "nil"}}

// TypeAttr is the name of xsi:type.
var TypeAttr = Name{Form: Exact, Prefix: "xsi", Space: scan.XSISpace, Local: "type"}

// Holds reports whether the tag meets the condition.
func (g *Guard) Holds(t Tag) bool {
	value, ok := t.Attr(&g.Attr)
	if !ok {
		return false
	}
	switch g.Kind {
	case Equals:
		return string(value) == g.Value
	case IsTrue:
		yes, err := lexical.ParseBool(lexical.Trim(value))
		return yes && err == nil
	case SaysBool:
		said, err := lexical.ParseBool(lexical.Trim(value))
		return err == nil && said == (g.Value == "true")
	case HasType:
		seen := Seen{Home: t.Space()}
		seen.Prefix, seen.Local = SplitName(lexical.Trim(value))
		seen.Space, _ = t.Resolve(seen.Prefix)
		return g.Type.Fits(&seen)
	default:
		return true
	}
}

// SplitName splits a qualified name at its colon.
func SplitName(name []byte) (prefix, local []byte) {
	i := bytes.IndexByte(name, ':')
	return name[:max(i, 0)], name[i+1:]
}

// Select returns the Body that reads an element with this start tag, or nil if none fits.
func (e *Element) Select(t Tag) *Body {
	if e.Variants == nil {
		return &e.Body
	}
variants:
	for _, b := range e.Variants {
		for i := range b.Guards {
			if !b.Guards[i].Holds(t) {
				continue variants
			}
		}
		return b
	}
	return nil
}

// candidates returns the claims that a local name may fit; word is its index in t.Words.
func (t *Table) candidates(word int) []*Claim {
	if word == NoWord {
		return t.Loose
	}
	return t.Routes[word].Claims
}

// Attr returns the claim that takes an attribute, or nil.
func (t *Table) Attr(word int, name *Seen) *Claim {
	for _, c := range t.candidates(word) {
		if c.Name.Fits(name) {
			return c
		}
	}
	return nil
}

// Child returns the claim that takes a child, or nil. If only a claim that will find fault
// with the child fits its name, that one is returned.
func (t *Table) Child(word int, name *Seen, tag Tag) *Claim {
	if c := t.byModel(word, name, tag); c != nil {
		return c
	}
	var restarting, faulting *Claim
	for _, c := range t.candidates(word) {
		if !c.Name.Fits(name) {
			continue
		}
		if restarting != nil && c.Part == nil || restarting != nil && c.Part.Sequence != restarting.Part.Sequence {
			break
		}
		if e := c.Element; e != nil && e.Guarded && e.Select(tag) == nil {
			if e.Choosy && faulting == nil {
				faulting = c
			}
			continue
		}
		if c.Part == nil || c.Part.Sequence == nil {
			return c
		}
		switch restart, ok := c.Part.Follows(tag.Latest(c.Part.Sequence)); {
		case ok && restart == nil:
			return c
		case ok && restarting == nil:
			restarting = c
		case !ok && faulting == nil:
			faulting = c
		}
	}
	if restarting != nil {
		return restarting
	}
	return faulting
}
