package x

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/xmlcomb/x/internal/fault"
)

// Every failure is one of these kinds, for [errors.Is], or else a reader's or writer's own error.
var (
	// ErrSyntax is input that is not well-formed XML. Input that ends early is also [io.ErrUnexpectedEOF].
	ErrSyntax = errors.New("not well-formed XML")
	// ErrMissing is a required element, attribute or id that the document lacks.
	ErrMissing = errors.New("something required is missing")
	// ErrUnexpected is content that cannot stand where it does: a repeat, a wrong root, a child inside text.
	ErrUnexpected = errors.New("unexpected content")
	// ErrValue is text that is not a valid value, a failed Check or Convert, or a value that cannot be written.
	ErrValue = errors.New("invalid value")
	// ErrLimit is a document or value beyond one of the [Limits].
	ErrLimit = errors.New("limit exceeded")
	// ErrDefinition is a mistake in the program: a faulty description, option or call.
	ErrDefinition = errors.New("faulty description")
)

// Error is a failure and its place.
type Error struct {
	// File is the path of the file being read or written, if known.
	File string
	// Path leads to the element or attribute: "/people/person[2]/@id". Items of a list have their number.
	Path string
	// Line and Column, in characters, count from 1 to the start of what is wrong.
	// They are 0 where there is no input, as on writing, and where [StreamRange] has not read the lines before.
	Line, Column int
	// Offset is the same place in bytes, from 0.
	Offset int64
	// Err says what is wrong. It wraps the kind of failure and any error behind it.
	Err error
}

// Error returns "file:line:column: path: message", less what is not known.
func (e *Error) Error() string {
	var parts []string
	place := e.File
	if e.Line > 0 {
		place = strings.TrimPrefix(fmt.Sprintf("%s:%d:%d", e.File, e.Line, e.Column), ":")
	} else if e.Offset > 0 {
		place = strings.TrimPrefix(fmt.Sprintf("%s: byte %d", e.File, e.Offset), ": ")
	} else if own, ok := errors.AsType[*fs.PathError](e.Err); ok && own.Path == e.File {
		place = ""
	}
	for _, part := range [...]string{place, e.Path, fmt.Sprint(e.Err)} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, ": ")
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

// problem is the Err of a failure that has a kind.
type problem struct {
	message string
	is      []error
}

func (p *problem) Error() string   { return p.message }
func (p *problem) Unwrap() []error { return p.is }

// public returns the engine's failure, if there is one, as an *Error.
func public(f *fault.Error, file string) error {
	if f == nil {
		return nil
	}
	e := &Error{File: file, Path: f.Path, Line: f.Line, Column: f.Column, Offset: f.Offset, Err: f.Cause}
	if f.Kind == fault.External {
		if located, ok := f.Cause.(*Error); ok && f.Line == 0 { // a wrapped one has more to say
			return located
		}
		return e
	}
	kinds := [...]error{
		fault.Syntax: ErrSyntax, fault.Missing: ErrMissing, fault.Unexpected: ErrUnexpected,
		fault.Value: ErrValue, fault.Limit: ErrLimit, fault.Definition: ErrDefinition,
	}
	p := &problem{f.Message, []error{kinds[f.Kind]}}
	if f.Cause != nil {
		p.is = append(p.is, f.Cause)
	}
	e.Err = p
	return e
}

func joined(failures []*fault.Error, file string) error {
	errs := make([]error, len(failures))
	for i, f := range failures {
		errs[i] = public(f, file)
	}
	return errors.Join(errs...)
}
