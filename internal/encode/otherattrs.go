package encode

import (
	"encoding/xml"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// This file writes attributes that come with their names.

// attrsOf writes the attributes of an OtherAttrs or a Tree.
func (w *Writer) attrsOf(f *frame, p *plan.Part, src unsafe.Pointer) bool {
	if p.Node.Kind == shape.Tree {
		return p.Node.Hand.(treeWriter).topAttrs(w, p, src)
	}
	attrs := *(*[]xml.Attr)(src)
	if len(attrs) == 0 {
		return true
	}
	w.trace(f, p)
	return w.otherAttrs(p, attrs) && w.admitted(attrs, p.In.Closure)
}

// otherAttrs writes a list in the form of markup.AttrList.
func (w *Writer) otherAttrs(p *plan.Part, attrs []xml.Attr) bool {
	claims := &p.In.Attrs
	if p.Node.Spelled && p.Node.Name != plan.Wildcard {
		// The field that reads these is the one that writes them.
		claims = nil
	}
	var undeclared map[string]bool
	for i := 0; i < len(attrs) && w.OK(); i++ {
		a := &attrs[i]
		prefix, declares := markup.Declared(a.Name)
		switch {
		case markup.MarksUndeclared(a):
			undeclared = added(undeclared, prefix)
		case declares && prefix == "" && !isVerbatimList(p.Node) && !mayUse(attrs[i+1:], ""):
			w.Failf(fault.Value, `no value after xmlns=%s can refer to it, so it would not read back (Namespace("", uri) sets an element's namespace)`, fault.Quote(a.Value))
		case declares:
			w.DeclareHere(emit.Binding{Prefix: prefix, Space: a.Value})
		case a.Name.Space == "" && isVerbatimList(p.Node) && strings.Contains(a.Name.Local, ":") && !w.isLenientName(a.Name.Local):
			prefix, local, _ := strings.Cut(a.Name.Local, ":")
			w.prefixedAttr(prefix, local, a.Value, claims)
		case undeclared[a.Name.Space]:
			w.prefixedAttr(a.Name.Space, a.Name.Local, a.Value, claims)
		default:
			w.qualifiedAttr(a, "", claims)
		}
	}
	return w.OK()
}

// isVerbatimList reports whether an OtherAttrs holds the attributes as encoding/xml does: with just the
// declarations that stand on the tag, and perhaps with prefixes in the local names.
func isVerbatimList(n *shape.Node) bool { return n.Spelled || n.OrDeclaration }

func added(set map[string]bool, member string) map[string]bool {
	if set == nil {
		set = make(map[string]bool)
	}
	set[member] = true
	return set
}

// qualifiedAttr writes an attribute whose name has its namespace, with a given prefix if that can be had.
func (w *Writer) qualifiedAttr(a *xml.Attr, prefix string, claims *plan.Table) {
	_, declares := markup.Declared(a.Name)
	isName := scan.IsLocalName(a.Name.Local) || a.Name.Space == "" && w.isLenientName(a.Name.Local)
	if declares || !isName {
		w.Failf(fault.Value, "%s is not the name of an attribute", fault.Quote(spellName(a.Name)))
		return
	}
	name := emit.Name{Local: a.Name.Local, Space: a.Name.Space}
	if name.Space != "" {
		name.Prefix = w.PrefixFor(name.Space, prefix)
	}
	w.unclaimedAttr(&name, a.Value, claims)
}

// prefixedAttr writes an attribute whose name has only a prefix, which may be undeclared.
func (w *Writer) prefixedAttr(prefix, local, value string, claims *plan.Table) {
	if !scan.IsLocalName(prefix) || !scan.IsLocalName(local) {
		w.Failf(fault.Value, "%s is not the name of an attribute", fault.Quote(prefix+":"+local))
		return
	}
	name := emit.Name{Prefix: prefix, Local: local, Space: w.boundSpace(prefix)}
	if name.Space != "" {
		name.Prefix = w.PrefixFor(name.Space, prefix)
	}
	w.unclaimedAttr(&name, value, claims)
}

// unclaimedAttr writes an attribute, which must be one that claims, if there are any, would not take.
func (w *Writer) unclaimedAttr(name *emit.Name, value string, claims *plan.Table) bool {
	if claims != nil && len(claims.All) > 0 && claimOn(claims, name) != nil {
		w.Failf(fault.Value, "another field would read the attribute %s", name.String())
	}
	if w.OK() && w.Writer.Attr(name, value) {
		return true
	}
	w.FailedIn("@"+name.String(), 0)
	return false
}

// admitted puts the attributes that have just been written to a Closure, if there is one.
func (w *Writer) admitted(attrs []xml.Attr, closure *shape.Closure) bool {
	if closure == nil || closure.Admit == nil {
		return true
	}
	for _, a := range attrs {
		if _, declares := markup.Declared(a.Name); declares {
			continue
		}
		var typ xml.Name
		if a.Name == (xml.Name{Space: scan.XSISpace, Local: "type"}) {
			prefix, local := plan.SplitName(lexical.Trim(bytesOf(a.Value)))
			typ = xml.Name{Space: w.SpaceOf(stringOf(prefix)), Local: string(local)}
		}
		if err := closure.Admit(a.Name, a.Value, typ); err != nil {
			w.failOn(err)
			w.FailedIn("@"+spellName(a.Name), 0)
			return false
		}
	}
	return true
}
