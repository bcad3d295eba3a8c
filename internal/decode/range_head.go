package decode

import (
	"bytes"
	"io"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// head is a file up to the first child of the element that holds the records.
type head struct {
	file    io.ReaderAt
	options *scan.Options
	list    *plan.Part
	// scanner stands detached at the end of the head. It is nil if the file has no such child. The
	// document then belongs to the range that holds size or, if it has the wrong root, to every range.
	scanner   *scan.Scanner
	wrongRoot bool
	// size is the head's length in the file, and consumed that of its UTF-8.
	size, consumed     int64
	surroundings, path string
	// tagOpen is '<' in the file's encoding.
	tagOpen []byte
}

// readHead reads the head of a file, or says why the file cannot be read or split.
func readHead(file io.ReaderAt, p *plan.Program, o *Options, scanning *scan.Options) (*head, *fault.Error) {
	top := &p.Root.Bodies()[0].Scope
	list, onlyElements := streamedList(top)
	switch {
	case p.HasRefs:
		return nil, cannotSplit("the description has a Ref, which may name any record")
	case list == nil || !onlyElements || len(p.Root.Bodies()) > 1:
		return nil, cannotSplit("a record of this description is not always one element")
	}
	reader := &headReader{file: file}
	h := &head{file: file, options: scanning, list: list}
	m := newMachine(scan.New(reader, scanning), o)
	if !h.seekEnd(m, top) {
		failure := m.failure()
		m.release()
		if format := compression(reader.first); format != "" {
			return nil, cannotSplit("it is " + format + " data, which only the Decompress() option reads")
		}
		return h, failure
	}

	// The machine has served. The scanner stays, to be forked for trials.
	s := m.s
	h.size = s.ElementPosition().Offset
	if s.InEntity() {
		return nil, cannotSplit("its first record comes from an entity")
	}
	s.Unread()
	h.consumed, h.surroundings, h.path = s.Consumed(), s.Surroundings(), s.Path()
	s.Detach()
	m.s = scan.NewString("", scanning)
	m.release()

	encoding := s.Encoding()
	if encoding == nil {
		encoding = charset.UTF8
	}
	if encoding.Stateful() {
		return nil, cannotSplit("what a byte of " + encoding.Name() + " means depends on the bytes before it")
	}
	h.tagOpen, _ = encoding.NewEncoder().Append(nil, []byte("<"), true) // every encoding has it
	found := make([]byte, len(h.tagOpen))
	if _, err := io.ReadFull(io.NewSectionReader(file, h.size, int64(len(found))), found); err != nil {
		return nil, readFailure(err, h.size)
	}
	if !bytes.Equal(found, h.tagOpen) {
		return nil, cannotSplit("its head spells a character of " + encoding.Name() + " in an unusual way, so that offsets are not exact")
	}
	h.scanner = s
	return h, nil
}

// streamedList returns the list whose items a scope or its wrappers take, and whether they take nothing else.
func streamedList(sc *plan.Scope) (list *plan.Part, only bool) {
	only = !sc.ReadsText()
	claims := sc.Children.All
	if sc.Deep != nil && sc.Deep != sc {
		claims = append(claims[:len(claims):len(claims)], sc.Deep.Children.All...)
	}
	for _, c := range claims {
		inner, innerOnly := c.Part, c.Part != nil && c.Part.Sink
		if c.Part == nil {
			inner, innerOnly = streamedList(c.Wrapper)
		}
		if inner != nil {
			list = inner
		}
		only = only && innerOnly
	}
	return list, only
}

// seekEnd follows the wrappers from the document's scope to the start tag that ends the head,
// and reports whether there is one.
func (h *head) seekEnd(m *machine, top *plan.Scope) bool {
	s, scopes := m.s, []*plan.Scope{top}
	for {
		kind := s.NextTag()
		if kind == scan.Failed || s.Depth() == 0 {
			return false
		}
		if kind == scan.End {
			s.Pop()
			scopes = scopes[:len(scopes)-1]
			continue
		}
		sc := scopes[len(scopes)-1]
		claim := m.route(new(frame), &sc.Children)
		if claim == nil && sc.Deep != nil {
			claim = m.route(new(frame), &sc.Deep.Children)
		}
		isRecord, isRoot := claim != nil && claim.Part != nil, s.Depth() == 1 && !s.Fragment
		switch {
		case isRecord && isRoot:
			h.size = s.ElementPosition().Offset
			return false
		case isRecord:
			return true
		case claim != nil:
			scopes = append(scopes, claim.Wrapper)
		case sc.Deep != nil:
			scopes = append(scopes, sc.Deep)
		case isRoot:
			h.wrongRoot = true
			return false
		case takesRecords(sc):
			// The first record may be far off, as the first way of a map is.
			return true
		default:
			m.leave()
		}
	}
}

func takesRecords(sc *plan.Scope) bool {
	for _, c := range sc.Children.All {
		if c.Part != nil {
			return true
		}
	}
	return false
}

// headReader reads a file from its start, little at first, since most heads are short.
type headReader struct {
	file  io.ReaderAt
	next  int64
	first []byte
}

func (r *headReader) Read(p []byte) (int, error) {
	const firstRead = 2 << 10
	n, err := readAt(r.file, p[:min(int64(len(p)), max(r.next, firstRead))], r.next)
	if r.next == 0 {
		r.first = bytes.Clone(p[:min(n, magicLen)])
	}
	r.next += int64(n)
	return n, err
}

// magicLen is how many bytes compression looks at.
const magicLen = 3

// compression returns "gzip" or "bzip2" if an input with these first bytes is such, and otherwise "".
func compression(first []byte) string {
	switch {
	case bytes.HasPrefix(first, []byte("\x1f\x8b")):
		return "gzip"
	case bytes.HasPrefix(first, []byte("BZh")):
		return "bzip2"
	}
	return ""
}
