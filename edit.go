package x

import (
	"bytes"
	"errors"
	"io"
	"os"
	"unsafe"

	"github.com/xmlcomb/x/internal/edit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/replace"
)

// Edit decodes a document, lets change alter the value, and returns the document with only those
// changes made. All else keeps its bytes: comments, unknown elements and attributes, order,
// prefixes, quotes, white space and the spelling of numbers. What is new follows the document's
// own layout, prefixes, line ends and encoding.
//
// The result decodes to the changed value, and shares no memory with src. If it would not, or if
// unknown content depends on a guess at which item of a list became which, there is an [ErrValue]
// with a position. An error from change is returned as it is. A part that cannot be written is an
// obstacle only if it has changed.
//
// The output is read once more to check it, so the functions of a [Convert], a [Decoder.Check] or
// a [Custom] run more than once. [Indent] applies only where the document shows no layout of its own.
func Edit[T any](d Decoder[T], src []byte, change func(*T) error, opts ...Option) ([]byte, error) {
	return d.d.or((*T)(nil)).edit(src, "", changer(change), opts)
}

// EditFile is [Edit] for a file, which it replaces as [Decoder.EncodeFile] does. If nothing has
// changed, or on any error, the file is left alone. It is an error if something else writes to the
// file before the edit is ready.
func EditFile[T any](d Decoder[T], path string, change func(*T) error, opts ...Option) error {
	return d.d.or((*T)(nil)).editFile(path, changer(change), opts)
}

func changer[T any](change func(*T) error) func(unsafe.Pointer) error {
	if change == nil {
		return nil
	}
	return func(value unsafe.Pointer) error { return change((*T)(value)) }
}

func (d *description) edit(src []byte, file string, change func(unsafe.Pointer) error, opts []Option) ([]byte, error) {
	p, failure := d.plan(false)
	if failure == nil && change == nil {
		failure = fault.New(fault.Definition, "Edit is given a nil function")
	}
	if failure != nil {
		return nil, public(failure, "")
	}
	c := configure(opts)
	draft, failure := edit.Read(&d.node, p, src, &edit.Options{Read: c.read, Write: c.write, SameTree: sameTree})
	if failure != nil {
		return nil, public(failure, file)
	}
	err := change(draft.Value)
	if err != nil {
		return nil, err
	}
	out, failure := draft.Write()
	return out, public(failure, file)
}

func sameTree(a, b unsafe.Pointer) bool { return (*Node)(a).Equal(*(*Node)(b)) }

var errOvertaken = errors.New("the file has been written to since it was read")

func (d *description) editFile(path string, change func(unsafe.Pointer) error, opts []Option) error {
	err := d.err()
	if err != nil {
		return err
	}
	src, err := os.ReadFile(path)
	if err != nil {
		return &Error{File: path, Err: err}
	}
	out, err := d.edit(src, path, change, opts)
	if err != nil || bytes.Equal(out, src) {
		return err
	}
	var failure error
	err = replace.File(path, func(w io.Writer) bool {
		failure = checkUnchanged(path, src)
		if failure == nil {
			_, failure = w.Write(out)
		}
		return failure == nil
	})
	if err == nil && failure == nil {
		return nil
	}
	return &Error{File: path, Err: errors.Join(failure, err)}
}

func checkUnchanged(path string, content []byte) error {
	now, err := os.ReadFile(path)
	if err == nil && !bytes.Equal(now, content) {
		return errOvertaken
	}
	return err
}
