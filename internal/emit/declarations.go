package emit

import (
	"slices"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/scan"
)

// declares reports whether the latest start tag has a declaration of a prefix.
func (w *Writer) declares(prefix string) bool {
	if prefix == "" {
		return w.hasDefault
	}
	return w.inScope.find(prefix) > w.outerBindings
}

// Declare binds a prefix on the open start tag, unless the tag has that declaration already.
func (w *Writer) Declare(b Binding) bool {
	switch present := w.SpaceOf(b.Prefix); {
	case !w.open:
		w.Failf(fault.Value, "the prefix %q must be declared before the element's content", b.Prefix)
	case !w.declares(b.Prefix):
		w.declare(b)
	case present != b.Space:
		w.Failf(fault.Value, "the prefix %q is declared as both %s and %s", b.Prefix, fault.Quote(present), fault.Quote(b.Space))
	}
	return w.OK()
}

// declareAll is the part of Start that binds the caller's prefixes.
func (w *Writer) declareAll(declarations, reserved []Binding) {
	for _, b := range declarations {
		w.Declare(b)
	}
	for _, b := range reserved {
		if w.declares(b.Prefix) {
			w.Declare(b)
		} else if w.bind(b) {
			w.tag.reserved = append(w.tag.reserved, b)
		}
	}
	if declared := w.SpaceOf(w.prefix); declared != w.space {
		w.Failf(fault.Value, "the element is in %s, but declares %s for its own name", fault.Quote(w.space), fault.Quote(declared))
	}
}

// DeclareHere writes a declaration that Start has reserved, if it is the next of those. Any other goes to Bind.
func (w *Writer) DeclareHere(b Binding) bool {
	if t := &w.tag; t.written < len(t.reserved) && t.reserved[t.written] == b {
		t.declarations = w.appendDeclaration(t.declarations, b)
		t.written++
		return w.OK()
	}
	return w.Bind(b)
}

// EndDeclarations writes the reserved declarations that DeclareHere has not.
func (w *Writer) EndDeclarations() {
	if len(w.tag.reserved) > 0 {
		w.writeReserved()
	}
}

func (w *Writer) writeReserved() {
	t := &w.tag
	for _, b := range t.reserved[t.written:] {
		t.declarations = w.appendDeclaration(t.declarations, b)
	}
	t.reserved, t.written = emptied(t.reserved), 0
}

// CanBind reports whether a start tag is open, and has not yet relied on what a prefix stands for.
// Only recorded attributes count.
func (w *Writer) CanBind(prefix string) bool {
	if !w.open || w.prefix == prefix || w.declares(prefix) {
		return false
	}
	if prefix == "" || w.SpaceOf(prefix) == "" {
		return true
	}
	return !slices.ContainsFunc(w.Attrs(), func(a Attr) bool { return a.Name.Prefix == prefix || markup.MayUse(w.Value(&a), prefix) })
}

// Bind brings a binding into scope, on an open start tag that may already rely on the scope as it is.
func (w *Writer) Bind(b Binding) bool {
	present := w.SpaceOf(b.Prefix)
	if present == b.Space {
		return w.OK()
	}
	if w.open && !w.CanBind(b.Prefix) {
		return w.Failf(fault.Value, "a value needs the prefix %q to stand for %s, but its element has it stand for %s",
			b.Prefix, fault.Quote(b.Space), fault.Quote(present))
	}
	return w.Declare(b)
}

// declare binds a prefix on the open start tag. The text waits, since a value may be half written.
func (w *Writer) declare(b Binding) {
	if w.bind(b) {
		w.tag.declarations = w.appendDeclaration(w.tag.declarations, b)
	}
}

// bind checks a binding and brings it into scope. The caller sees that it is written.
func (w *Writer) bind(b Binding) bool {
	if !w.OK() || !w.afford(b) || !w.FailValue(b.Check()) || !w.mustHave(b.Prefix, "a prefix") {
		return false
	}
	if b.Prefix == "" {
		w.defaultSpace, w.hasDefault = b.Space, true
	} else {
		w.inScope.push(b)
	}
	return w.checkAttrCount()
}

func (w *Writer) appendDeclaration(dst []byte, b Binding) []byte {
	dst = append(dst, " xmlns"...)
	if b.Prefix != "" {
		dst = append(append(dst, ':'), b.Prefix...)
	}
	// Check has seen that XML can hold the namespace.
	dst, _ = w.appendText(append(dst, '=', w.Site.quote()), b.Space, InAttr)
	return append(dst, w.Site.quote())
}

func (w *Writer) writeDeclarations() {
	if len(w.tag.declarations) > 0 {
		w.Out = append(w.Out, w.tag.declarations...)
		w.tag.declarations = w.tag.declarations[:0]
	}
}

// repeats is the account of long declarations. Values share a namespace's text, so a small value
// could otherwise stand for a vast document.
type repeats struct {
	seen map[Binding]bool
	cost int64
}

// afford counts a declaration against the limit on expansion.
func (w *Writer) afford(b Binding) bool {
	const factor = 10
	cost, r := int64(markup.RepeatCost(b.Prefix, b.Space)), &w.repeats
	if cost == 0 {
		return true
	}
	if r.seen == nil {
		r.seen = make(map[Binding]bool)
	}
	if r.seen[b] {
		r.cost += cost
	}
	r.seen[b] = true
	if r.cost > w.Limits.Expansion+factor*max(w.Position()-int64(w.start)-r.cost, 0) {
		w.Fail(scan.LimitError("Expansion", w.Limits.Expansion,
			"long namespace declarations, repeated on each element, add more than %d bytes plus ten times the rest"))
	}
	return w.OK()
}
