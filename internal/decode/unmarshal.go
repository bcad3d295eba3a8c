package decode

import (
	"encoding/xml"
	"slices"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/scan"
)

// Unmarshal has encoding/xml read the rest of the current element into v, which is a pointer.
// It gets markup rather than tokens, from which it would leave innerxml fields empty.
func (c *Cursor) Unmarshal(v any) {
	if !c.ready() {
		return
	}
	m := c.m
	if m.s.Depth() == 0 {
		c.Fail(fault.New(fault.Definition, "Auto describes the inside of an element: put a Child around it"))
		return
	}
	start := xml.StartElement{Name: m.currentName().Name, Attr: c.allAttrs()}
	c.saveTag()
	r, ok := m.foreign.(*relay)
	if !ok {
		r = new(relay)
		m.foreign = r
	}
	line := m.inDocument(m.s.Here()).Line
	content := m.portableContent(r)
	if !c.ok() {
		return
	}
	c.current.empty = true
	if err := r.decode(m, v, start, line, content); err != nil {
		c.Fail(fault.Wrap(fault.Value, err))
	}
}

// portableContent checks the rest of the current element, and returns markup that encoding/xml
// reads as the same content in the same scope. Wherever it can be, that is the document's own.
func (m *machine) portableContent(r *relay) []byte {
	s, copier := m.s, markup.Copier{InScope: true}
	if m.Expand != nil {
		copier.Expand = m.expand
	}
	if m.Expand != nil || s.MayRewrite() {
		r.copied, _ = copier.Append(r.copied[:0], s)
		return r.copied
	}
	mark := s.StartCapture()
	if !s.Skip() {
		return nil
	}
	content := s.EndCapture(mark)
	if !scan.HasSurrogates(content) {
		return content
	}
	// The content has been checked. Lenient only lets it use the prefixes that are declared outside it.
	wrapped := slices.Concat([]byte("<_>"), content, []byte("</_>"))
	again := scan.NewString(string(wrapped), &scan.Options{Mode: scan.Lenient, Charset: "UTF-8", Limits: s.Limits})
	defer again.Release()
	again.Next()
	r.copied, _ = copier.Append(r.copied[:0], again)
	if err := again.Err(); err != nil {
		s.Stop(m.atElement(fault.New(err.Kind, "%s", err.Message)))
	}
	return r.copied
}
