package x_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"
	"unicode/utf8"
	"unsafe"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

// checkProperty is rapid.Check with a fixed seed and more checks, unless rapid's flags say otherwise.
func checkProperty(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	given := make(map[string]bool)
	flag.Visit(func(f *flag.Flag) { given[f.Name] = true })
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "300"} {
		if f := flag.Lookup(name); !given[name] {
			defer f.Value.Set(f.Value.String()) //nolint:errcheck // it held that value
			if err := f.Value.Set(value); err != nil {
				t.Fatal(err)
			}
		}
	}
	rapid.Check(t, property)
}

var propertyEquality = cmp.Options{cmp.Exporter(func(reflect.Type) bool { return true }), cmpopts.EquateEmpty(), cmpopts.EquateNaNs()}

// propertyEqual tries the quick ways first, as cmp takes exponential time on deep lists.
func propertyEqual[T any](a, b T) bool {
	return reflect.DeepEqual(a, b) || plainlyEqual(reflect.ValueOf(&a), reflect.ValueOf(&b), map[[2]unsafe.Pointer]bool{}) ||
		cmp.Equal(a, b, propertyEquality)
}

// plainlyEqual is true only where propertyEquality is. met has the pairs of pointers being compared.
func plainlyEqual(a, b reflect.Value, met map[[2]unsafe.Pointer]bool) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	all := func(n int, part func(reflect.Value, int) reflect.Value) bool {
		for i := range n {
			if !plainlyEqual(part(a, i), part(b, i), met) {
				return false
			}
		}
		return true
	}
	switch a.Kind() {
	case reflect.Pointer:
		pair := [2]unsafe.Pointer{a.UnsafePointer(), b.UnsafePointer()}
		if met[pair] {
			return true
		}
		met[pair] = true
		return plainlyEqual(a.Elem(), b.Elem(), met)
	case reflect.Interface:
		return plainlyEqual(a.Elem(), b.Elem(), met)
	case reflect.Struct:
		switch v := a.Interface().(type) {
		case time.Time:
			return v.Equal(b.Interface().(time.Time))
		case x.Node:
			return v.Equal(b.Interface().(x.Node))
		}
		return all(a.NumField(), exposedField)
	case reflect.Slice, reflect.Array:
		return a.Len() == b.Len() && all(a.Len(), reflect.Value.Index)
	case reflect.Map:
		for key, value := range a.Seq2() {
			if !plainlyEqual(value, b.MapIndex(key), met) {
				return false
			}
		}
		return a.Len() == b.Len()
	case reflect.Float32, reflect.Float64:
		return a.Float() == b.Float() || math.IsNaN(a.Float()) && math.IsNaN(b.Float())
	default:
		return a.Equal(b)
	}
}

// exposedField returns a field whose Interface may be taken, even if it is unexported.
func exposedField(v reflect.Value, i int) reflect.Value {
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return reflect.NewAt(v.Type().Field(i).Type, copied.Field(i).Addr().UnsafePointer()).Elem()
}

// specimen is a random description, a value of it, and that value's compact XML.
type specimen[T any] struct {
	drawn[T]
	value T
	doc   []byte
}

func (s specimen[T]) mustRead(t *rapid.T, doc []byte, r io.Reader, opts ...x.Option) {
	got, err := s.Decode(r, opts...)
	if err != nil {
		t.Fatalf("%q: %v", doc, err)
	}
	if !propertyEqual(s.value, got) {
		// The diff has addresses, and rapid shrinks only a failure whose message repeats.
		t.Log(cmp.Diff(s.value, got, propertyEquality))
		t.Fatalf("%q reads back as another value", doc)
	}
}

// drawValue reports false for a description that has no value with a form in XML.
func drawValue[T any](t *rapid.T, d x.Decoder[T]) (v T, ok bool) {
	defer func() {
		if p := recover(); p != nil && !strings.HasPrefix(fmt.Sprint(p), "xtest: cannot draw") {
			panic(p)
		}
	}()
	return xtest.Values(d, drawnOptions...).Draw(t, "value"), true
}

// forSpecimens checks a property of random descriptions and their values. A careless description
// may be faulty or refuse its values, so it also checks that most draws get as far as the property.
func forSpecimens[T any](t *testing.T, descriptions *rapid.Generator[drawn[T]], floor float64, property func(*rapid.T, specimen[T])) {
	t.Helper()
	var drawnCount, compiled, written int
	checkProperty(t, func(t *rapid.T) {
		s := specimen[T]{drawn: descriptions.Draw(t, "description")}
		drawnCount++
		err := s.Err()
		if err != nil {
			if !errors.Is(err, x.ErrDefinition) {
				t.Fatalf("Err() = %v", err)
			}
			return
		}
		compiled++
		var ok bool
		if s.value, ok = drawValue(t, s.Decoder); !ok {
			return
		}
		if s.doc, err = s.Append(nil, s.value); err != nil {
			if !errors.Is(err, x.ErrValue) && !errors.Is(err, x.ErrDefinition) {
				t.Fatalf("Append: %v", err)
			}
			if !s.mayRefuse && errors.Is(err, x.ErrValue) {
				t.Fatalf("Append refuses a value that nothing could mistake: %v", err)
			}
			return
		}
		written++
		property(t, s)
	})
	t.Logf("of %d descriptions, %d compiled and %d wrote their value", drawnCount, compiled, written)
	if drawnCount >= 100 && float64(written) < floor*float64(drawnCount) {
		t.Errorf("fewer than %.0f%% of the draws reached the property", 100*floor)
	}
}

const carefulFloor, carelessFloor = 0.8, 0.6

func forCarefulSpecimens(t *testing.T, property func(*rapid.T, specimen[any])) {
	t.Helper()
	forSpecimens(t, drawnElements(false), carefulFloor, property)
}

func roundTripLaw(t *rapid.T, s specimen[any]) {
	s.mustRead(t, s.doc, bytes.NewReader(s.doc), x.Strict(), x.RejectUnknown())
	indented, err := s.Append(nil, s.value, x.Indent("\t"))
	if err != nil {
		t.Fatalf("indenting: %v", err)
	}
	s.mustRead(t, indented, bytes.NewReader(indented))
	respelled := []byte(xtest.Spellings(s.Decoder, s.value).Draw(t, "spelling"))
	s.mustRead(t, respelled, bytes.NewReader(respelled), x.Strict())
	s.mustRead(t, respelled, iotest.OneByteReader(bytes.NewReader(respelled)), x.RejectUnknown())
}

func TestPropertyRoundTrip(t *testing.T) { forCarefulSpecimens(t, roundTripLaw) }

// writingOptions change how a document is spelled, and never what it says.
var writingOptions = [][]x.Option{
	{{}, x.Charset("US-ASCII"), x.Charset("ISO-8859-1"), x.Charset("UTF-16"), x.Charset("Shift_JIS")},
	{{}, x.Prolog(xml.Header), x.Prolog("\ufeff" + xml.Header), x.Prolog("<!-- c -->")},
	{{}, x.LongEndTags()},
	{{}, x.FlushEach()},
}

func TestPropertyOptionsKeepTheValueOrRefuseIt(t *testing.T) {
	var seen verdicts
	forSpecimens(t, drawnElements(true), carelessFloor, func(t *rapid.T, s specimen[any]) {
		var opts []x.Option
		for _, kind := range writingOptions {
			opts = append(opts, kind[rapid.IntRange(0, len(kind)-1).Draw(t, "option")])
		}
		var doc bytes.Buffer
		err := s.Encode(&doc, s.value, opts...)
		seen.add(err)
		if err == nil {
			s.mustRead(t, doc.Bytes(), &doc, x.Strict())
		} else if !errors.Is(err, x.ErrValue) && !errors.Is(err, x.ErrDefinition) {
			t.Fatal(err)
		}
	})
	seen.needBoth(t)
}

func TestPropertyRoundTripWithClashingNames(t *testing.T) {
	forSpecimens(t, drawnElements(true), carelessFloor, roundTripLaw)
}

// alter empties some parts of the addressable v, and repeats some items of its lists.
func alter(t *rapid.T, v reflect.Value, seen map[uintptr]bool) {
	v = reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
	if v.IsZero() {
		return
	}
	choice := rapid.IntRange(0, 15).Draw(t, "alteration")
	switch kind := v.Kind(); {
	case choice == 2 && kind != reflect.Interface:
		v.SetZero()
	case kind == reflect.Interface:
		held := reflect.New(v.Elem().Type()).Elem()
		held.Set(v.Elem())
		alter(t, held, seen)
		v.Set(held)
	case kind == reflect.Pointer && !seen[v.Pointer()]:
		seen[v.Pointer()] = true
		alter(t, v.Elem(), seen)
	case kind == reflect.Slice && v.Len() > 0 && choice == 3:
		v.Set(reflect.Append(v, v.Index(v.Len()-1)))
	case kind == reflect.Slice || kind == reflect.Array:
		for i := range v.Len() {
			alter(t, v.Index(i), seen)
		}
	case kind == reflect.Struct && v.Type() != reflect.TypeFor[time.Time]() && v.Type() != reflect.TypeFor[netip.Addr]():
		for _, field := range v.Fields() {
			alter(t, field, seen)
		}
	}
}

// xtest draws only what can be written. Altered values try the other half of the law.
func TestPropertyAlteredValueSurvivesOrIsRefused(t *testing.T) {
	var seen verdicts
	forCarefulSpecimens(t, func(t *rapid.T, s specimen[any]) {
		alter(t, reflect.ValueOf(&s.value).Elem(), make(map[uintptr]bool))
		doc, err := s.Append(nil, s.value)
		if seen.add(err); err == nil {
			s.mustRead(t, doc, bytes.NewReader(doc), x.Strict())
		}
	})
	seen.needBoth(t)
}

// propertyTokens lists a document's tokens, with text joined and declarations left out.
func propertyTokens(t *rapid.T, r xml.TokenReader) (tokens []xml.Token) {
	for {
		token, err := r.Token()
		if errors.Is(err, io.EOF) {
			return tokens
		} else if err != nil {
			t.Fatalf("%T: %v", r, err)
		}
		switch own := xml.CopyToken(token).(type) {
		case xml.StartElement:
			own.Attr = slices.DeleteFunc(own.Attr, func(a xml.Attr) bool { return a.Name.Space == "xmlns" || a.Name == xml.Name{Local: "xmlns"} })
			own.Attr = append([]xml.Attr(nil), own.Attr...) // nil if there are none
			tokens = append(tokens, own)
		case xml.CharData:
			if before, ok := tokens[len(tokens)-1].(xml.CharData); ok {
				tokens, own = tokens[:len(tokens)-1], append(before, own...)
			}
			tokens = append(tokens, own)
		default:
			tokens = append(tokens, own)
		}
	}
}

func TestPropertyEncodingXMLFindsTheSameTokens(t *testing.T) {
	forCarefulSpecimens(t, func(t *rapid.T, s specimen[any]) {
		doc, err := s.Append(nil, s.value, x.Indent(rapid.SampledFrom([]string{"", " "}).Draw(t, "indent")))
		if err != nil {
			t.Fatal(err)
		}
		theirs := propertyTokens(t, xml.NewDecoder(bytes.NewReader(doc)))
		ours := propertyTokens(t, x.NewCursor(bytes.NewReader(doc), x.Strict()))
		if !propertyEqual(theirs, ours) {
			t.Fatalf("%q (-encoding/xml +x):\n%s", doc, cmp.Diff(theirs, ours, propertyEquality))
		}
	})
}

// drawDamage returns a compact document with a few changes, most of which leave it well-formed.
func drawDamage(t *rapid.T, doc []byte) string {
	// Each piece is a tag or a run of text.
	pieces := strings.Split(strings.NewReplacer("<", "\x00<", ">", ">\x00").Replace(string(doc)), "\x00")
	for range rapid.IntRange(0, 2).Draw(t, "changes") {
		from := rapid.IntRange(1, len(pieces)-1).Draw(t, "piece")
		to := from + 1
		for depth := 0; to <= len(pieces); to++ {
			if tag := pieces[to-1]; strings.HasPrefix(tag, "</") {
				depth--
			} else if strings.HasPrefix(tag, "<") && !strings.HasPrefix(tag, "<!") && !strings.HasSuffix(tag, "/>") {
				depth++
			}
			if depth <= 0 || to == len(pieces) {
				break
			}
		}
		switch whole := strings.Join(pieces[from:to], ""); rapid.IntRange(0, 4).Draw(t, "change") {
		case 0:
			clear(pieces[from:to])
		case 1:
			pieces[from] = whole + pieces[from]
		case 2:
			pieces[from] = rapid.SampledFrom([]string{"x", "1", " ", "<unknown/>"}).Draw(t, "insert") + pieces[from]
		case 3:
			pieces[from] = strings.Replace(pieces[from], `="`, `="1`, 1)
		default:
			pieces[from] = strings.Replace(pieces[from], `="`, `z="`, 1)
		}
	}
	return strings.Join(pieces, "")
}

// verdicts counts how often damage is accepted, and how often it is refused for more than its syntax.
type verdicts struct{ passed, refused int }

func (v *verdicts) add(err error) {
	if err == nil {
		v.passed++
	} else if !errors.Is(err, x.ErrSyntax) {
		v.refused++
	}
}

func (v *verdicts) needBoth(t *testing.T) {
	t.Helper()
	t.Logf("%d were accepted and %d refused", v.passed, v.refused)
	if total := v.passed + v.refused; total >= 100 && min(v.passed, v.refused) < total/40 {
		t.Error("the damage leaves one side of the property untested")
	}
}

func TestPropertyValidatePassesWhenDecodeDoes(t *testing.T) {
	var seen verdicts
	forCarefulSpecimens(t, func(t *rapid.T, s specimen[any]) {
		doc, opts := drawDamage(t, s.doc), []x.Option{x.RejectUnknown()}[:rapid.IntRange(0, 1).Draw(t, "reject unknown")]
		_, err := s.DecodeString(doc, opts...)
		if invalid := s.Validate(strings.NewReader(doc), opts...); (invalid == nil) != (err == nil) {
			t.Fatalf("%q\nDecode: %v\nValidate: %v", doc, err, invalid)
		}
		seen.add(err)
	})
	seen.needBoth(t)
}

func TestPropertyStreamEqualsMany(t *testing.T) {
	var seen verdicts
	var record x.Decoder[any]
	lists := rapid.Map(drawnElements(false), func(d drawn[any]) drawn[[]any] {
		record = x.Path("list", d.Decoder)
		return drawn[[]any]{x.Path("list", x.Many(d.Decoder)), `Path("list", Many(` + d.source + "))", d.mayRefuse}
	})
	forSpecimens(t, lists, carefulFloor, func(t *rapid.T, s specimen[[]any]) {
		var piped bytes.Buffer
		err := record.EncodeStream(&piped, func(yield func(any, error) bool) {
			slices.Values(s.value)(func(v any) bool { return yield(v, nil) })
		})
		if err != nil || !bytes.Equal(piped.Bytes(), s.doc) {
			t.Fatalf("EncodeStream wrote %q, %v; Encode wrote %q", piped.Bytes(), err, s.doc)
		}

		doc := drawDamage(t, s.doc)
		want, wantErr := s.DecodeString(doc)
		var got []any
		var gotErr error
		for v, err := range record.Stream(strings.NewReader(doc), x.Workers(rapid.IntRange(1, 2).Draw(t, "workers"))) {
			got, gotErr = append(got, v), errors.Join(gotErr, err)
		}
		if (gotErr == nil) != (wantErr == nil) || wantErr == nil && !propertyEqual(want, got) {
			t.Log(cmp.Diff(want, got, propertyEquality))
			t.Fatalf("%q\nMany: %v\nStream: %v", doc, wantErr, gotErr)
		}
		seen.add(wantErr)
	})
	seen.needBoth(t)
}

// nodeAtCursor reads the rest of the current element, whose attributes like names.
func nodeAtCursor(c *x.Cursor, name xml.Name, like x.Node) x.Node {
	n := x.Node{Name: name}
	for _, a := range like.Attrs {
		n.Attrs = append(n.Attrs, xml.Attr{Name: a.Name, Value: c.Attr("{" + a.Name.Space + "}" + a.Name.Local)})
	}
	for child := range like.All("*") {
		n.Children = append(n.Children, x.Node{Text: c.Text()})
		name, _ := c.Peek()
		c.Child("*", func() { n.Children = append(n.Children, nodeAtCursor(c, name, child)) })
	}
	n.Children = append(n.Children, x.Node{Text: c.Text()})
	return n
}

// nodeOfTokens builds the element that the first token starts, and returns the tokens after it.
func nodeOfTokens(tokens []xml.Token) (x.Node, []xml.Token) {
	start := tokens[0].(xml.StartElement)
	n := x.Node{Name: start.Name, Attrs: start.Attr}
	for tokens = tokens[1:]; ; {
		var child x.Node
		switch token := tokens[0].(type) {
		case xml.EndElement:
			return n, tokens[1:]
		case xml.StartElement:
			child, tokens = nodeOfTokens(tokens)
		case xml.CharData:
			child.Text, tokens = string(token), tokens[1:]
		default:
			tokens = tokens[1:]
		}
		n.Children = append(n.Children, child)
	}
}

func TestPropertyCursorSeesWhatTreeSees(t *testing.T) {
	forCarefulSpecimens(t, func(t *rapid.T, s specimen[any]) {
		doc := []byte(xtest.Spellings(s.Decoder, s.value).Draw(t, "spelling"))
		tree, err := x.Child("*", x.Tree).DecodeBytes(doc)
		if err != nil {
			t.Fatalf("%q: %v", doc, err)
		}
		var stepped x.Node
		c := x.NewCursor(bytes.NewReader(doc))
		for name := range c.Children() {
			stepped = nodeAtCursor(c, name, tree)
		}
		if err := c.Close(); err != nil || !stepped.Equal(tree) {
			t.Fatalf("%q: %v\nCursor: %+v\nTree: %+v", doc, err, stepped, tree)
		}
		tokens := propertyTokens(t, x.NewCursor(bytes.NewReader(doc)))
		root := slices.IndexFunc(tokens, func(token xml.Token) bool { _, ok := token.(xml.StartElement); return ok })
		if pulled, _ := nodeOfTokens(tokens[root:]); !pulled.Equal(tree) {
			t.Fatalf("%q\nToken: %+v\nTree: %+v", doc, pulled, tree)
		}
	})
}

// drawCuts returns every offset below end or, if those are many, the last and some others.
func drawCuts(t *rapid.T, end int) []int {
	const most = 48
	if end > most {
		return append(rapid.SliceOfN(rapid.IntRange(0, end-1), most/4, most/4).Draw(t, "cuts"), end-1)
	}
	cuts := make([]int, end)
	for i := range cuts {
		cuts[i] = i
	}
	return cuts
}

func TestPropertyDocumentCutShortIsAnError(t *testing.T) {
	forCarefulSpecimens(t, func(t *rapid.T, s specimen[any]) {
		mode := rapid.SampledFrom([]x.Option{{}, x.Strict(), x.Lenient()}).Draw(t, "mode")
		for _, cut := range drawCuts(t, len(s.doc)) {
			// To Lenient, half a character is Windows-1252, which may be an error of its own.
			_, err := s.DecodeBytes(s.doc[:cut], mode)
			if !errors.Is(err, x.ErrSyntax) || !errors.Is(err, io.ErrUnexpectedEOF) && utf8.Valid(s.doc[:cut]) {
				t.Fatalf("%q: %v", s.doc[:cut], err)
			}
			if s.Validate(bytes.NewReader(s.doc[:cut]), mode) == nil {
				t.Fatalf("%q is valid", s.doc[:cut])
			}
		}
	})
}

var errPropertyDevice = errors.New("the device has failed")

// fullDevice takes so many bytes, and then fails.
type fullDevice struct{ room int }

func (d *fullDevice) Write(p []byte) (int, error) {
	n := min(len(p), d.room)
	if d.room -= n; n < len(p) {
		return n, errPropertyDevice
	}
	return n, nil
}

func TestPropertyFailingDeviceGivesItsOwnError(t *testing.T) {
	forCarefulSpecimens(t, func(t *rapid.T, s specimen[any]) {
		doc := []byte(xtest.Spellings(s.Decoder, s.value).Draw(t, "spelling"))
		for _, cut := range drawCuts(t, len(doc)+1) {
			_, err := s.Decode(io.MultiReader(bytes.NewReader(doc[:cut]), iotest.ErrReader(errPropertyDevice)))
			if !errors.Is(err, errPropertyDevice) || errors.Is(err, x.ErrSyntax) {
				t.Fatalf("a reader that fails after %q: %v", doc[:cut], err)
			}
		}
		failWriting := func(room int, prolog string) {
			if err := s.Encode(&fullDevice{room}, s.value, x.Prolog(prolog)); !errors.Is(err, errPropertyDevice) {
				t.Fatalf("a writer that fails after %d bytes, with %d before %q: %v", room, len(prolog), s.doc, err)
			}
		}
		for _, room := range drawCuts(t, len(s.doc)) {
			failWriting(room, "")
		}
		// A writer first sends at 32 KiB. A long prolog puts that point inside the document.
		padding := max(32<<10-rapid.IntRange(0, len(s.doc)).Draw(t, "first send"), 0)
		failWriting(padding, "<!--"+strings.Repeat("x", padding)+"-->")
	})
}

// The typed round trips draw with rapid alone, so that they do not depend on xtest.

type propertyEntry struct {
	ID     int64
	Title  string
	Note   *string
	Score  float64
	At     time.Time
	Span   time.Duration
	Data   []byte
	Tags   []string
	Counts map[string]uint16
}

var propertyFeed = x.Child("feed", x.Many(x.Child("entry", x.Struct(func(e *propertyEntry) x.Fields {
	return x.Fields{
		x.Attr("id", x.Int64).Into(&e.ID),
		x.Attr("title", x.String).Into(&e.Title),
		x.Optional(x.Child("note", x.String.CDATA())).Into(&e.Note),
		x.Child("score", x.Float64).OrZero().Into(&e.Score),
		x.Child("at", x.DateTime).Into(&e.At),
		x.Child("span", x.Duration).Into(&e.Span),
		x.Child("data", x.Base64).Into(&e.Data),
		x.Path("tags", x.Many(x.Child("tag", x.String))).Into(&e.Tags),
		x.Map("count", x.Attr("of", x.String), x.Integer[uint16]()).Into(&e.Counts),
	}
}))))

func isXMLText(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool {
		return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
	}) && strings.ToValidUTF8(s, "") == s
}

func TestPropertyTypedRoundTrip(t *testing.T) {
	text := rapid.StringOf(rapid.Rune().Filter(func(r rune) bool { return isXMLText(string(r)) }))
	entries := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) propertyEntry {
		return propertyEntry{
			ID: rapid.Int64().Draw(t, "ID"), Title: text.Draw(t, "Title"), Note: rapid.Ptr(text, true).Draw(t, "Note"),
			Score:  rapid.OneOf(rapid.Float64(), rapid.Just(math.NaN())).Draw(t, "Score"),
			At:     time.Unix(rapid.Int64Range(-1e11, 1e12).Draw(t, "seconds"), rapid.Int64Range(0, 1e9).Draw(t, "nanoseconds")),
			Span:   time.Duration(rapid.Int64().Draw(t, "Span")),
			Data:   rapid.SliceOf(rapid.Byte()).Draw(t, "Data"),
			Tags:   rapid.SliceOf(text).Draw(t, "Tags"),
			Counts: rapid.MapOf(text, rapid.Uint16()).Draw(t, "Counts"),
		}
	}), 0, 4)
	checkProperty(t, func(t *rapid.T) {
		s := specimen[[]propertyEntry]{drawn: drawnAs(propertyFeed, "feed"), value: entries.Draw(t, "entries")}
		charset := rapid.SampledFrom([]string{"", "UTF-16", "ISO-8859-1", "Shift_JIS"}).Draw(t, "charset")
		doc, err := s.Append(nil, s.value, x.Charset(charset), x.Indent(rapid.SampledFrom([]string{"", "  "}).Draw(t, "indent")))
		if err != nil {
			t.Fatal(err)
		}
		s.mustRead(t, doc, bytes.NewReader(doc), x.Strict())
	})
}

func TestPropertyTextIsKeptOrRefused(t *testing.T) {
	forms := []x.Decoder[string]{x.Child("a", x.String), x.Child("a", x.String.CDATA()), x.Child("a", x.Attr("b", x.String))}
	texts := rapid.OneOf(rapid.String(), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) }))
	checkProperty(t, func(t *rapid.T) {
		s := specimen[string]{drawn: drawnAs(rapid.SampledFrom(forms).Draw(t, "form"), "text"), value: texts.Draw(t, "text")}
		doc, err := s.Append(nil, s.value)
		if (err == nil) != isXMLText(s.value) || err != nil && !errors.Is(err, x.ErrValue) {
			t.Fatalf("Append(%q): %v", s.value, err)
		}
		if err == nil {
			s.mustRead(t, doc, bytes.NewReader(doc), x.Strict())
		}
	})
}
