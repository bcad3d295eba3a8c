package encode

import (
	"bytes"
	"encoding/xml"
	"html"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// startTag is what is known of the latest start tag.
type startTag struct {
	// declarations wait to be written; bound is how many bindings were in scope before the tag.
	declarations []byte
	bound        int
	// recording is whether attrs lists its attributes. names has them too, once they are many.
	recording bool
	attrs     []writtenAttr
	names     map[xml.Name]bool
}

type writtenAttr struct {
	name     elementName
	from, to int // of the escaped value in the output
}

func (t *startTag) recycled() startTag {
	clear(t.attrs)
	return startTag{declarations: scan.Recycle(t.declarations), attrs: scan.Recycle(t.attrs)}
}

// closeTag ends the open start tag, since content follows.
func (w *Writer) closeTag() {
	if w.open {
		w.flushDeclarations()
		w.out, w.open = append(w.out, '>'), false
	}
}

// beforeChild gets ready for a start tag.
func (w *Writer) beforeChild() bool {
	w.closeTag()
	w.solid++
	if w.depth == 0 {
		if w.roots++; w.roots == 1 {
			return true
		} else if !w.Fragment {
			return w.fail(fault.Value, "a document has only one root element (put a Child around a list, or allow several with Fragment())")
		}
	}
	if w.depth >= w.Limits.Depth {
		return w.tooDeep()
	}
	w.newLine()
	return true
}

func (w *Writer) tooDeep() bool {
	w.Fail(scan.LimitError("Depth", int64(w.Limits.Depth), "the value is nested more than %d deep; if it has a cycle, Ref can write it"))
	return false
}

// openTag writes a start tag's name and the declarations that it needs.
func (w *Writer) openTag(name *elementName) {
	w.out = appendName(append(w.out, '<'), name)
	w.depth++
	w.open, w.space, w.tag.bound = true, name.space, w.bound
	if name.prefix == "" && name.space != w.defaultSpace {
		w.declare("", name.space)
	}
	if name.prefix != "" && w.spaceOf(name.prefix) != name.space {
		w.declare(name.prefix, name.space)
	}
	if w.declared < len(w.hoisted) {
		w.declareHoisted()
	}
	if w.encoding != nil {
		w.mustHave(name.local, "a name")
	}
	w.flushDeclarations()
}

func (w *Writer) record(on bool) {
	if w.tag.recording = on; on {
		w.tag.attrs, w.tag.names = w.tag.attrs[:0], nil
	}
}

func appendName(dst []byte, name *elementName) []byte {
	if name.prefix != "" {
		dst = append(append(dst, name.prefix...), ':')
	}
	return append(dst, name.local...)
}

// endTag ends the current element. outer and inline are the state from before it began.
func (w *Writer) endTag(name *elementName, outer *scope, inline bool) {
	w.depth--
	if w.open {
		w.flushDeclarations()
		w.out, w.open = append(w.out, "/>"...), false
	} else {
		w.newLine()
		w.out = append(appendName(append(w.out, "</"...), name), '>')
	}
	w.scope, w.inline, w.bindings = *outer, inline, w.bindings[:outer.bound]
}

// attrName decides how an attribute's name is written on the open start tag.
func (w *Writer) attrName(n *plan.Name) elementName {
	name := elementName{local: n.Local, space: n.Space}
	if n.Form == plan.Spelled {
		if name.space = w.spelledSpace(n); name.space == "" {
			name.prefix = n.Prefix // for the error's path
		}
	}
	if n.Local == plan.Wildcard {
		w.fail(fault.Definition, `an attribute named "*" cannot be written (OtherAttrs keeps the names)`)
	} else if name.space != "" {
		name.prefix = w.prefixFor(name.space, n.Prefix)
	}
	return name
}

// beginAttr writes an attribute up to its value.
func (w *Writer) beginAttr(name *elementName) bool {
	if w.depth == 0 {
		return w.fail(fault.Definition, "the attribute %s needs an element: put a Child around the description", name.String())
	}
	if !w.open {
		return w.fail(fault.Definition, "the attribute %s comes after the element's content", name.String())
	}
	w.flushDeclarations()
	w.out = append(appendName(append(w.out, ' '), name), `="`...)
	return w.mustHave(name.local, "a name")
}

// endAttr ends an attribute whose value starts at from.
func (w *Writer) endAttr(name *elementName, from int) bool {
	t := &w.tag
	w.out = append(w.out, '"')
	w.solid++
	if !t.recording {
		return true
	}
	if t.repeats(xml.Name{Space: name.space, Local: name.local}) {
		return w.fail(fault.Value, "the attribute %s is written twice", name.String())
	}
	if t.attrs = append(t.attrs, writtenAttr{*name, from, len(w.out) - 1}); len(t.attrs) > w.Limits.Attrs {
		w.Fail(scan.LimitError("Attrs", int64(w.Limits.Attrs), "an element has more than %d attributes"))
	}
	return w.err == nil
}

// repeats reports whether the tag has an attribute of that name, which is about to be recorded.
func (t *startTag) repeats(name xml.Name) bool {
	const searched = 32
	if t.names == nil && len(t.attrs) < searched {
		for i := range t.attrs {
			if a := &t.attrs[i].name; a.local == name.Local && a.space == name.Space {
				return true
			}
		}
		return false
	}
	if t.names == nil {
		t.names = make(map[xml.Name]bool)
		for _, a := range t.attrs {
			t.names[xml.Name{Space: a.name.space, Local: a.name.local}] = true
		}
	}
	known := t.names[name]
	t.names[name] = true
	return known
}

// attr writes an attribute whose value is a string. It must be one that claims would not take.
func (w *Writer) attr(n *plan.Name, value string, claims *plan.Table) bool {
	name := w.attrName(n)
	if claims != nil && claimOn(claims, &name) != nil {
		w.fail(fault.Value, "another field would read the attribute %s", name.String())
	}
	if w.err == nil && w.beginAttr(&name) {
		from := len(w.out)
		if err := w.escape(value, inAttr); err != nil {
			w.Fail(fault.Wrap(fault.Value, err))
		} else if w.endAttr(&name, from) {
			return true
		}
	}
	w.failedIn("@"+name.String(), 0)
	return false
}

func (n *elementName) seen(home string) plan.Seen {
	return plan.Seen{Local: bytesOf(n.local), Prefix: bytesOf(n.prefix), Space: n.space, Home: home}
}

func claimOn(claims *plan.Table, name *elementName) *plan.Claim {
	seen := name.seen("")
	return claims.Attr(claims.Words.Find(seen.Local), &seen)
}

// otherAttrs writes attributes that come with their names. prefixes are spellings to prefer.
func (w *Writer) otherAttrs(attrs []xml.Attr, claims *plan.Table, prefixFor func(space string) string) bool {
	for _, a := range attrs {
		name := plan.Name{Form: plan.Exact, Local: a.Name.Local, Space: a.Name.Space, Prefix: prefixFor(a.Name.Space)}
		if !scan.IsLocalName(name.Local) || name.Space == "xmlns" || name.Space == "" && name.Local == "xmlns" {
			return w.fail(fault.Value, "%s is not the name of an attribute", fault.Quote(spellName(a.Name)))
		}
		if !w.attr(&name, a.Value, claims) {
			return false
		}
	}
	return true
}

// unclaimedAttrs writes the value of an OtherAttrs, in which an xsi:type follows the
// declaration of its value's prefix.
func (w *Writer) unclaimedAttrs(attrs []xml.Attr, claims *plan.Table) bool {
	noPrefix := func(string) string { return "" }
	for i, a := range attrs {
		prefix := string(markup.PrefixIn(bytesOf(a.Value)))
		if a.Name != (xml.Name{Space: scan.XSISpace, Local: "type"}) || prefix == "" {
			continue
		}
		before, bound := attrs[:i], w.spaceOf(prefix)
		if i > 0 && attrs[i-1].Name == (xml.Name{Space: "xmlns", Local: prefix}) && (bound == "" || bound == attrs[i-1].Value) {
			if before = attrs[:i-1]; bound == "" {
				w.declare(prefix, attrs[i-1].Value)
			}
		} else if bound != "" {
			return w.fail(fault.Value, "the prefix of xsi:type=%s stands for %q here", fault.Quote(a.Value), bound)
		}
		return w.otherAttrs(before, claims, noPrefix) && w.otherAttrs(attrs[i:], claims, noPrefix)
	}
	return w.otherAttrs(attrs, claims, noPrefix)
}

func spellName(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return "{" + name.Space + "}" + name.Local
}

// writtenTag is the open start tag, as its reader will see it.
type writtenTag Writer

// Attr implements plan.Tag.
func (t *writtenTag) Attr(name *plan.Name) ([]byte, bool) {
	for i := range t.tag.attrs {
		a := &t.tag.attrs[i]
		if seen := a.name.seen(""); name.Fits(&seen) {
			value := t.out[a.from:a.to]
			if bytes.IndexByte(value, '&') >= 0 {
				value = []byte(html.UnescapeString(string(value)))
			}
			return value, true
		}
	}
	return nil, false
}

// Resolve implements plan.Tag.
func (t *writtenTag) Resolve(prefix []byte) (string, bool) {
	if len(prefix) == 0 {
		return t.defaultSpace, true
	}
	space := (*Writer)(t).spaceOf(stringOf(prefix))
	return space, space != ""
}

// Space implements plan.Tag.
func (t *writtenTag) Space() string { return t.space }

// Latest implements plan.Tag.
func (t *writtenTag) Latest(sequence *plan.Group) *plan.Part {
	return t.cells[t.routing+sequence.Inner].latest
}

// readsBack reports whether a reader would give the open start tag to the claim c and the body b.
func (w *Writer) readsBack(c *plan.Claim, b *plan.Body, name *elementName, parentSpace string) bool {
	tag := (*writtenTag)(w)
	if w.depth == 1 {
		parentSpace = name.space
	}
	seen := name.seen(parentSpace)
	route := func(t *plan.Table) *plan.Claim { return t.Child(t.Words.Find(seen.Local), &seen, tag) }
	taker := route(&c.In.Children)
	if taker == nil && c.In.Deep != nil {
		taker = route(&c.In.Deep.Children)
	}
	if taker != c {
		return false
	}
	if c.Element == nil {
		return true
	}
	return c.Element.Select(tag) == b && (c.Part.Absent == nil || c.Element.Nillable || !plan.NilGuard.Holds(tag))
}
