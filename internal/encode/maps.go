package encode

import (
	"bytes"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// entries writes a map in the order of its keys, which come first in an entry.
func (w *Writer) entries(f *frame, p *plan.Part, src unsafe.Pointer) bool {
	array, n := p.List.Entries.List(src)
	entries := make([]unsafe.Pointer, n)
	for i := range entries {
		entries[i] = p.Type.At(array, i)
	}
	slices.SortFunc(entries, p.Order)
	if key := lossyKey(p.List, w.Replacement != nil); key != nil && !w.keysDiffer(key, entries) {
		return false
	}
	for i, entry := range entries {
		if !w.listItem(f, &plan.Item{Part: p}, entry, i+1) {
			return false
		}
	}
	return true
}

// lossyKey returns the scalar of a Map's key, if two keys could be read back as one.
// replaces is whether what XML cannot hold is replaced.
func lossyKey(m *shape.Node, replaces bool) *shape.Node {
	key := m.Inner.Inner.Fields[0].Node
	for key.BaseScalar() == nil {
		if key.Inner == nil || key.Inner.Type != key.Type || key.Kind == shape.Convert || key.Kind == shape.Recursive {
			return nil
		}
		key = key.Inner
	}
	base := key.BaseScalar()
	if base.NeedsScope() || !replaces && !base.Scalar.Lossy && !key.Has(func(k shape.Kind) bool { return k == shape.Convert }) {
		return nil
	}
	return key
}

// keysDiffer fails if two keys have the same text. A key that cannot be written fails later, in its place.
func (w *Writer) keysDiffer(key *shape.Node, entries []unsafe.Pointer) bool {
	base, start, seen := key.BaseScalar(), len(w.Out), make(map[string]bool, len(entries))
	for _, entry := range entries {
		err := w.scalar(key, entry, emit.InText)
		text := bytes.ReplaceAll(w.Out[start:], []byte("&#13;"), []byte("\r"))
		w.Out = w.Out[:start]
		if err != nil {
			continue
		}
		switch base.Scalar.Form {
		case shape.Collapsed:
			text = lexical.AppendCollapsed(nil, lexical.Trim(text))
		case shape.Trimmed:
			text = lexical.Trim(text)
		}
		if seen[string(text)] {
			return w.failOn(formless("two keys of the map would both read back as %s", fault.Quote(text)))
		}
		seen[string(text)] = true
	}
	return true
}
