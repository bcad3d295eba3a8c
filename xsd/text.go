package xsd

import (
	"encoding"
	"fmt"

	"github.com/xmlcomb/x/internal/fault"
)

// Parse reads one of this package's values from its text in XML Schema. Only T is given:
// xsd.Parse[xsd.Decimal]("99.90").
func Parse[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](text string) (T, error) {
	var v T
	err := P(&v).UnmarshalText([]byte(text))
	return v, err
}

// MustParse is [Parse] for constants: it panics on bad text.
func MustParse[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](text string) T {
	v, err := Parse[T, P](text)
	if err != nil {
		panic(err)
	}
	return v
}

// textual is a pointer to one of this package's values.
type textual interface {
	// parse reads trimmed text, and leaves the value alone on error. The error is a predicate,
	// made to follow the quoted text.
	parse(text []byte) error
	appendText(dst []byte) ([]byte, error)
}

// quoted completes the error of a parse.
func quoted(text []byte, predicate error) error {
	if predicate == nil {
		return nil
	}
	return fmt.Errorf("%s %w", fault.Quote(text), predicate)
}

// stringOf returns the text of v, or why it has none.
func stringOf(v textual) string {
	text, err := v.appendText(nil)
	if err != nil {
		return "<" + err.Error() + ">"
	}
	return string(text)
}
