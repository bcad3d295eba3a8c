package beamio

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/xmlcomb/x"
)

// Description is a description that workers can find by its name; see [Register].
type Description struct{ name string }

// registered is filled while the program starts, and only read afterwards.
var registered = map[string]*format{}

// A format is a registered description with its type hidden, as Beam hides it.
type format struct {
	recordType  reflect.Type
	stream      func(r io.Reader) iter.Seq2[any, error]
	streamRange func(r io.ReaderAt, start, end int64) iter.Seq2[any, error]
	encode      func(record any) ([]byte, error)
	decode      func(document []byte) (any, error)
}

// Register names the description of a file's records, which is what [x.Decoder.Stream] would be
// called on, and the options to read it with. Beam cannot send a description to its workers, so
// each must register it too: call Register for a package's variable, or in an init function.
//
// It also registers T with Beam. If Beam's own coder would lose a part of T, such as an unexported
// field, or cannot encode it, then records travel between workers as XML that d writes.
//
// It panics if the name is taken.
func Register[T any](name string, d x.Decoder[T], opts ...x.Option) Description {
	if registered[name] != nil {
		panic(fmt.Sprintf("beamio: two descriptions are registered as %q", name))
	}
	opts = slices.Clone(opts)
	unpacking := append(slices.Clip(opts), x.Decompress())
	f := &format{
		recordType: reflect.TypeFor[T](),
		stream:     func(r io.Reader) iter.Seq2[any, error] { return boxed(d.Stream(r, unpacking...)) },
		streamRange: func(r io.ReaderAt, start, end int64) iter.Seq2[any, error] {
			return boxed(x.StreamRange(d, r, start, end, opts...))
		},
		encode: func(record any) ([]byte, error) { return d.Append(nil, record.(T), opts...) },
		decode: func(document []byte) (any, error) { return d.DecodeBytes(document, opts...) },
	}
	registerCoder(f)
	registered[name] = f
	return Description{name}
}

func boxed[T any](records iter.Seq2[T, error]) iter.Seq2[any, error] {
	return func(yield func(any, error) bool) {
		records(func(record T, err error) bool { return yield(record, err) })
	}
}

// fault returns what is wrong with the description or its options, which a stream says before it reads.
func (f *format) fault() error {
	for _, err := range f.stream(strings.NewReader("")) {
		if errors.Is(err, x.ErrDefinition) {
			return err
		}
	}
	return nil
}

func formatNamed(name string) (*format, error) {
	f := registered[name]
	if f == nil {
		return nil, fmt.Errorf("beamio: no description is registered as %q (call Register for a package's variable, so that workers call it too)", name)
	}
	return f, nil
}
