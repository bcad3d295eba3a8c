package encode

import (
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// otherPart writes a part that has no description of its own.
func (w *Writer) otherPart(f *frame, p *plan.Part, src unsafe.Pointer) bool {
	if p.Node.Kind == shape.Comments {
		return w.comments(*(*string)(src))
	}
	w.trace(f, p)
	w.Count++
	switch p.Node.Kind {
	case shape.Tree:
		return p.Node.Hand.(treeWriter).topContent(w, src)
	case shape.InnerText:
		return w.Writer.Text(*(*string)(src), emit.TextPlace(p.CDATA))
	case shape.InnerXML, shape.Source:
		return w.innerMarkup(p, src)
	case shape.Custom:
		return w.custom(p, src)
	default:
		return true
	}
}

// innerMarkup writes an InnerXML, or a field tagged innerxml, which is markup in the scope at hand.
func (w *Writer) innerMarkup(p *plan.Part, src unsafe.Pointer) bool {
	return w.Markup(*(*string)(src), emit.Markup{StandsAlone: p.Node.Kind == shape.InnerXML, Exact: true, Bound: p.Env})
}

// comments writes the value of a field tagged comment. A comment has no way to escape anything.
func (w *Writer) comments(text string) bool {
	switch {
	case text == "":
		return true
	case strings.HasSuffix(text, "-"):
		return w.Failf(fault.Value, `a comment cannot end in "-", as %s does (add a space)`, fault.Quote(text))
	case strings.Contains(text, "\r"):
		return w.Failf(fault.Value, "the carriage return in the comment %s would read back as a line feed", fault.Quote(text))
	}
	return w.Writer.Comment(text)
}
