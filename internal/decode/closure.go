package decode

import (
	"encoding/xml"
	"errors"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// insideClosure reads the outermost element that has a shape.Closure, as RejectUnknown would.
func (m *machine) insideClosure(c *plan.Claim, dst unsafe.Pointer, how mode) bool {
	watching, rejects := m.watching, m.RejectUnknown
	m.closed, m.watching, m.RejectUnknown = true, true, true
	ok := m.inside(c, dst, how)
	m.closed, m.watching, m.RejectUnknown = false, watching, rejects
	return ok
}

// admit puts an attribute that nothing claims to the Closure of its scope.
func (m *machine) admit(a *scan.Attr, sc *plan.Scope) bool {
	if a.IsDeclaration() {
		return true
	}
	attr := m.xmlAttr(m.tag, a)
	var typ xml.Name
	if attr.Name == (xml.Name{Space: scan.XSISpace, Local: "type"}) {
		text := lexical.Trim([]byte(attr.Value))
		if err := m.qualifiedName(&typ, text); err != nil {
			return m.mismatch(m.atAttr(a, badValue(text, err)))
		}
	}
	err := sc.Closure.Admit(attr.Name, attr.Value, typ)
	switch {
	case err == nil:
		return true
	case errors.Is(err, shape.ErrUnknown) && attr.Name.Space != scan.XSISpace:
		return m.unknownAttr(a, sc)
	}
	return m.mismatch(m.atAttr(a, fault.Wrap(fault.Unexpected, err)))
}
