package encode

import (
	"bytes"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// isOmitted reports whether an optional child or attribute is left out.
func isOmitted(p *plan.Part, src unsafe.Pointer) bool {
	return p.Absent.Kind != shape.Default && !p.Absent.WritesZero && p.Type.IsZero(src)
}

var errAlwaysThere = formless("an absent value would read back as present, since an element always has a name and content (put Optional around the Child)")

// items writes the content of a block. In a leaf, a value that the scalar turns down ends it with no error.
func (w *Writer) items(f *frame, block *plan.Block, isLeaf bool) bool {
	for i := range block.Items {
		item := &block.Items[i]
		p := item.Part
		if p == nil {
			if !w.wrapper(f, item.Wrapper, item.Block) {
				return false
			}
			continue
		}
		var ok bool
		switch src := w.at(f, p.Place); {
		case src == nil:
			ok = p.Kind != plan.OtherPart || p.Node.Kind == shape.Comments || w.failOn(errAlwaysThere)
		case p.List != nil:
			ok = w.list(f, item, src)
		case p.Kind == plan.ChildPart:
			ok = p.Absent != nil && isOmitted(p, src) || w.occurrence(f, p, src, 0)
		case p.Kind == plan.ChoicePart:
			ok = w.branch(f, p)
		case p.Kind == plan.TextPart:
			ok = w.textPart(f, p, src, isLeaf)
		default:
			ok = w.otherPart(f, p, src)
		}
		if !ok {
			return false
		}
	}
	return true
}

// scalarContent writes a scalar as content, and returns what it wrote. That is valid until the next write.
func (w *Writer) scalarContent(n *shape.Node, src unsafe.Pointer, cdata bool) (markup []byte, err error) {
	content := w.BeginContent()
	err = w.scalar(n, src, emit.TextPlace(cdata))
	if !w.EndContent(content) {
		return nil, err
	}
	return w.Out[content.From:], err
}

// isVisible reports whether a reader takes a scalar that was written as markup for present.
func isVisible(n *shape.Node, markup []byte) bool {
	return len(markup) > 0 && (n.BaseScalar().Is(shape.String) || !isBlankMarkup(markup))
}

// isBlankMarkup reports whether text, as it has been written, is only white space.
func isBlankMarkup(text []byte) bool {
	for {
		text = lexical.Trim(text)
		before := len(text)
		for _, markup := range [...]string{"&#13;", "<![CDATA[", "]]>"} {
			text = bytes.TrimPrefix(text, bytesOf(markup))
		}
		if len(text) == before {
			return before == 0
		}
	}
}

func (w *Writer) textPart(f *frame, p *plan.Part, src unsafe.Pointer, isLeaf bool) bool {
	markup, err := w.scalarContent(p.Node, src, p.CDATA)
	switch {
	case err == errBlank || err == errNil:
	case err != nil:
		return (err != errUnfit || !isLeaf) && w.failOn(err)
	case isVisible(p.Node, markup):
		w.trace(f, p)
	case p.Around == nil:
		w.Count++
	case p.Optional && p.In.Wrapper != nil:
		return w.failOn(errTraceless)
	}
	return w.OK()
}

// textItem writes the text alternative of a OneOf.
func (w *Writer) textItem(c *plan.Claim, src unsafe.Pointer) outcome {
	p, adjacent := c.Part, w.textEnd == w.Position()+1
	markup, err := w.scalarContent(c.Scalar, src, c.CDATA)
	if err != nil && err != errBlank {
		return w.outcomeFor(err)
	}
	wrote, visible, blank := len(markup) > 0, isVisible(c.Scalar, markup), isBlankMarkup(markup)
	switch {
	case p.List != nil && adjacent:
		w.failOn(formless("two items of text in a row would read back as one"))
	case p.List != nil && !visible, p.List == nil && !wrote && (p.Optional || p.Around != nil):
		w.failOn(formless("empty text among children would not read back"))
	case p.List == nil && wrote && blank && len(c.In.Children.All) >= len(p.Claims):
		w.failOn(formless("blank text beside other children would not read back"))
	}
	w.Count++
	w.textEnd = w.Position() + 1
	return outcomeOf(w.OK())
}
