package encode

import (
	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/tree"
)

// hoister finds the bindings that the nodes of a tree inherited from outside it, so that the top
// declares each of them once.
type hoister[N any] struct {
	w      *Writer
	access tree.Access[N]
	// settled are the prefixes that have been hoisted, or must not be.
	settled map[string]bool
	// latest is the spelling that was last looked at. Neighbours often share one.
	latest *tree.Spelling
}

// hoist adds to the gathered declarations of a tree's top, whose name has the given prefix.
func hoist[N any](w *Writer, access tree.Access[N], top *tree.Fields[N], prefix string) {
	h := hoister[N]{w: w, access: access}
	if prefix != "" {
		h.settled = added(nil, prefix)
	}
	for _, p := range (*top.Spelling).Prefixes() {
		h.settled = added(h.settled, p.Prefix)
	}
	h.visit(*top.Children, prefix != "", w.Depth())
}

// visit looks at some nodes and all below them. inheritsDefault is whether all their ancestors in
// the tree have a prefix.
func (h *hoister[N]) visit(nodes []N, inheritsDefault bool, depth int) {
	if depth > h.w.Limits.Depth {
		h.w.TooDeep()
	}
	for i := 0; i < len(nodes) && h.w.OK(); i++ {
		node := h.access(&nodes[i])
		spelling, children := *node.Spelling, *node.Children
		inherits := inheritsDefault && spelling.OwnPrefix(node.Name.Space) != ""
		if spelling != nil && spelling != h.latest {
			h.take(spelling, inherits)
		}
		if len(children) > 0 {
			h.visit(children, inherits, depth+1)
		}
	}
}

func (h *hoister[N]) take(spelling *tree.Spelling, inheritsDefault bool) {
	w := h.w
	// The rest are declared where they are used, which keeps the top within Limits.Attrs.
	most := min(64, w.Limits.Attrs/2)
	h.latest = spelling
	for _, p := range spelling.Prefixes() {
		if p.Prefix == "" && !inheritsDefault || h.settled[p.Prefix] {
			continue
		}
		h.settled = added(h.settled, p.Prefix)
		isInherited := !p.Carried && !p.Undeclared && p.Space != ""
		if isInherited && len(w.next.front) < most && w.boundSpace(p.Prefix) == "" {
			w.next.front = append(w.next.front, emit.Binding{Prefix: p.Prefix, Space: p.Space})
		}
	}
}
