package encode

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// This file writes the namespace declarations that values hold. They apply to the element's own
// name, so they are gathered before that is settled.

// nextTag is the declarations of the start tag that is about to be written. Otherwise it is empty.
type nextTag struct {
	// front go straight after the name: those of a Tree, and of fields tagged xmlns.
	front []emit.Binding
	// listed are those among other attributes. They keep their places in the list.
	listed []emit.Binding
	// needed are those that values may refer to. They go to the front, unless the scope has them already.
	needed []emit.Binding
}

func (t *nextTag) isEmpty() bool { return len(t.front)+len(t.listed)+len(t.needed) == 0 }

func (t *nextTag) empty() {
	clear(t.front)
	clear(t.listed)
	clear(t.needed)
	t.front, t.listed, t.needed = t.front[:0], t.listed[:0], t.needed[:0]
}

func (t *nextTag) find(matches func(emit.Binding) bool) (emit.Binding, bool) {
	for _, list := range [...][]emit.Binding{t.front, t.listed, t.needed} {
		if i := slices.IndexFunc(list, matches); i >= 0 {
			return list[i], true
		}
	}
	return emit.Binding{}, false
}

func (t *nextTag) declaration(prefix string) (emit.Binding, bool) {
	return t.find(func(b emit.Binding) bool { return b.Prefix == prefix })
}

func (t *nextTag) spaceOf(prefix string) string {
	b, _ := t.declaration(prefix)
	return b.Space
}

func (t *nextTag) prefixOf(space string) string {
	b, _ := t.find(func(b emit.Binding) bool { return b.Prefix != "" && b.Space == space })
	return b.Prefix
}

// start opens a start tag that has the gathered declarations.
func (w *Writer) start(e *emit.Element) bool {
	t := &w.next
	if t.isEmpty() {
		return w.Start(e, nil, nil)
	}
	for _, b := range t.needed {
		if w.SpaceOf(b.Prefix) != b.Space {
			t.front = append(t.front, b)
		}
	}
	w.Start(e, t.front, t.listed)
	t.empty()
	return w.OK()
}

// gatherDeclarations notes the declarations that a scope's extras hold.
func (w *Writer) gatherDeclarations(f *frame, sc *plan.Scope) {
	t := &w.next
	for _, p := range sc.Extras {
		src := w.at(f, p.Place)
		switch {
		case src == nil:
		case p.Node.Kind == shape.Declaration && *(*string)(src) != "":
			t.front = append(t.front, emit.Binding{Prefix: p.Node.Name, Space: *(*string)(src)})
			w.trace(f, p)
		case p.Node.Kind == shape.OtherAttrs && isVerbatimList(p.Node):
			t.listed = appendDeclarations(t.listed, *(*[]xml.Attr)(src))
		case p.Node.Kind == shape.OtherAttrs:
			t.needed = appendDeclarations(t.needed, *(*[]xml.Attr)(src))
		}
	}
}

func appendDeclarations(dst []emit.Binding, attrs []xml.Attr) []emit.Binding {
	for i := range attrs {
		prefix, declares := markup.Declared(attrs[i].Name)
		if declares && !markup.MarksUndeclared(&attrs[i]) {
			dst = append(dst, emit.Binding{Prefix: prefix, Space: attrs[i].Value})
		}
	}
	return dst
}

// gatherImplied notes the bindings that the values of an OtherAttrs may refer to, but that reading
// leaves out of the list because the description implies them. Usually they are in scope already.
func (w *Writer) gatherImplied(f *frame, c *plan.Claim, sc *plan.Scope, name *emit.Name) {
	for _, p := range sc.Extras {
		src := w.at(f, p.Place)
		if src == nil || p.Node.Kind != shape.OtherAttrs || isVerbatimList(p.Node) {
			continue
		}
		attrs := *(*[]xml.Attr)(src)
		needs := func(prefix string) bool {
			_, isListed := w.next.declaration(prefix)
			return !isListed && mayUse(attrs, prefix)
		}
		for _, b := range p.Env.Bindings() {
			present := cmp.Or(w.SpaceOf(b.Prefix), w.WantedSpace(b.Prefix, 0))
			if b.Prefix != "" && present != b.Space && needs(b.Prefix) {
				w.next.needed = append(w.next.needed, emit.Binding{Prefix: b.Prefix, Space: b.Space})
			}
		}
		if name.Prefix == "" && leavesSpaceOpen(&c.Name) {
			// The element takes whatever default namespace it is written in, and so do its values.
			continue
		}
		present, implied := name.Space, markup.ImpliedDefault(p.Env, name.Space)
		if name.Prefix != "" {
			present = w.DefaultSpace()
		}
		if implied != "" && implied != present && needs("") {
			w.next.needed = append(w.next.needed, emit.Binding{Space: implied})
		}
	}
}

// mayUse reports whether the value of any attribute may refer to a prefix, or with "" to the default namespace.
func mayUse(attrs []xml.Attr, prefix string) bool {
	return slices.ContainsFunc(attrs, func(a xml.Attr) bool {
		_, declares := markup.Declared(a.Name)
		return !declares && a.Name.Space != scan.XMLSpace && markup.MayUse(bytesOf(a.Value), prefix)
	})
}

// declareInPlace declares, on a start tag that someone else has begun, what fields tagged xmlns hold.
func (w *Writer) declareInPlace(f *frame, sc *plan.Scope) bool {
	if len(sc.Extras) == 0 || !w.TagIsOpen() {
		return true
	}
	w.gatherDeclarations(f, sc)
	for _, b := range w.next.front {
		// The element's name has settled the default namespace.
		if b.Prefix != "" {
			w.Bind(b)
		}
	}
	w.next.empty()
	return w.OK()
}

// reconcile adapts an element's name to a gathered declaration that gives its prefix another namespace.
func (w *Writer) reconcile(c *plan.Claim, name *emit.Name) {
	own, declares := w.next.declaration(name.Prefix)
	if !declares || own.Space == name.Space {
		return
	}
	fits := func(name emit.Name) bool {
		seen := asSeen(&name, w.Space())
		if w.Depth() == 0 {
			seen.Home = name.Space
		}
		return c.Name.FitsSpace(&seen)
	}
	// A plain name has only inherited its namespace. Any other keeps it, if a prefix is at hand.
	isInherited := leavesSpaceOpen(&c.Name) && name.Space == w.DefaultSpace()
	kept, moved := *name, *name
	kept.Prefix, moved.Space = w.prefixAtHand(name.Space), own.Space
	switch {
	case !isInherited && kept.Prefix != "" && fits(kept):
		*name = kept
	case fits(moved):
		*name = moved
	case name.Space != "" && !slices.Contains(w.next.front, own):
		name.Prefix = w.unusedPrefix()
	default:
		w.Failf(fault.Value, "the element declares the namespace %s for itself, and so does not fit %s", fault.Quote(own.Space), c.Name.String())
	}
}

// prefixAtHand returns a prefix that a namespace has on the next start tag, or "".
func (w *Writer) prefixAtHand(space string) string {
	outer := cmp.Or(w.PrefixOf(space), w.WantedPrefix(space))
	if _, isHidden := w.next.declaration(outer); isHidden {
		outer = ""
	}
	return cmp.Or(w.next.prefixOf(space), outer)
}

// unusedPrefix returns a prefix that means nothing on the next start tag.
func (w *Writer) unusedPrefix() string {
	taken := make(map[string]bool)
	for _, b := range slices.Concat(w.next.front, w.next.listed, w.next.needed) {
		taken[b.Prefix] = true
	}
	for n := 1; ; n++ {
		prefix := "ns" + strconv.Itoa(n)
		if !taken[prefix] && w.SpaceOf(prefix) == "" && w.WantedSpace(prefix, 0) == "" {
			return prefix
		}
	}
}
