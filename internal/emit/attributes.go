package emit

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// startTag is what is known of the latest start tag.
type startTag struct {
	// reserved are declarations that are in scope. All but the first few, which are written, wait for DeclareHere.
	reserved []Binding
	written  int
	// declarations wait to be written.
	declarations []byte
	// attrs are the recorded attributes of all the open elements. Undo may reopen any of their tags.
	attrs []Attr
	// names has the latest tag's, once they are too many to search.
	names map[attrKey]bool
}

// Attr is an attribute that has been written.
type Attr struct {
	Name     Name
	from, to int // of the escaped value in Out
}

type attrKey struct {
	local string
	space spaceKey
}

func (t *startTag) reset() {
	t.declarations, t.attrs, t.reserved = scan.Recycle(t.declarations), emptied(t.attrs), emptied(t.reserved)
	t.written, t.names = 0, nil
}

func (t *startTag) truncate(keep int) {
	if keep < len(t.attrs) {
		clear(t.attrs[keep:])
		t.attrs, t.names = t.attrs[:keep], nil
	}
}

// RecordAttrs has the attributes of the tag that has just been started listed, and checked for
// repeats. Only a caller that knows them all to differ may leave it out.
func (w *Writer) RecordAttrs() { w.recording, w.tag.names = true, nil }

// Attrs returns the recorded attributes of the open start tag.
func (w *Writer) Attrs() []Attr { return w.tag.attrs[w.outerAttrs:] }

// Value returns the value of one of Attrs, as a reader will see it. It is valid until the next write.
func (w *Writer) Value(a *Attr) []byte { return unescape(w.Out[a.from:a.to]) }

// unescape undoes the references that this package writes.
func unescape(escaped []byte) []byte {
	if bytes.IndexByte(escaped, '&') < 0 {
		return escaped
	}
	var text []byte
	for len(escaped) > 0 {
		plain, rest, found := bytes.Cut(escaped, []byte("&"))
		text = append(text, plain...)
		if !found {
			break
		}
		var name []byte
		name, escaped, _ = bytes.Cut(rest, []byte(";"))
		char, isPredefined := predefined[string(name)]
		if !isPredefined {
			number, _ := strconv.Atoi(string(name[len("#"):]))
			char = rune(number)
		}
		text = utf8.AppendRune(text, char)
	}
	return text
}

var predefined = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}

// BeginAttr writes an attribute up to its value. Its prefix must be in scope: see PrefixFor.
func (w *Writer) BeginAttr(name *Name) bool {
	switch {
	case w.depth == 0:
		return w.Failf(fault.Definition, "the attribute %s needs an element: put a Child around the description", name.String())
	case !w.open:
		return w.Failf(fault.Definition, "the attribute %s comes after the element's content", name.String())
	case name.Prefix != "" && name.Space == "" && !w.allowUndeclared(name):
		return false
	}
	w.writeDeclarations()
	w.Out = append(appendName(append(w.Out, ' '), name), '=', w.Site.quote())
	return w.mustHave(name.Local, "a name")
}

// EndAttr ends an attribute whose value starts at Out[from].
func (w *Writer) EndAttr(name *Name, from int) bool {
	to := len(w.Out)
	w.Out = append(w.Out, w.Site.quote())
	w.Count++
	if name.Prefix == "xml" && name.Local == "space" && isPreserve(w.Out[from:to]) {
		w.KeepInline()
	}
	return !w.recording || w.record(name, from, to)
}

func (w *Writer) record(name *Name, from, to int) bool {
	if w.isRepeat(name) {
		return w.Failf(fault.Value, "the attribute %s is written twice", name.String())
	}
	w.tag.attrs = append(w.tag.attrs, Attr{from: from, to: to})
	// The caller has just stored these one by one, and a copy of the whole would stall on that.
	added := &w.tag.attrs[len(w.tag.attrs)-1].Name
	added.Prefix, added.Local, added.Space = name.Prefix, name.Local, name.Space
	return w.checkAttrCount()
}

// isPreserve reports whether a value of xml:space forbids adding white space.
func isPreserve(value []byte) bool { return string(bytes.TrimSpace(value)) == "preserve" }

// Attr writes a whole attribute.
func (w *Writer) Attr(name *Name, value string) bool {
	if !w.BeginAttr(name) {
		return false
	}
	from := len(w.Out)
	return w.FailValue(w.Escape(value, InAttr)) && w.EndAttr(name, from)
}

// AttrCount returns how many recorded attributes and declarations the open start tag has.
func (w *Writer) AttrCount() int {
	count := len(w.tag.attrs) - w.outerAttrs + len(w.inScope.list) - w.outerBindings
	if w.hasDefault {
		count++
	}
	return count
}

func (w *Writer) checkAttrCount() bool {
	if w.AttrCount() > w.Limits.Attrs {
		w.Fail(scan.LimitError("Attrs", int64(w.Limits.Attrs), "an element has more than %d attributes"))
	}
	return w.OK()
}

// isRepeat reports whether the tag has an attribute of that name, which is about to be recorded.
func (w *Writer) isRepeat(name *Name) bool {
	const searched = 32
	attrs := w.Attrs()
	if len(attrs) >= searched {
		if w.tag.names == nil {
			w.tag.names = make(map[attrKey]bool)
			for i := range attrs {
				w.tag.names[attrs[i].Name.key()] = true
			}
		}
		// Different names seldom have one key, and then the search below decides.
		if key := name.key(); !w.tag.names[key] {
			w.tag.names[key] = true
			return false
		}
	}
	for i := range attrs {
		other := &attrs[i].Name
		if other.Local == name.Local && other.Space == name.Space && (name.Space != "" || other.Prefix == name.Prefix) {
			return true
		}
	}
	return false
}

func (n *Name) key() attrKey {
	if n.Space == "" {
		return attrKey{n.Local, keyOf(n.Prefix)}
	}
	return attrKey{n.Local, keyOf(n.Space)}
}
