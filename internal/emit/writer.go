// Package emit writes markup: tags, text, namespace declarations, indentation and the encoding.
// It knows nothing of plans or of Go values. What it writes is well-formed, or it fails.
//
// Methods that return a bool report whether the writer is still free of errors.
package emit

import (
	"context"
	"io"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// Options configure one document.
type Options struct {
	Indent, Prolog, Charset string
	Fragment                bool
	// Lenient allows undeclared prefixes, and mends the markup that a lenient reader accepts.
	Lenient bool
	// Replacement, if set, is written for each character that XML cannot hold.
	Replacement *string
	// LongEnd, if set, says by an empty element's local name whether it gets an end tag.
	LongEnd func(local string) bool
	Limits  scan.Limits
	Context context.Context
	// Site, if set, is where in an existing document the output is to go.
	Site *Site
}

// Writer writes one document. Its first error sticks.
type Writer struct {
	// Out is the output that has not been sent, in UTF-8. A caller may append what needs no
	// escaping or checking, such as digits or a Literal, and may cut off what it has just appended.
	Out []byte
	progress
	Options
	destination

	// encoding is nil if it has every character.
	encoding *charset.Encoding
	// respells is whether escaped text needs a second look, for the encoding or the Site.
	respells bool
	failure  Failure

	tag startTag
	// inScope are the declared prefixes. wanted are those to be declared at the first chance.
	inScope, wanted bindings
	// invented is the latest number that inventPrefix has searched.
	invented int
	repeats  repeats
	indents  indents
	scratch  []byte
	outline  scan.Outline
}

// progress is the part of the state that taking back output restores.
type progress struct {
	// Count goes up with each attribute, text, comment and element. A caller may add to it.
	Count        int
	depth, roots int
	// open is whether the latest start tag still lacks its '>'.
	open bool
	// recording is whether that tag's attributes are listed; hasDefault, whether it declares a default namespace.
	recording, hasDefault bool
	scope
}

// scope is the part of the state that the end of an element restores.
type scope struct {
	// prefix and space are those of the current element's name.
	prefix, space, defaultSpace string
	// outerBindings and outerAttrs are how many of each the element's ancestors have.
	outerBindings, outerAttrs int
	// declared is how many of the wanted prefixes have had their chance.
	declared int
	// inline is whether white space would become part of some text.
	inline bool
}

// Begin starts a document that goes to sink or, if that is nil, is appended to dst.
// w must be new, or have been Reset.
func (w *Writer) Begin(sink io.Writer, dst []byte, o *Options) {
	w.Options = *o
	w.Limits = o.Limits.OrDefault()
	w.Limits.Depth = min(w.Limits.Depth, scan.MaxRecursion)
	w.sendTo(sink, dst)
	w.checkOptions()
	if w.Site != nil {
		w.enterSite()
	} else if w.Prolog != "" || w.Charset != "" {
		w.writeProlog()
	}
}

// Finish ends the document. If there is no sink, it returns dst with the document after it.
func (w *Writer) Finish() []byte {
	if w.OK() && w.roots == 0 && !w.Fragment {
		w.Failf(fault.Value, "there is no root element to write (Fragment() allows any number)")
	}
	switch {
	case !w.OK():
		return nil
	case w.sink != nil:
		w.send(true)
		return nil
	case w.transcoder != nil:
		return append(w.Out[:w.start], w.transcode(w.Out[w.start:], true)...)
	}
	return w.Out
}

// Reset makes w as new, but for its buffers. It keeps no pointer to the caller's memory.
func (w *Writer) Reset() {
	if w.sink != nil {
		w.buffer = w.Out
	}
	// Field by field is several times quicker than building a new Writer, which shows in small documents.
	w.Out = nil
	w.progress = progress{}
	w.Options = Options{}
	w.encoding, w.respells, w.failure, w.repeats = nil, false, Failure{}, repeats{}
	w.invented, w.scratch = 0, scan.Recycle(w.scratch)
	w.reset()
	w.tag.reset()
	w.inScope.reset()
	w.wanted.reset()
	w.indents.reset()
}

// emptied recycles a list that holds pointers. Lists are cleared as they shrink, so only the part in use has any.
func emptied[E any](list []E) []E {
	const largest = 1 << 12
	if cap(list) > largest {
		return nil
	}
	clear(list)
	return list[:0]
}

// Checkpoint is a point in the output to go back to.
type Checkpoint struct {
	progress
	out, indents, bindings, attrs int
}

// Depth returns how many elements were open at the checkpoint.
func (c *Checkpoint) Depth() int { return c.depth }

// Save sets c to the present point.
func (w *Writer) Save(c *Checkpoint) {
	w.writeDeclarations()
	c.progress = w.progress
	c.out, c.indents, c.bindings, c.attrs = len(w.Out), len(w.indents.spans), len(w.inScope.list), len(w.tag.attrs)
}

// Undo takes back what was written since c, none of which may have been sent: see Hold.
func (w *Writer) Undo(c *Checkpoint) {
	w.progress = c.progress
	w.Out = w.Out[:c.out]
	w.indents.spans = w.indents.spans[:c.indents]
	w.inScope.truncate(c.bindings)
	w.tag.declarations, w.tag.reserved, w.tag.written = w.tag.declarations[:0], w.tag.reserved[:0], 0
	w.tag.truncate(c.attrs)
}

// Depth returns how many elements are open.
func (w *Writer) Depth() int { return w.depth }
