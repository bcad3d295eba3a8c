// Package peer holds the other parsers that x is measured against, each used
// as well as its API allows.
package peer

import (
	"bytes"
	"io"
	"math"
	"strconv"
	"sync"
	"time"
	"unsafe"

	"github.com/orisano/gosax"

	"github.com/xmlcomb/x/internal/bench/model"
)

// A sax is the layer that a hand-written decoder needs over gosax. It
// allocates only results: buffers are pooled, numbers and times are parsed in
// place, and inner lists are collected in scratch space and copied once. The
// first error sticks and ends every loop.
type sax struct {
	events *gosax.Reader
	err    error

	name       []byte // of the last start tag
	attrs      []byte // its attributes that have not been read
	empty      bool   // it closed itself, and its end has not been reported
	key, value []byte // the last attribute

	text  []byte
	tags  []model.Tag
	refs  []model.NodeRef
	cells []model.Cell
}

// bufferSize keeps the input in the cache, which gosax's default of 2 MiB does not.
const bufferSize = 64 << 10

var saxPool = sync.Pool{New: func() any { return &sax{events: gosax.NewReaderSize(nil, bufferSize)} }}

// withSAX calls read at the root element of r.
func withSAX[T any](r io.Reader, read func(*sax, *T)) (v T, err error) {
	s := saxPool.Get().(*sax)
	defer saxPool.Put(s)
	s.events.Reset(r)
	s.err, s.empty = nil, false
	if s.child() {
		read(s, &v)
	}
	return v, s.err
}

func (s *sax) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// child enters the next child of the current element, or leaves that element
// and returns false.
func (s *sax) child() bool {
	if s.empty {
		s.empty = false
		return false
	}
	for s.err == nil {
		e, err := s.events.Event()
		switch {
		case err != nil:
			s.err = err
		case e.Type() == gosax.EventStart:
			s.name, s.attrs = gosax.Name(e.Bytes)
			s.empty = e.Bytes[len(e.Bytes)-2] == '/'
			return true
		case e.Type() == gosax.EventEnd:
			return false
		case e.Type() == gosax.EventEOF:
			s.err = io.ErrUnexpectedEOF
		}
	}
	return false
}

// skip leaves the current element.
func (s *sax) skip() {
	for s.child() {
		s.skip()
	}
}

// localName returns the current element's name without its prefix.
func (s *sax) localName() []byte { return s.name[bytes.IndexByte(s.name, ':')+1:] }

// attr moves to the current element's next attribute.
func (s *sax) attr() bool {
	if len(s.attrs) == 0 {
		return false
	}
	a, rest, err := gosax.NextAttribute(s.attrs)
	if err != nil {
		s.fail(err)
	}
	if len(a.Value) < len(`""`) {
		return false
	}
	s.key, s.value, s.attrs = a.Key, a.Value[1:len(a.Value)-1], rest
	return true
}

func (s *sax) unescape(b []byte) []byte {
	b, err := gosax.Unescape(b)
	if err != nil {
		s.fail(err)
	}
	return b
}

func (s *sax) attrString() string { return string(s.unescape(s.value)) }

// piece returns the next piece of the current element's text, or leaves the
// element and returns false.
func (s *sax) piece() ([]byte, bool) {
	if s.empty {
		s.empty = false
		return nil, false
	}
	for s.err == nil {
		e, err := s.events.Event()
		switch {
		case err != nil:
			s.err = err
		case e.Type() == gosax.EventText:
			return e.Bytes, true
		case e.Type() == gosax.EventEnd:
			return nil, false
		case e.Type() == gosax.EventCData:
			return e.Bytes, true
		case e.Type() == gosax.EventStart:
			s.empty = e.Bytes[len(e.Bytes)-2] == '/'
			s.skip()
		case e.Type() == gosax.EventEOF:
			s.err = io.ErrUnexpectedEOF
		}
	}
	return nil, false
}

// content returns the characters that a piece stands for.
func (s *sax) content(piece []byte) []byte {
	if piece[0] == '<' {
		return piece[len("<![CDATA[") : len(piece)-len("]]>")]
	}
	return s.unescape(piece)
}

// textString reads the current element as a string, with one copy.
func (s *sax) textString() (text string) {
	for piece, ok := s.piece(); ok; piece, ok = s.piece() {
		if text == "" {
			text = string(s.content(piece))
		} else {
			text += string(s.content(piece))
		}
	}
	return text
}

// textBytes reads the current element for parsing. The next call overwrites the result.
func (s *sax) textBytes() []byte {
	s.text = s.text[:0]
	for piece, ok := s.piece(); ok; piece, ok = s.piece() {
		s.text = append(s.text, s.content(piece)...)
	}
	return bytes.TrimSpace(s.text)
}

func (s *sax) int(b []byte) int { return int(s.int64(b)) }

func (s *sax) int64(b []byte) (n int64) {
	for _, c := range b {
		if c-'0' > 9 || n >= math.MaxInt64/10 {
			n, err := strconv.ParseInt(string(b), 10, 64)
			s.fail(err)
			return n
		}
		n = n*10 + int64(c-'0')
	}
	return n
}

func (s *sax) float(b []byte) float64 {
	// The string does not outlive the call: strconv's errors hold a copy.
	f, err := strconv.ParseFloat(unsafe.String(unsafe.SliceData(b), len(b)), 64)
	s.fail(err)
	return f
}

func (s *sax) time(b []byte) (t time.Time) {
	s.fail(t.UnmarshalText(b))
	return t
}

// take returns a copy of a scratch list, nil if it is empty, and empties it.
func take[T any](scratch *[]T) []T {
	list := append([]T(nil), *scratch...)
	*scratch = (*scratch)[:0]
	return list
}

// grow adds a zero element to a list and returns it, to be filled in place.
func grow[T any](list *[]T) *T {
	var zero T
	*list = append(*list, zero)
	return &(*list)[len(*list)-1]
}
