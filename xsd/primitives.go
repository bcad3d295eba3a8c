package xsd

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"slices"
	"strconv"
	"unicode/utf8"
	"unsafe"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

const (
	decimalFamily = "decimal"
	qNameFamily   = "QName"
)

func stringPrimitive(family string) *primitive {
	return &primitive{
		name: "a string", family: family, typ: shape.TypeOf[string](), unit: "character", sample: sampleString,
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return append(dst, *(*string)(src)...), nil
		},
		key:    func(_ shape.Reading, _ unsafe.Pointer, text []byte) string { return string(text) },
		length: func(_ unsafe.Pointer, text []byte) int { return utf8.RuneCount(text) },
	}
}

// keyedByText gives p the key of a type that writes equal values alike.
func keyedByText(p *primitive) *primitive {
	format := p.format
	p.key = func(_ shape.Reading, value unsafe.Pointer, _ []byte) string {
		text, _ := format(detached{}, nil, value)
		return string(text)
	}
	return p
}

var errBoolean = mismatch("is not true, false, 1 or 0")

func booleanPrimitive() *primitive {
	return keyedByText(&primitive{
		name: "a boolean", family: "boolean", typ: shape.TypeOf[bool](), spellings: booleanSpellings,
		parse: func(_ shape.Reading, dst unsafe.Pointer, text []byte) error {
			switch string(text) {
			case "true", "1":
				*(*bool)(dst) = true
			case "false", "0":
				*(*bool)(dst) = false
			default:
				return errBoolean
			}
			return nil
		},
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return strconv.AppendBool(dst, *(*bool)(src)), nil
		},
		sample: func(s *sampler, _ *rules) string { return s.oneOf("false", "true", "0", "1") },
	})
}

func calendarPrimitive(f *form, t *shape.Type, at func(unsafe.Pointer) calendar) *primitive {
	return &primitive{
		name: "a " + f.name, family: f.name, typ: t, spellings: f.spellings, sample: f.sample,
		parse: func(_ shape.Reading, dst unsafe.Pointer, text []byte) error {
			return shape.Mismatched(at(dst).parse(text))
		},
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return f.append(dst, at(src).get())
		},
		key: func(_ shape.Reading, value unsafe.Pointer, _ []byte) string {
			d := at(value).get()
			return f.start(d).UTC().String() + d.fraction.significant() + strconv.FormatBool(d.Zone != nil)
		},
		compare: func(a, b unsafe.Pointer) order { return f.compare(at(a).get(), at(b).get()) },
	}
}

func durationPrimitive() *primitive {
	return &primitive{
		name: "a duration", family: "duration", typ: shape.TypeOf[Duration](), spellings: durationSpellings, sample: sampleDuration,
		parse: func(_ shape.Reading, dst unsafe.Pointer, text []byte) error {
			return shape.Mismatched((*Duration)(dst).parse(text))
		},
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return (*Duration)(src).appendText(dst)
		},
		key:     func(_ shape.Reading, value unsafe.Pointer, _ []byte) string { return (*Duration)(value).key() },
		compare: func(a, b unsafe.Pointer) order { return (*Duration)(a).compare((*Duration)(b)) },
	}
}

func binaryPrimitive(family string, decode func([]byte) ([]byte, error), encode func(dst, data []byte) []byte, spellings func(string) string) *primitive {
	return keyedByText(&primitive{
		name: "binary data", family: family, typ: shape.TypeOf[[]byte](), unit: "byte", spellings: spellings,
		parse: func(_ shape.Reading, dst unsafe.Pointer, text []byte) error {
			data, err := decode(text)
			if err == nil {
				*(*[]byte)(dst) = data
			}
			return shape.Mismatched(err)
		},
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return encode(dst, *(*[]byte)(src)), nil
		},
		length: func(value unsafe.Pointer, _ []byte) int { return len(*(*[]byte)(value)) },
		sample: func(s *sampler, of *rules) string { return string(encode(nil, s.bytes(of))) },
	})
}

var (
	errBase64    = errors.New("is not base64 with its padding")
	strictBase64 = base64.StdEncoding.Strict()
)

// parseBase64 takes collapsed text. Unlike x.Base64 it needs the padding, and zeros in the bits before it.
func parseBase64(text []byte) ([]byte, error) {
	if bytes.IndexByte(text, ' ') >= 0 {
		text = slices.DeleteFunc(bytes.Clone(text), lexical.IsSpace)
	}
	data, err := strictBase64.AppendDecode(nil, text)
	if err != nil {
		return nil, errBase64
	}
	return data, nil
}

var errName = mismatch("is not a qualified name")

// qNamePrimitive leaves prefixes to the engines. Away from a document, a name is "{uri}local".
func qNamePrimitive() *primitive {
	return keyedByText(&primitive{
		name: "a qualified name", family: qNameFamily, typ: shape.TypeOf[xml.Name](), usesScope: true, sample: sampleName,
		parse: func(r shape.Reading, dst unsafe.Pointer, text []byte) error {
			if _, isDetached := r.(detached); !isDetached {
				return r.Scalar(shape.Of(x.QName), dst, text)
			}
			name := xml.Name{Local: string(text)}
			if end := bytes.LastIndexByte(text, '}'); end > 0 && text[0] == '{' {
				name = xml.Name{Space: string(text[1:end]), Local: string(text[end+1:])}
			}
			if !scan.IsLocalName(name.Local) {
				return errName
			}
			*(*xml.Name)(dst) = name
			return nil
		},
		format: func(w shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			if _, isDetached := w.(detached); !isDetached {
				return w.AppendScalar(dst, shape.Of(x.QName), src)
			}
			name := (*xml.Name)(src)
			if name.Space != "" {
				dst = append(dst, "{"+name.Space+"}"...)
			}
			return append(dst, name.Local...), nil
		},
	})
}
