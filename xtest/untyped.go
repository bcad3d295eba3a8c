package xtest

import (
	"cmp"
	"encoding/xml"
	"strings"
	"unsafe"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

var (
	snippets = rapid.SampledFrom([]string{
		"a", " ", "\n", "&amp;", "&#x41;", "&lt;", "é😀", "<e/>", "<e></e>", `<e a="1" b='&quot;'/>`,
		"<![CDATA[<&]]>", "<!-- c -->", "<?p i?>", `<xt:e xmlns:xt="urn:xtest:a" xt:a=""/>`, `<e xmlns="urn:xtest:a"><e/></e>`,
	})
	markups = rapid.Map(rapid.SliceOfN(rapid.Custom(func(t *rapid.T) string {
		snippet := snippets.Draw(t, "markup")
		if rapid.Bool().Draw(t, "nested") {
			return "<g>" + snippet + "</g>"
		}
		return snippet
	}), 0, 4), func(parts []string) string { return strings.Join(parts, "") })

	// A comment has no references, so it cannot hold a carriage return, and "-" must not meet "-".
	comments = rapid.Map(texts, strings.NewReplacer("\r", "", "-", "- ").Replace)
)

// untyped draws the parts of an element that have no description of their own.
func (d *drawing) untyped(n *shape.Node, dst unsafe.Pointer, at site) trace {
	switch n.Kind {
	case shape.OwnName:
		*(*string)(dst) = d.elementName(at).Local
	case shape.FullName:
		name := d.elementName(at)
		if at.element.Form <= plan.Plain {
			name.Space = at.space
		}
		if at.element.Local == plan.Wildcard {
			name.Local = cmp.Or(n.Name, name.Local)
		}
		*(*xml.Name)(dst) = name
	case shape.OtherAttrs:
		attrs := d.freeAttrs(at)
		*(*[]xml.Attr)(dst) = attrs
		return trace{visible: attrs != nil}
	case shape.Comments:
		*(*string)(dst) = comments.Draw(at.t, at.label)
	case shape.InnerText:
		*(*string)(dst) = texts.Draw(at.t, at.label)
	case shape.InnerXML, shape.Source:
		*(*string)(dst) = markups.Draw(at.t, at.label)
	case shape.Tree:
		*(*x.Node)(dst) = d.tree(d.elementName(at), at, 2)
	default:
		return trace{}
	}
	return markup
}

func (d *drawing) freeName(at site) xml.Name {
	return xml.Name{Local: rapid.SampledFrom(d.freeNames).Draw(at.t, at.label), Space: spaces.Draw(at.t, at.label)}
}

// elementName draws a name that fits the current element's.
func (d *drawing) elementName(at site) xml.Name {
	name := xml.Name{Space: at.element.Space, Local: at.element.Local}
	if name.Local == plan.Wildcard {
		free := d.freeName(at)
		if name.Local = free.Local; at.element.Form == plan.AnySpace {
			name.Space = free.Space
		}
	}
	return name
}

func (d *drawing) freeAttrs(at site) []xml.Attr {
	attr := grouped(at, func(at site) xml.Attr { return xml.Attr{Name: d.freeName(at), Value: texts.Draw(at.t, at.label)} })
	attrs := rapid.SliceOfNDistinct(attr, 0, 3, func(a xml.Attr) xml.Name { return a.Name }).Draw(at.t, at.label)
	return append([]xml.Attr(nil), attrs...)
}

// tree draws an element as Tree reads it: no run of text is empty or follows another.
func (d *drawing) tree(name xml.Name, at site, levels int) x.Node {
	n := x.Node{Name: name, Attrs: d.freeAttrs(at)}
	addText := func(text string) {
		if text != "" {
			n.Children = append(n.Children, x.Node{Text: text})
		}
	}
	child := grouped(at, func(at site) x.Node { return d.tree(d.freeName(at), at, levels-1) })
	for _, c := range rapid.SliceOfN(child, 0, levels).Draw(at.t, at.label) {
		addText(texts.Draw(at.t, at.label))
		n.Children = append(n.Children, c)
	}
	if text := texts.Draw(at.t, at.label); n.Children == nil {
		n.Text = text
	} else {
		addText(text)
	}
	return n
}
