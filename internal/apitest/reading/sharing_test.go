package reading_test

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/xmlcomb/x"
)

func TestScalarsOfOneTypeKeepTheirOwnPlans(t *testing.T) {
	for range 2 {
		reads(t, x.Child("d", x.Duration), `<d>PT90S</d>`, 90*time.Second)
		refusal(t, x.Child("d", x.Duration), `<d>90</d>`, x.ErrValue, `"90"`)
		reads(t, x.Child("d", x.Auto[time.Duration]()), `<d>1m30s</d>`, 90*time.Second)

		reads(t, x.Child("d", x.Time("01/02")), `<d>03/04</d>`, time.Date(0, 3, 4, 0, 0, 0, 0, time.UTC))
		reads(t, x.Child("d", x.Time("02/01")), `<d>03/04</d>`, time.Date(0, 4, 3, 0, 0, 0, 0, time.UTC))

		reads(t, x.Child("d", x.String), `<d> a  b </d>`, " a  b ")
		reads(t, x.Child("d", x.Trimmed), `<d> a  b </d>`, "a  b")
		reads(t, x.Child("d", x.Hex), `<d>abcd</d>`, []byte{0xab, 0xcd})
		reads(t, x.Child("d", x.Base64), `<d>abcd</d>`, []byte{0x69, 0xb7, 0x1d})

		reads(t, x.Child("d", x.Attr("k", x.Enum(map[string]int{"": 1})).Default(2)), `<d k=""/>`, 1)
		reads(t, x.Child("d", x.Attr("k", x.Enum(map[string]int{"a": 1})).Default(2)), `<d k=""/>`, 2)
		reads(t, x.Child("d", x.Attr("a-b", x.Int).Style(nil, x.Camel)), `<d aB="1" a_b="2"/>`, 1)
		reads(t, x.Child("d", x.Attr("a-b", x.Int).Style(nil, x.Snake)), `<d aB="1" a_b="2"/>`, 2)
	}
}

// numbered is read by a description in which every function and value gives the same number.
type numbered struct {
	Converted, Defaulted, Named, Text, Merged, Absent, Wrapped int
	Items, Words                                               []int
	Entries                                                    map[int]int
	Maybe                                                      *int
}

const numberedDoc = `<r c="0" e="n" w="n n"><t>0</t><g>0</g><i>0</i><i/><m k="n">0</m><p>0</p><w><v>0</v></w></r>`

func numberedBy(n int) x.Decoder[numbered] {
	add := func(v int) (int, error) { return v + n, nil } //nolint:unparam // it is a Convert
	is := func(v int) error {
		if v != n {
			return fmt.Errorf("the Check of %d is given %d", n, v)
		}
		return nil
	}
	scalar, word := x.Convert(x.Int, add, nil).Check(is), x.Enum(map[string]int{"n": n})
	merged := x.Convert(both(x.Child("g", x.Int), x.Attr("z", x.Int).Default(n)), func(p pair[int, int]) (int, error) { return add(p.A + p.B - n) }, nil)
	return x.Child("r", x.Struct(func(v *numbered) x.Fields {
		return x.Fields{
			x.Attr("c", scalar).Into(&v.Converted),
			x.Attr("d", x.Int).Default(n).Check(is).Into(&v.Defaulted),
			x.Attr("e", word).Into(&v.Named),
			x.Attr("w", x.List(word)).Into(&v.Words),
			x.Convert(x.Child("t", x.Int), add, nil).Into(&v.Text),
			merged.Check(is).Into(&v.Merged),
			x.Path("none", x.Int.Default(n)).Into(&v.Absent),
			x.Path("w", x.Child("v", scalar)).Into(&v.Wrapped),
			x.Many(x.Child("i", scalar.Default(n))).Into(&v.Items),
			x.Map("m", x.Attr("k", word), scalar).Into(&v.Entries),
			x.Optional(x.Child("p", scalar)).Into(&v.Maybe),
		}
	})).Check(func(v numbered) error { return is(v.Named) })
}

func wantNumbered(n int) numbered {
	return numbered{n, n, n, n, n, n, n, []int{n, n}, []int{n, n}, map[int]int{n: n}, &n}
}

func TestInlineDescriptionsKeepTheirOwnFunctionsAndValues(t *testing.T) {
	var running sync.WaitGroup
	for worker := range 4 {
		running.Go(func() {
			earlier := numberedBy(-1)
			for i := range 100 {
				n := 1000*worker + i + 1
				d := numberedBy(n)
				into := numbered{Defaulted: n}
				got, err := d.DecodeString(numberedDoc)
				again, _ := earlier.DecodeString(numberedDoc)
				if err != nil || !reflect.DeepEqual(got, wantNumbered(n)) || !reflect.DeepEqual(again, wantNumbered(-1)) {
					t.Errorf("%d: got %+v, %v, and then %+v", n, got, err, again)
				}
				if err := d.Validate(strings.NewReader(numberedDoc)); err != nil {
					t.Errorf("Validate: %v", err)
				}
				if d.DecodeInto(strings.NewReader(numberedDoc), &into) != nil || into.Converted != n {
					t.Errorf("%d: DecodeInto gives %+v", n, into)
				}
			}
		})
	}
	running.Wait()
}

func TestInlineDescriptionsNestInEachOthersCallbacks(t *testing.T) {
	plus := func(n int) x.Decoder[int] {
		return x.Convert(x.Int, func(v int) (int, error) { return v + n, nil }, func(v int) (int, error) { return v - n, nil })
	}
	byHand := x.Custom(func(c *x.Cursor) int { return x.Child("v", plus(100)).Default(-1).Read(c) }, nil)
	nested := x.Convert(x.String, func(s string) (int, error) { return x.Child("n", plus(1000)).DecodeString("<n>" + s + "</n>") }, nil)
	for n := range 3 {
		d := x.Child("r", both(x.Child("h", byHand), both(x.Child("n", nested), x.Child("p", plus(n)))))
		reads(t, d, `<r><h><v>1</v></h><n>1</n><p>1</p></r>`, pair[int, pair[int, int]]{101, pair[int, int]{1001, 1 + n}})

		// A description that has been read by a shared plan still writes and streams by its own.
		single := x.Child("p", plus(n))
		reads(t, single, `<p>1</p>`, 1+n)
		if out, err := single.Append(nil, 9); string(out) != "<p>"+strconv.Itoa(9-n)+"</p>" {
			t.Errorf("wrote %s, %v", out, err)
		}
		for v, err := range single.Stream(strings.NewReader(`<p>1</p>`)) {
			if v != 1+n || err != nil {
				t.Errorf("streamed %d, %v", v, err)
			}
		}
	}
}

func TestUnknownNamesTeachOtherDescriptionsNothing(t *testing.T) {
	doc := "<r>" + strings.Repeat("<unknown/><a>1</a>", 1000) + "</r>"
	reads(t, x.Child("r", x.Child("a", x.Int).First()), doc, 1)
	reads(t, x.Child("r", x.Many(x.Child("b", x.String))), doc, nil)
}
