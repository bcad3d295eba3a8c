package xsd

import (
	"math"
	"strconv"
	"unsafe"

	"github.com/xmlcomb/x/internal/pattern"
	"github.com/xmlcomb/x/internal/shape"
)

// rules are the facets of a datatype and of all its bases, ready to be checked. The errors that they
// return are made once, since the members of a union refuse texts all the time.
type rules struct {
	*primitive
	// err is what is wrong with the type itself.
	err error
	// allowsAll is whether there is nothing to check.
	allowsAll bool

	minLength, maxLength        int
	totalDigits, fractionDigits int
	bounds                      []bound
	// A text must be in each of choices, and match each of patterns.
	choices  []*choice
	patterns []textRule
	ifEmpty  *string
	fixed    *fixedText
}

// A fixedText is a fixed value as the schema spells it, and as it would otherwise be written.
// Some validators compare an element's fixed value as text.
type fixedText struct{ text, usual string }

const unlimited = math.MaxInt

// A bound allows the values on one side of it, and perhaps itself.
type bound struct {
	text      string
	value     unsafe.Pointer
	side      order
	inclusive bool
	err       error
}

// A choice is an enumeration or a fixed value.
type choice struct {
	texts []string
	// spelled has the texts, which spares most values the making of a key.
	spelled, keys map[string]struct{}
	err           error
}

// A textRule is the patterns of one step of derivation.
type textRule struct {
	*pattern.Pattern
	alternatives []string
	isBuiltin    bool
	err          error
}

// check returns a shape.Mismatch if a facet refuses a value or its text. A string needs no value.
func (r *rules) check(in shape.Reading, value unsafe.Pointer, text []byte) error {
	if len(r.patterns) > 0 {
		if err := r.checkRead(in, text); err != nil {
			return err
		}
	}
	return r.checkValue(in, value, text)
}

// checkRead is checkText for a text that is being read.
func (r *rules) checkRead(in shape.Reading, text []byte) error {
	if _, isDetached := in.(detached); isDetached && r.usesScope {
		return nil // the text has "{uri}" where a document has a prefix
	}
	switch {
	case r.isList:
		text = collapse.apply(text)
	case r.isUnion:
		text = r.memberFor(in, text).normalized(in, text)
	}
	return r.checkText(text)
}

func (r *rules) checkText(text []byte) error {
	for i := range r.patterns {
		ok, err := r.patterns[i].Match(text)
		if err != nil {
			return shape.Mismatched(err)
		}
		if !ok {
			return r.patterns[i].err
		}
	}
	return nil
}

func (r *rules) checkValue(in shape.Reading, value unsafe.Pointer, text []byte) error {
	// A character has one to four bytes, which settles the length of most strings without counting.
	surelyFits := r.parse == nil && len(text) <= r.maxLength && (len(text)+3)/4 >= r.minLength
	if !surelyFits && (r.minLength > 0 || r.maxLength < unlimited) {
		if err := r.checkLength(r.length(value, text)); err != nil {
			return err
		}
	}
	// No number has more digits than its text has bytes, unless a Convert has made it.
	if len(text) > min(r.totalDigits, r.fractionDigits) || r.runsUserCode && r.precision != nil {
		if err := r.checkDigits(r.precision(value)); err != nil {
			return err
		}
	}
	for i := range r.bounds {
		b := &r.bounds[i]
		if side := r.compare(value, b.value); side != b.side && (side != equal || !b.inclusive) {
			return b.err
		}
	}
	for _, c := range r.choices {
		if _, ok := c.spelled[string(text)]; ok {
			continue
		}
		if _, ok := c.keys[r.key(in, value, text)]; !ok {
			return c.err
		}
	}
	return nil
}

func (r *rules) checkLength(n int) error {
	switch {
	case r.minLength <= n && n <= r.maxLength:
		return nil
	case r.minLength == r.maxLength:
		return mismatch("has %s, and must have %d", counted(n, r.unit), r.minLength)
	case n < r.minLength:
		return mismatch("has %s, and must have at least %d", counted(n, r.unit), r.minLength)
	}
	return mismatch("has %s, and may have at most %d", counted(n, r.unit), r.maxLength)
}

func (r *rules) checkDigits(total, fraction int) error {
	switch {
	case fraction > r.fractionDigits:
		return mismatch("has %s after the point, and may have at most %d", counted(fraction, "digit"), r.fractionDigits)
	case total > r.totalDigits:
		return mismatch("has %s, and may have at most %d", counted(total, "digit"), r.totalDigits)
	}
	return nil
}

func counted(n int, unit string) string {
	if n != 1 {
		unit += "s"
	}
	return strconv.Itoa(n) + " " + unit
}
