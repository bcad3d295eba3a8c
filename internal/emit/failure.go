package emit

import (
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// Failure is an error whose path is still being gathered.
type Failure struct {
	Err *fault.Error
	// trail is the path, innermost first; it grows as the calls return.
	trail []fault.Step
}

// OK reports whether there has been no error.
func (w *Writer) OK() bool { return w.failure.Err == nil }

// Err returns the first error.
func (w *Writer) Err() *fault.Error {
	f := &w.failure
	if f.Err != nil && len(f.trail) > 0 {
		f.Err.Path = fault.Path(len(f.trail), func(i int) fault.Step { return f.trail[len(f.trail)-1-i] })
	}
	return f.Err
}

// Fail stops the writer with err, unless it has stopped already.
func (w *Writer) Fail(err *fault.Error) {
	if w.OK() {
		w.failure.Err = err
	}
}

// Failf is Fail with a new error. It returns false.
func (w *Writer) Failf(kind fault.Kind, format string, args ...any) bool {
	w.Fail(fault.New(kind, format, args...))
	return false
}

// FailValue is Fail with an error about a value, if there is one.
func (w *Writer) FailValue(err error) bool {
	if err != nil {
		w.Fail(fault.Wrap(fault.Value, err))
	}
	return w.OK()
}

// FailedIn adds an element or attribute to the path of the error. index is its number in a list, or 0.
func (w *Writer) FailedIn(name string, index int) {
	w.failure.trail = append(w.failure.trail, fault.Step{Name: name, Index: index})
}

// Failure returns the error so far.
func (w *Writer) Failure() Failure { return w.failure }

// SetFailure replaces the error. The zero Failure lets the writer go on after an Undo.
func (w *Writer) SetFailure(f Failure) { w.failure = f }

// HasPath reports whether FailedIn has been called for the error.
func (f Failure) HasPath() bool { return len(f.trail) > 0 }

// TooDeep fails because of the limit on depth. It returns false.
func (w *Writer) TooDeep() bool {
	const what = "the value is nested more than %d deep; if it has a cycle, Ref can write it"
	if w.Limits.Depth == scan.MaxRecursion {
		return w.Failf(fault.Limit, what+" (no limit allows more)", w.Limits.Depth)
	}
	w.Fail(scan.LimitError("Depth", int64(w.Limits.Depth), what))
	return false
}
