// Package fault is the located error that the internal packages share.
package fault

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Kind says which of the public sentinel errors a failure is.
type Kind uint8

// The kinds of failure. External is a reader's, writer's or source's own error.
const (
	External Kind = iota
	Syntax
	Missing
	Unexpected
	Value
	Limit
	Definition
)

// Position is a place in the input. Line and Column count from 1; all zero means no place.
type Position struct {
	Line, Column int
	Offset       int64
}

// Error is one failure.
type Error struct {
	Position
	Kind    Kind
	Path    string
	Message string
	// advice is the end of Message that Advise has added.
	advice string
	// Cause stays visible to errors.Is. Message already includes its text.
	Cause error
}

// New returns a failure that has no place yet.
func New(kind Kind, format string, args ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

// Wrap returns a failure that is only its cause.
func Wrap(kind Kind, cause error) *Error {
	return &Error{Kind: kind, Message: cause.Error(), Cause: cause}
}

// Advise adds how the description could be changed to take the document, unless remedy is empty.
func (e *Error) Advise(remedy string) *Error {
	if remedy != "" {
		e.advice = " (" + remedy + ")"
		e.Message += e.advice
	}
	return e
}

// DropAdvice takes back what Advise has added.
func (e *Error) DropAdvice() { e.Message = strings.TrimSuffix(e.Message, e.advice) }

func (e *Error) Error() string { return e.Message }

func (e *Error) Unwrap() error { return e.Cause }

const excerptChars = 40

// Cut shortens input for a message.
func Cut[S ~string | ~[]byte](text S) string {
	head := string(text[:min(len(text), (excerptChars+1)*utf8.UTFMax)])
	chars := 0
	for i := range head {
		chars++
		if chars > excerptChars {
			return head[:i] + "…"
		}
	}
	return head
}

// AppendCut appends Cut(text).
func AppendCut(dst, text []byte) []byte {
	if len(text) <= excerptChars {
		return append(dst, text...)
	}
	return append(dst, Cut(text)...)
}

// Quote shortens and quotes input for a message.
func Quote[S ~string | ~[]byte](text S) string { return strconv.Quote(Cut(text)) }

// Step is one element of a path. Index is its number in a list, or 0.
type Step struct {
	Name  string
	Index int
}

// PathEnds is how many steps a very deep path keeps at each end.
const PathEnds = 32

// Path spells the path whose steps are step(0) to step(depth-1).
func Path(depth int, step func(int) Step) string {
	var path []byte
	for i := 0; i < depth; i++ {
		if i == PathEnds && depth > 2*PathEnds {
			path = append(path, "/…"...)
			i = depth - PathEnds
		}
		s := step(i)
		path = AppendStep(path, s.Name, s.Index)
	}
	return string(path)
}

// AppendStep appends one step of a path. index is the element's number in a list, or 0.
func AppendStep[S ~string | ~[]byte](path []byte, name S, index int) []byte {
	path = append(append(path, '/'), name...)
	if index > 0 {
		path = append(strconv.AppendInt(append(path, '['), int64(index), 10), ']')
	}
	return path
}
