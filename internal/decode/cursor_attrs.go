package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Attr returns an attribute of the current element, and fails if it is required and absent.
func (c *Cursor) Attr(text string, required bool) (string, bool) {
	if !c.ok() {
		return "", false
	}
	m, l := c.m, c.current
	i := -1
	if l.env == &noTuning {
		i = l.findPlainAttr(text)
	}
	if i < 0 {
		name := c.pattern(text, plan.AttrName)
		if name == nil {
			return "", false
		}
		i = m.findAttr(l.tag, name)
		if i < 0 && required {
			c.failMissingAttr(name)
		}
	}
	if i < 0 {
		return "", false
	}
	l.markRead(i)
	return m.keep(m.value(l.tag, &l.tag.Attrs[i])), c.ok()
}

// findPlainAttr returns the index of the attribute that is spelled name and has no prefix, or -1.
// That is the only one that such a name fits, unless it is tuned, and it shows the name to be valid.
func (l *level) findPlainAttr(name string) int {
	t := l.tag
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if string(t.Name(a)) == name && !a.Prefixed() && !a.IsDeclaration() {
			return i
		}
	}
	return -1
}

func (c *Cursor) failMissingAttr(name *plan.Name) {
	t, found := c.current.tag, ""
	for i := 0; i < len(t.Attrs) && found == ""; i++ {
		a := &t.Attrs[i]
		seen := c.m.seenAttr(t, a)
		detail := resemblance(name, &seen)
		if detail != "" && !a.IsDeclaration() {
			found = "; found " + fault.Cut(t.Name(a)) + detail
		}
	}
	c.Fail(fault.New(fault.Missing, "missing the attribute %s%s", name.String(), found))
}

// ReadAttr is a short cut for Read, if n is an untuned Attr or the OrZero of one. It runs no plan,
// which would cost several times as much as the parsing. It reports false if it does not apply, or if
// the attribute is not simply there with a value. n must have compiled; dst may be on the stack.
func (c *Cursor) ReadAttr(n *shape.Node, dst unsafe.Pointer) bool {
	if n.Kind == shape.OrZero {
		n = n.Inner
	}
	if n.Kind != shape.Attr || n.Habits != (shape.Habits{}) || !n.Inner.IsSelfContained() || !c.ready() {
		return false
	}
	m, l := c.m, c.current
	i := l.findPlainAttr(n.Name)
	if i < 0 || m.Expand != nil {
		return false
	}
	text := m.value(l.tag, &l.tag.Attrs[i])
	// The engine's own scalars call no other code, keep no pointer to dst, and leave it alone on error.
	if len(text) == 0 || m.scalar(n.Inner, offHeap(dst), text, 0) != nil {
		return false
	}
	l.markRead(i)
	return true
}

// attrName returns the name of an attribute as encoding/xml has it.
func (m *machine) attrName(t *scan.Tag, a *scan.Attr) *knownName {
	space := ""
	if a.Prefixed() {
		space = m.s.AttrSpace(a)
		if space == "" || a.IsDeclaration() {
			space = m.s.Intern(t.Prefix(a))
		}
	}
	return m.knownName(space, t.Local(a))
}
