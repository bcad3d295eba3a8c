package emit

import (
	"strconv"

	"github.com/xmlcomb/x/internal/scan"
)

// Space returns the current element's namespace.
func (w *Writer) Space() string { return w.space }

// DefaultSpace returns the default namespace, or "".
func (w *Writer) DefaultSpace() string { return w.defaultSpace }

// SpaceOf returns the namespace of a prefix in scope, or "". The prefix "" has the default namespace.
func (w *Writer) SpaceOf(prefix string) string {
	switch prefix {
	case "":
		return w.defaultSpace
	case "xml":
		return scan.XMLSpace
	}
	return w.inScope.spaceOf(prefix)
}

// PrefixOf returns a prefix in scope for a namespace, or "".
func (w *Writer) PrefixOf(space string) string {
	if space == scan.XMLSpace {
		return "xml"
	}
	if i := w.inScope.findSpace(space); i > 0 {
		return w.inScope.list[i-1].Prefix
	}
	return ""
}

// PrefixFor returns a prefix for a namespace, declaring one on the open start tag if need be. It never
// rebinds a prefix, which the tag may have used already. It returns "" if it would have to declare
// one, and no tag is open.
func (w *Writer) PrefixFor(space, preferred string) string {
	isFree := preferred != "" && w.SpaceOf(preferred) == ""
	if preferred != "" && w.SpaceOf(preferred) == space {
		return preferred
	}
	if known := w.PrefixOf(space); known != "" && (!isFree || !w.open || w.Site != nil) {
		return known
	}
	if !w.open {
		return ""
	}
	if preferred == "" && space == scan.XSISpace {
		preferred = "xsi"
	}
	if preferred == "" || w.SpaceOf(preferred) != "" {
		preferred = w.inventPrefix()
	}
	w.declare(Binding{preferred, space})
	return preferred
}

// inventPrefix returns a prefix that is not in scope.
func (w *Writer) inventPrefix() string {
	prefix := "ns" + strconv.Itoa(len(w.inScope.list)+1)
	// The search goes on from where the last one ended, so that no number is tried twice.
	for w.SpaceOf(prefix) != "" {
		w.invented++
		prefix = "ns" + strconv.Itoa(w.invented)
	}
	return prefix
}

// Want has a prefix declared where it is free: on the open start tag or, if there is none, on the
// next ones. In a Site it is declared only by the names that need it.
func (w *Writer) Want(b Binding) {
	w.wanted.push(b)
	if w.open {
		w.declareWanted()
	}
}

// Wants returns how many calls of Want are in force.
func (w *Writer) Wants() int { return len(w.wanted.list) }

// Unwant ends all but the first keep calls of Want.
func (w *Writer) Unwant(keep int) {
	w.wanted.truncate(keep)
	w.declared = min(w.declared, keep)
}

// WantedSpace returns the namespace of a prefix that is wanted, by a call of Want after the first skip, or "".
func (w *Writer) WantedSpace(prefix string, skip int) string {
	if i := w.wanted.find(prefix); i > skip {
		return w.wanted.list[i-1].Space
	}
	return ""
}

// WantedPrefix returns a prefix for a namespace that the next start tag is to declare, or "".
func (w *Writer) WantedPrefix(space string) string {
	if i := w.wanted.findSpace(space); i > w.declared {
		return w.wanted.list[i-1].Prefix
	}
	return ""
}

func (w *Writer) declareWanted() {
	if w.Site != nil {
		return
	}
	for _, b := range w.wanted.list[w.declared:] {
		if w.SpaceOf(b.Prefix) == "" {
			w.declare(b.Binding)
		}
	}
	w.declared = len(w.wanted.list)
}
