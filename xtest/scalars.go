package xtest

import (
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode"
	"unsafe"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// textRule narrows the text of a scalar.
type textRule struct {
	// isWord is set in a List, whose items cannot be empty or hold white space.
	isWord bool
	only   *string
	not    []string
}

var (
	fragments = rapid.OneOf(
		rapid.SampledFrom([]string{"a", "b", "Z", "0", "7", "word", "MixedCase"}),
		rapid.SampledFrom([]string{" ", "\n", "\t", "\r", "\r\n", "  "}),
		rapid.SampledFrom([]string{
			"&", "<", ">", `"`, "'", "]]>", "]", "]]", "&amp;", "&#13;", "<![CDATA[", "<!--", "-->", "--", "<?", "?>", "</a>", "p:a", "${a}",
		}),
		rapid.SampledFrom([]string{"é", "\u0085", "\u00a0", "\u2028", "\ufeff", "\ufffd", "\ud7ff", "\ue000", "\x7f", "語", "😀", "\U0010ffff"}),
		rapid.Map(rapid.Rune(), func(r rune) string {
			if !scan.IsChar(r) {
				r = unicode.ReplacementChar
			}
			return string(r)
		}),
		// Long runs reach the code that takes many bytes at a time.
		rapid.Map(rapid.IntRange(1, 70), func(n int) string { return strings.Repeat("x", n) }),
	)
	texts = rapid.Map(rapid.SliceOfN(fragments, 0, 6), func(parts []string) string { return strings.Join(parts, "") })

	oddFloats = rapid.SampledFrom([]float64{
		0, math.Copysign(0, -1), math.NaN(), math.Inf(1), math.Inf(-1), 0.1, 1e21, 1e-7,
		math.MaxFloat64, math.SmallestNonzeroFloat64, math.MaxFloat32, math.SmallestNonzeroFloat32,
	})
	floats = rapid.OneOf(rapid.Float64(), oddFloats, rapid.Float64Range(-1000, 1000))
	blobs  = rapid.SliceOfN(rapid.Byte(), 0, 80)

	zones = rapid.SampledFrom([]*time.Location{
		time.UTC, time.FixedZone("", 3600), time.FixedZone("EST", -5*3600), time.FixedZone("", 5*3600+45*60),
		time.FixedZone("", -60), time.FixedZone("", 14*3600), time.FixedZone("", -12*3600), time.FixedZone("LMT", 19*60+32),
	})
	seconds = rapid.OneOf(
		rapid.Int64Range(0, 3e9),
		rapid.Int64Range(yearStart(1), yearStart(10000)-1),
		rapid.SampledFrom([]int64{yearStart(1), yearStart(10000) - 1, -1, yearStart(2000) + 59*24*3600, 1 << 31}),
	)
	nanoseconds = rapid.OneOf(rapid.Just[int64](0), rapid.Int64Range(0, 999_999_999))
	spaces      = rapid.SampledFrom([]string{"", "urn:xtest:a", "urn:xtest:b?c&d"})
)

func yearStart(year int) int64 { return time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC).Unix() }

func isSpace(r rune) bool { return r <= ' ' && lexical.IsSpace(byte(r)) }

var errTakenText = errors.New("a List or a When gives it another meaning")

func (d *drawing) scalar(n *shape.Node, dst unsafe.Pointer, at setting) presence {
	if n.Kind == shape.List {
		at.text = textRule{isWord: true}
		return presence{visible: d.fromUser(n, dst, at) || d.list(n, dst, at).visible, isText: true}
	}
	if at.text.only != nil && parse(n, dst, *at.text.only) {
		return presence{visible: true, isText: true}
	}
	return d.retry(n, dst, at, "its text cannot be written", func(at setting) (presence, error) {
		text, err := d.atom(n, dst, at)
		if err == nil && slices.Contains(at.text.not, text) {
			err = errTakenText
		}
		// The list drops an item that is not visible.
		return presence{visible: text != "" && (!at.text.isWord || !strings.ContainsFunc(text, isSpace)), isText: true}, err
	})
}

// atom draws an Atomic, and returns its text as settle does.
func (d *drawing) atom(n *shape.Node, dst unsafe.Pointer, at setting) (string, error) {
	member := n
	switch s := n.Scalar; {
	case d.fromUser(n, dst, at):
	case s.Sample != nil:
		sample := s.Sample(func(count int) int { return pick(at.t, count, at.label) })
		if err := s.Parse(dst, []byte(sample)); err != nil {
			return "", fmt.Errorf("%q %w", sample, err)
		}
		text, err := s.Format(nil, dst)
		return string(text), err
	case n.Fields != nil:
		members := writable(n)
		member = members[pick(at.t, len(members), at.label)]
		d.draw(member, dst, at)
	default:
		d.plainScalar(n, dst, at)
	}
	if n.Fields == nil {
		return settle(n, dst)
	}
	// A union refuses a value whose text an earlier member would read as another.
	text, err := encode.AppendDetachedText(nil, n, dst)
	if err != nil && member.BaseScalar().NeedsScope() {
		// It may only lack an element on which to declare a prefix.
		return "name", nil
	}
	return string(text), err
}

func (d *drawing) plainScalar(n *shape.Node, dst unsafe.Pointer, at setting) {
	t, label, v := at.t, at.label, n.Type.ValueAt(dst)
	unused := 64 - 8*min(n.Type.Size, 8)
	switch s := n.Scalar; {
	case s.Words != nil:
		parse(n, dst, rapid.SampledFrom(s.Words).Draw(t, label))
	case v.Kind() == reflect.String:
		text := texts.Draw(t, label)
		if at.text.isWord {
			text = strings.Join(strings.FieldsFunc(text, isSpace), "")
		}
		v.SetString(text)
	case v.Kind() == reflect.Bool:
		v.SetBool(rapid.Bool().Draw(t, label))
	case v.CanInt():
		low, high := int64(math.MinInt64)>>unused, int64(math.MaxInt64)>>unused
		v.SetInt(rapid.OneOf(rapid.Int64Range(low, high), rapid.Int64Range(-100, 100), rapid.SampledFrom([]int64{0, low, high})).Draw(t, label))
	case v.CanUint():
		high := uint64(math.MaxUint64) >> unused
		v.SetUint(rapid.OneOf(rapid.Uint64Max(high), rapid.Uint64Max(100), rapid.SampledFrom([]uint64{0, high})).Draw(t, label))
	case v.CanFloat():
		v.SetFloat(floats.Draw(t, label))
	case v.Kind() == reflect.Slice:
		v.SetBytes(blobs.Draw(t, label))
	case n.Is(shape.QName):
		name := d.freeName(at)
		if name.Space == "" {
			name.Space = at.space
		}
		*(*xml.Name)(dst) = name
	default:
		*(*time.Time)(dst) = time.Unix(seconds.Draw(t, label), nanoseconds.Draw(t, label)).In(zones.Draw(t, label))
	}
}

// settle drops from a value what its scalar is made to lose, and returns its text.
// That of a time or a name only stands in for the real one, which is never empty either.
func settle(n *shape.Node, dst unsafe.Pointer) (string, error) {
	v := n.Type.ValueAt(dst)
	s := n.Scalar
	switch s.Form {
	case shape.Trimmed:
		v.SetString(strings.TrimFunc(v.String(), isSpace))
	case shape.Collapsed:
		v.SetString(strings.Join(strings.FieldsFunc(v.String(), isSpace), " "))
	case shape.DateTime, shape.QName:
		return n.Type.Reflect.Name(), nil
	default:
	}
	switch {
	case s.Format != nil:
	case s.Form == shape.Other:
		// Its Written writes it.
		return n.Type.Reflect.String(), nil
	case v.Kind() == reflect.String:
		return v.String(), nil
	case v.CanInt():
		return fmt.Sprint(v.Int()), nil
	case v.CanUint():
		return fmt.Sprint(v.Uint()), nil
	case v.CanFloat():
		return fmt.Sprint(v.Float()), nil
	default:
		return fmt.Sprint(v.Bool()), nil
	}
	text, err := s.Format(nil, dst)
	if n.Type.Reflect != timeType {
		// A user's MarshalText that fails is for Encode to report.
		return string(text), nil
	}
	if err == nil && s.Words == nil {
		// Only the layout knows its precision.
		err = s.Parse(dst, lexical.Trim(text))
	}
	return string(text), err
}

// parse reads the text into dst, and reports whether it could.
func parse(n *shape.Node, dst unsafe.Pointer, text string) bool {
	var err error
	switch v := n.Type.ValueAt(dst); {
	case n.Is(shape.Other):
		err = decode.DetachedText(n, dst, []byte(text))
	case v.Kind() == reflect.String:
		v.SetString(text)
	default:
		_, err = fmt.Sscan(text, v.Addr().Interface())
	}
	return err == nil
}
