package encode

import (
	"errors"
	"fmt"
)

// formlessError refuses a value whose parts are each fine, but for which a sound description has
// no form in XML: two runs of text in a row, or an optional record with nothing in it.
type formlessError struct{ message string }

func (e *formlessError) Error() string { return e.message }

func formless(format string, args ...any) error {
	return &formlessError{fmt.Sprintf(format, args...)}
}

// IsFormless reports whether err says that the value has no form in XML. Other refusals of a
// value made of good parts point to a fault in the description.
func IsFormless(err error) bool {
	_, ok := errors.AsType[*formlessError](err)
	return ok
}
