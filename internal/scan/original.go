package scan

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
)

// Original is a whole input in memory, to be changed by its spans.
type Original struct {
	// Text is what spans index. It may share the input's memory, and ends before the first bytes
	// that the encoding lacks.
	Text []byte
	// Encoding is what new text is written in: the label's exact meaning, not its superset.
	Encoding *charset.Encoding

	mark, body []byte            // the byte-order mark, and the input after it
	read       *charset.Encoding // nil for UTF-8
	repairs    []repair          // in Text
}

// NewOriginal returns src as a Scanner with the same options sees it. It checks no markup.
func NewOriginal(src []byte, o *Options) (*Original, *fault.Error) {
	h := &head{bytes: src[:min(len(src), windowSize)], err: io.EOF}
	found, err := h.detect(o, o.Mode == Strict)
	if err != nil {
		return nil, err
	}
	exact, _ := h.detect(o, true)
	original := &Original{
		Text:     src[found.bom:],
		Encoding: cmp.Or(exact.encoding, charset.UTF8),
		mark:     src[:found.bom],
		body:     src[found.bom:],
		read:     found.encoding,
	}
	if found.encoding != nil {
		// Bad bytes are the scanner's to report, if it gets so far.
		original.Text, _ = io.ReadAll(found.encoding.NewReader(bytes.NewReader(original.body)))
	}
	if o.Mode == Lenient && legalPrefix(original.Text) < len(original.Text) {
		original.Text, original.repairs = appendRepaired(nil, nil, original.Text, nil)
	}
	return original, nil
}

// Patch replaces a span with Text, which is UTF-8, and then the input's own bytes of Copy.
type Patch struct {
	Span
	Text []byte
	Copy Span
}

var errPatchOrder = errors.New("the patches overlap, are out of order or lie outside the text")

// Splice returns a new input with the patches made, and every other byte as it was.
// They must be in order and must not overlap.
func (o *Original) Splice(patches []Patch) ([]byte, error) {
	size, done := len(o.mark)+len(o.body), int64(0)
	for _, p := range patches {
		if p.Start < done || !o.holds(p.Span) || !o.holds(p.Copy) {
			return nil, errPatchOrder
		}
		size += len(p.Text)*o.Encoding.Unit() + int(p.Copy.End-p.Copy.Start) - int(p.End-p.Start)
		done = p.End
	}
	cutAt, err := o.cuts(patches)
	if err != nil {
		return nil, err
	}
	// The size is only an estimate: spans count UTF-8, which may be longer than the input's bytes.
	out := append(make([]byte, 0, max(size, 0)), o.mark...)
	encoder := o.Encoding.NewEncoder()
	var from charset.Cut
	for _, p := range patches {
		out = encoder.AppendCopy(out, o.body, from, cutAt(p.Start))
		out, err = encoder.Append(out, p.Text, false)
		if err != nil {
			return nil, err
		}
		if p.Copy.End > p.Copy.Start {
			out = encoder.AppendCopy(out, o.body, cutAt(p.Copy.Start), cutAt(p.Copy.End))
		}
		from = cutAt(p.End)
	}
	return encoder.AppendCopy(out, o.body, from, charset.Cut{Offset: len(o.body)}), nil
}

func (o *Original) holds(s Span) bool {
	return 0 <= s.Start && s.Start <= s.End && s.End <= int64(len(o.Text))
}

// cuts finds all the patches' offsets in the input, in one pass, and returns the look-up.
func (o *Original) cuts(patches []Patch) (func(int64) charset.Cut, error) {
	if o.read == nil && o.repairs == nil {
		return func(offset int64) charset.Cut { return charset.Cut{Offset: int(offset)} }, nil
	}
	offsets := make([]int64, 0, 4*len(patches))
	for _, p := range patches {
		offsets = append(offsets, p.Start, p.End, p.Copy.Start, p.Copy.End)
	}
	slices.Sort(offsets)
	offsets = slices.Compact(offsets)

	cuts := make([]charset.Cut, len(offsets))
	var cut charset.Cut
	repairs, lost := o.repairs, 0
	for i, offset := range offsets {
		for len(repairs) > 0 && int64(repairs[0].at) <= offset {
			lost += repairs[0].bytes
			repairs = repairs[1:]
		}
		if o.read == nil {
			cuts[i].Offset = int(offset) + lost
			continue
		}
		var err error
		cut, err = o.read.Seek(o.body, cut, int(offset)+lost)
		if err != nil {
			return nil, err
		}
		cuts[i] = cut
	}
	return func(offset int64) charset.Cut {
		i, _ := slices.BinarySearch(offsets, offset)
		return cuts[i]
	}, nil
}
