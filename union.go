package x

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// union is a OneOf of scalars. Its members have one type.
type union []shape.Field

func isUnion(alternatives []shape.Field) bool {
	return len(alternatives) > 1 && !slices.ContainsFunc(alternatives, func(f shape.Field) bool { return f.Node.BaseScalar() == nil })
}

func (u union) node() shape.Node {
	// Each member trims the text, or keeps its white space, as it does by itself.
	s := &shape.Scalar{ParseIn: u.parse, FormatIn: u.format, Verify: u.verify, KeepsSpace: true, Lossy: true, RunsUserCode: true}
	for _, member := range u {
		base := member.Node.BaseScalar()
		s.ReadsEmpty = s.ReadsEmpty || base.ReadsEmpty()
		s.UsesScope = s.UsesScope || base.NeedsScope()
	}
	n := s.For(u[0].Node.Type)
	n.Fields = u
	return n
}

func (u union) verify() error {
	for _, member := range u {
		if member.Node.Has(shape.Kind.MayBeAbsent) {
			return errors.New("a scalar in a OneOf cannot be absent: put Optional, Default or OrZero around the OneOf")
		}
		if base := member.Node.BaseScalar(); base.Kind == shape.Atomic && base.Scalar.Verify != nil {
			if err := base.Scalar.Verify(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (u union) parse(r shape.Reading, dst unsafe.Pointer, text []byte) error {
	var refusals refusals
	for _, member := range u {
		err := r.Scalar(member.Node, dst, text)
		if err == nil {
			return nil
		}
		// A Check refuses a value that is already in place.
		member.Node.Type.Reset(dst)
		refusals = append(refusals, err)
	}
	return shape.Mismatched(refusals)
}

// refusals are what each member of a union says of one text.
type refusals []error

func (all refusals) Error() string {
	reasons := make([]string, len(all))
	for i, err := range all {
		reasons[i] = err.Error()
	}
	return "fits no alternative (" + strings.Join(reasons, "; ") + ")"
}

func (u union) format(w shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
	var refusal, misread error
	for i, member := range u {
		out, err := w.AppendScalar(dst, member.Node, src)
		switch {
		case err != nil:
			refusal = err
		case u[:i].misreads(out[len(dst):], src):
			misread = fmt.Errorf("%s would read back as the value of an earlier alternative", fault.Quote(out[len(dst):]))
		default:
			return out, nil
		}
	}
	if misread != nil {
		return dst, misread
	}
	return dst, refusal
}

// misreads reports whether the first member to take the text makes another value of it than *src.
func (u union) misreads(text []byte, src unsafe.Pointer) bool {
	for _, member := range u {
		t := member.Node.Type
		if back := t.New(); decode.ReadsAs(member.Node, back, text) {
			return !reflect.DeepEqual(t.ValueAt(back).Interface(), t.ValueAt(src).Interface())
		}
	}
	return false
}
