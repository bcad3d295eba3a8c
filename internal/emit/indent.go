package emit

import (
	"slices"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// indents lists the indentation in Out that an element may still turn out not to want, because
// whoever writes it has not said whether text will come.
type indents struct {
	spans []span
	// since is the position, plus one, from which the innermost such element goes; 0 if there is none.
	since int64
	// sentTo is the position at which the latest span that has been sent ends.
	sentTo int64
	// line is the start of the deepest line so far, from the end of the one before.
	line []byte
}

func (in *indents) reset() {
	in.spans, in.line, in.since, in.sentTo = scan.Recycle(in.spans), scan.Recycle(in.line), 0, 0
}

type span struct{ from, to int }

// send forgets the spans, as Out, which begins at a position, is sent.
func (in *indents) send(position int64) {
	if n := len(in.spans); n > 0 {
		in.sentTo = position + int64(in.spans[n-1].to)
	}
	in.spans = in.spans[:0]
}

// NewLine indents for a tag at the current depth, if the place may be indented.
func (w *Writer) NewLine() {
	if w.Indent != "" && !w.inline {
		w.breakLine()
	}
}

func (w *Writer) breakLine() {
	in, from := &w.indents, len(w.Out)
	lineEnd, margin, levels := "\n", "", w.depth
	if site := w.Site; site != nil {
		if from == w.start {
			return
		}
		lineEnd, margin, levels = site.lineEnd(), site.Margin, max(w.depth-site.Depth, 0)
	}
	size := len(lineEnd) + len(margin) + levels*len(w.Indent)
	if len(in.line) == 0 {
		in.line = append(append(in.line, lineEnd...), margin...)
	}
	for len(in.line) < size {
		in.line = append(in.line, w.Indent...)
	}
	w.Out = append(w.Out, in.line[:size]...)
	if in.since > 0 {
		in.spans = append(in.spans, span{from, len(w.Out)})
	}
}

// Indents reports whether a child of the current element would go on a line of its own.
func (w *Writer) Indents() bool { return w.Indent != "" && !w.inline }

// KeepInline adds no more white space inside the current element.
func (w *Writer) KeepInline() { w.inline = true }

// Undecided is what BeginUndecided returns and EndUndecided takes.
type Undecided struct{ outer int64 }

// BeginUndecided starts content in which text may follow children. Until EndUndecided,
// StopIndenting can take the indentation back.
func (w *Writer) BeginUndecided() Undecided {
	w.writeDeclarations()
	u := Undecided{w.indents.since}
	w.indents.since = w.Position() + 1
	return u
}

// EndUndecided ends what BeginUndecided started.
func (w *Writer) EndUndecided(u Undecided) {
	w.indents.since = u.outer
	if u.outer == 0 {
		w.indents.spans = w.indents.spans[:0]
	}
}

// StopIndenting notes that the current element has text, and takes back its indentation so far.
func (w *Writer) StopIndenting() {
	if w.Indents() && w.indents.since > 0 && w.depth > 0 {
		w.removeIndents(w.indents.since - 1)
	}
	w.inline = true
}

func (w *Writer) removeIndents(since int64) {
	if w.indents.sentTo > since {
		w.Failf(fault.Value, `text follows children that have been sent indented (call Text("") before them)`)
		return
	}
	spans := w.indents.spans
	first, _ := slices.BinarySearchFunc(spans, int(since-w.sent), func(s span, at int) int { return s.from - at })
	if first == len(spans) {
		return
	}
	// What lies between one span and the next moves down, to end.
	end := spans[first].from
	for i := first; i < len(spans); i++ {
		next := len(w.Out)
		if i+1 < len(spans) {
			next = spans[i+1].from
		}
		end += copy(w.Out[end:], w.Out[spans[i].to:next])
	}
	w.Out, w.indents.spans = w.Out[:end], spans[:first]
}
