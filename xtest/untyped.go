package xtest

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"
	"unsafe"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/markup"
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
func (d *drawing) untyped(n *shape.Node, dst unsafe.Pointer, at setting) presence {
	switch n.Kind {
	case shape.OwnName:
		*(*string)(dst) = d.elementName(at).Local
	case shape.FullName:
		name := d.elementName(at)
		if at.element.Form == plan.Plain || at.element.Form == plan.AnySpace && !at.element.Other {
			name.Space = at.space
		}
		if at.element.Local == plan.Wildcard {
			name.Local = cmp.Or(n.Name, name.Local)
		}
		*(*xml.Name)(dst) = name
	case shape.OtherAttrs:
		if n.Spelled {
			return presence{}
		}
		attrs := d.freeAttrs(at)
		for i := range attrs {
			attrs[i].Value = withoutNames(attrs[i].Value)
		}
		attrs = admitted(attrs, at.closure)
		*(*[]xml.Attr)(dst) = attrs
		return presence{visible: attrs != nil}
	case shape.Texts:
		runs := rapid.SliceOfN(texts, 0, at.siblings+1).Draw(at.t, at.label)
		for len(runs) > 0 && runs[len(runs)-1] == "" {
			runs = runs[:len(runs)-1]
		}
		*(*[]string)(dst) = append([]string(nil), runs...)
		return presence{visible: len(runs) > 0}
	case shape.Comments:
		*(*string)(dst) = comments.Draw(at.t, at.label)
	case shape.InnerText:
		*(*string)(dst) = texts.Draw(at.t, at.label)
	case shape.InnerXML, shape.Source:
		*(*string)(dst) = markups.Draw(at.t, at.label)
	case shape.Tree:
		if at.closure != nil && at.closure.Sample != nil {
			// The Check around the Tree turns down a sample that is faulty.
			*(*x.Node)(dst), _ = x.Child("*", x.Tree).DecodeString(at.closure.Sample(func(n int) int { return pick(at.t, n, at.label) }))
			break
		}
		tree := d.tree(d.elementName(at), at, 2)
		tree.Attrs = admitted(tree.Attrs, at.closure)
		if len(tree.Children) > 0 && !slices.ContainsFunc(tree.Children, hasText) {
			// Indent would take the element for one whose white space means nothing.
			tree.Children = append(slices.DeleteFunc(tree.Children, isRun), x.Node{Text: "text"})
		}
		*(*x.Node)(dst) = tree
	default:
		return presence{}
	}
	return present
}

func isRun(n x.Node) bool { return n.Name.Local == "" }

func hasText(n x.Node) bool { return isRun(n) && strings.TrimFunc(n.Text, isSpace) != "" }

// withoutNames changes a value that looks as if it had names in it. OtherAttrs would read that back
// with the declarations that the names may need.
func withoutNames(value string) string {
	if markup.UsesDefault([]byte(value)) || len(slices.Collect(markup.Mentions([]byte(value)))) > 0 {
		return "://" + strings.ReplaceAll(value, ":", ";")
	}
	return value
}

// admitted drops the attributes that a closed element cannot have.
func admitted(attrs []xml.Attr, closure *shape.Closure) []xml.Attr {
	if closure == nil || closure.Admit == nil {
		return attrs
	}
	return append([]xml.Attr(nil), slices.DeleteFunc(attrs, func(a xml.Attr) bool { return closure.Admit(a.Name, a.Value, xml.Name{}) != nil })...)
}

func (d *drawing) freeName(at setting) xml.Name {
	return xml.Name{Local: rapid.SampledFrom(d.freeNames).Draw(at.t, at.label), Space: spaces.Draw(at.t, at.label)}
}

// elementName draws a name that fits the current element's.
func (d *drawing) elementName(at setting) xml.Name {
	name := xml.Name{Space: at.element.Space, Local: at.element.Local}
	if name.Local != plan.Wildcard {
		return name
	}
	free := d.freeName(at)
	name.Local = free.Local
	if at.element.Form == plan.AnySpace {
		name.Space = free.Space
	}
	if at.element.Other && (name.Space == "" || name.Space == at.element.Except) {
		name.Space = at.element.Except + "urn:xtest:other"
	}
	return name
}

func (d *drawing) freeAttrs(at setting) []xml.Attr {
	attr := grouped(at, func(at setting) xml.Attr { return xml.Attr{Name: d.freeName(at), Value: texts.Draw(at.t, at.label)} })
	attrs := rapid.SliceOfNDistinct(attr, 0, 3, func(a xml.Attr) xml.Name { return a.Name }).Draw(at.t, at.label)
	return append([]xml.Attr(nil), attrs...)
}

// tree draws an element as Tree reads it: no run of text is empty or follows another.
func (d *drawing) tree(name xml.Name, at setting, levels int) x.Node {
	n := x.Node{Name: name, Attrs: d.freeAttrs(at)}
	addText := func(text string) {
		if text != "" {
			n.Children = append(n.Children, x.Node{Text: text})
		}
	}
	child := grouped(at, func(at setting) x.Node { return d.tree(d.freeName(at), at, levels-1) })
	for _, c := range rapid.SliceOfN(child, 0, levels).Draw(at.t, at.label) {
		addText(texts.Draw(at.t, at.label))
		n.Children = append(n.Children, c)
	}
	text := texts.Draw(at.t, at.label)
	if n.Children == nil {
		n.Text = text
	} else {
		addText(text)
	}
	return n
}
