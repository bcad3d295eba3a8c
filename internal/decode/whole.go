package decode

import (
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// whole gives all the content to the part that takes it.
func (m *machine) whole(f *frame, sc *plan.Scope) bool {
	p := sc.Whole
	again := m.see(f, p)
	if again {
		return m.repeated(f, p) && m.s.Skip()
	}
	dst, start, before := m.at(f, p.Place), len(m.text), m.mismatches
	var ok bool
	switch p.Node.Kind {
	case shape.Tree:
		return p.Node.Hand.(treeReader).readTree(m, dst, &sc.Attrs)
	case shape.Custom:
		if t := p.Node.Type; t.Lent && m.takeOver(dst, t, m.modeAt(f, p.Place)) {
			// A method reads in place, and what DecodeInto was given must not change before all has been read.
			t.CopyDeep(dst, dst)
		}
		ok = m.custom(p, dst)
		if m.mismatches != before {
			f.fail(p)
		}
		return ok
	case shape.InnerXML:
		var copier markup.Copier
		if m.Expand != nil {
			copier.Expand = m.expand
		}
		m.text, ok = copier.Append(m.text, m.s)
		*(*string)(dst) = m.keep(m.text[start:])
	default:
		ok = m.innerText(start)
		*(*string)(dst) = m.keep(m.expand(m.text[start:]))
	}
	m.text = m.text[:start]
	return ok
}

func (m *machine) innerText(start int) bool {
	for depth := m.s.Depth(); ; {
		var kind scan.Kind
		m.text, kind = m.s.NextText(m.text, start)
		if kind == scan.Failed || kind == scan.End && m.s.Depth() == depth {
			return kind == scan.End
		}
		if kind == scan.End {
			m.s.Pop()
		}
	}
}
