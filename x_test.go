package x_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x"
)

// rowReader and rowWriter make a reader and a writer of functions.
type (
	rowReader func([]byte) (int, error)
	rowWriter func([]byte) (int, error)
)

func (r rowReader) Read(p []byte) (int, error)  { return r(p) }
func (w rowWriter) Write(p []byte) (int, error) { return w(p) }

// rowRepeated reads as head, count copies of body, and tail, without holding them.
func rowRepeated(head, body string, count int, tail string) io.Reader {
	readers := []io.Reader{strings.NewReader(head)}
	for range count {
		readers = append(readers, strings.NewReader(body))
	}
	return io.MultiReader(append(readers, strings.NewReader(tail))...)
}

func rowLiveHeap() int64 {
	// The second collection empties the pools.
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// rowBrief is an error's kind and path.
func rowBrief(err error) string {
	located, ok := errors.AsType[*x.Error](err)
	if !ok {
		return fmt.Sprintf("%T", err)
	}
	for i, kind := range rowKinds {
		if errors.Is(err, kind) {
			return [...]string{"syntax", "missing", "unexpected", "value", "limit", "definition"}[i] + " " + located.Path
		}
	}
	return located.Err.Error()
}

func TestRunChecksToTheEnd(t *testing.T) {
	rowReads(t, rowText, "<r>a</r>\n<!-- c --><?pi?> ", "a")
	for _, doc := range []string{``, `<r/>x`, `<r/><r/>`, `<r/><!--`, `<r/></r>`, `<r>`} {
		_, err := rowDecode(t, rowText, doc)
		_ = rowKind(t, err, x.ErrSyntax)
	}
	_, err := rowText.Decode(io.MultiReader(strings.NewReader(`<r/>`), iotest.ErrReader(errRowOwn)))
	_ = rowKind(t, err, errRowOwn)
}

func TestRunDecodeFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "in.xml")
	_, err := rowText.DecodeFile(path)
	rowEqual(t, rowKind(t, err, fs.ErrNotExist).File, path)
	if err := os.WriteFile(path, []byte("\n<r>a</r>"), 0o600); err != nil {
		t.Fatal(err)
	}
	text, err := rowText.DecodeFile(path)
	rowEqual(t, rowOf(text, err), rowOf[string, error]("a", nil))
	_, err = x.Child("r", x.Int).DecodeFile(path)
	rowEqual(t, rowKind(t, err, x.ErrValue).Error(), path+`:2:1: /r: "a" is not an integer`)
}

// rowMerges checks that doc turns fresh() into want, and that it changes nothing if it ends badly.
func rowMerges[T any](t *testing.T, d x.Decoder[T], fresh func() T, doc string, want T) {
	t.Helper()
	defer rowSurvive(t)
	for _, r := range rowReaders(doc) {
		v := fresh()
		if err := d.DecodeInto(r, &v); err != nil {
			t.Errorf("%s: %v", doc, err)
		}
		rowEqual(t, v, want)
	}
	v := fresh()
	_ = rowKind(t, d.DecodeInto(strings.NewReader(doc+"junk"), &v), x.ErrSyntax)
	rowEqual(t, v, fresh())
}

func TestRunDecodeInto(t *testing.T) {
	ann := func() rowPerson { return rowPerson{1, "Ann", new(30), []string{"a", "b"}} }
	rowMerges(t, rowPersonChild, ann, `<person id="2"><name/></person>`, rowPerson{2, "", new(30), []string{"a", "b"}})
	rowMerges(t, rowPersonChild, ann, `<person id="2"><name/><age/></person>`, rowPerson{2, "", new(30), []string{"a", "b"}})
	rowMerges(t, rowPersonChild, ann, `<person id="2"><tag>c</tag><name/><age>0</age></person>`, rowPerson{2, "", new(0), []string{"c"}})
	rowMerges(t, rowPeople, func() []rowPerson { return []rowPerson{ann(), ann()} }, `<people><person id="2"><name/></person></people>`, []rowPerson{{ID: 2}})
	rowMerges(t, x.Child("r", x.Optional(rowPersonChild)), func() *rowPerson { return new(ann()) },
		`<r><person id="2"><name/></person></r>`, &rowPerson{2, "", new(30), []string{"a", "b"}})

	pair := func() rowPair[int, int] { return rowOf(1, 2) }
	rowMerges(t, rowRoot(rowA.Default(7), x.Attr("b", x.Int).OrZero()), pair, `<r/>`, pair())
	rowMerges(t, rowRoot(rowA.Default(7), x.Attr("b", x.Int).OrZero()), pair, `<r b="0"><a>0</a></r>`, rowOf(0, 0))
	rowMerges(t, rowRoot(x.Path("p", rowA.OrZero()), x.Int.Default(7)), pair, `<r><p/></r>`, pair())
	rowMerges(t, x.Child("r", rowStruct(rowA, rowB).OrZero()), pair, `<r/>`, pair())
	rowMerges(t, x.Child("r", rowSequence(rowA.OrZero(), rowB)), pair, `<r><b>3</b></r>`, rowOf(1, 3))
	rowMerges(t, x.Child("r", x.Optional(rowStruct(rowA.OrZero(), rowB))), func() *rowPair[int, int] { return new(pair()) }, `<r><b>3</b></r>`, new(rowOf(1, 3)))
	rowMerges(t, x.Child("r", rowA), func() int { return 1 }, `<r><a>2</a></r>`, 2)
	rowMerges(t, x.Child("r", x.Nillable(rowA)), func() *int { return new(1) }, `<r><a `+rowXSI+` xsi:nil="true"/></r>`, nil)
	rowMerges(t, x.Child("r", x.Struct(func(p *rowPair[int, int]) x.Fields { return x.Fields{rowA.Into(&p.A)} })), pair, `<r><a>3</a></r>`, rowOf(3, 2))

	list := func() []int { return []int{1, 2} }
	rowMerges(t, x.Path("r/p", x.Many(rowA)), list, `<r><p><a>3</a></p><p><a>4</a></p></r>`, []int{3, 4})
	rowMerges(t, x.Child("r", x.Sized("n", x.Many(rowA))), list, `<r n="0"/>`, nil)
	rowMerges(t, x.Child("r", x.List(x.Int)), list, `<r>3</r>`, []int{3})
	entries, table := x.Child("r", x.Map("*", x.Name, x.Int)), func() map[string]int { return map[string]int{"a": 1, "b": 2} }
	rowMerges(t, entries, table, `<r><a>3</a></r>`, map[string]int{"a": 3})
	rowMerges(t, entries, table, `<r/>`, table())

	v := ann()
	_ = rowKind(t, rowPersonChild.DecodeInto(strings.NewReader(`<person id="2"><age>1</age><tag>c</tag></person>`), &v), x.ErrMissing)
	rowEqual(t, v, ann())
	_ = rowKind(t, rowText.DecodeInto(strings.NewReader(`<r/>`), nil), x.ErrDefinition)
}

// rowStreams checks what a stream yields: each value as printed, each error by rowBrief.
func rowStreams[T any](t *testing.T, d x.Decoder[T], doc string, want []string, opts ...x.Option) {
	t.Helper()
	defer rowSurvive(t)
	for _, r := range rowReaders(doc) {
		var got []string
		for v, err := range d.Stream(r, opts...) {
			if err != nil {
				got = append(got, rowBrief(err))
			} else {
				got = append(got, fmt.Sprint(v))
			}
		}
		rowEqual(t, got, want)
	}
}

func TestRunStream(t *testing.T) {
	type yields = []string
	d := x.Path("r", rowA)
	rowStreams(t, d, `<r/>`, nil)
	rowStreams(t, d, `<r><a>1</a><z><a>9</a></z><a>2</a></r>`, yields{"1", "2"})
	rowStreams(t, rowA, `<a>1</a>`, yields{"1"})
	rowStreams(t, rowA, `<a>1</a> <a>2</a>`, yields{"1", "2"}, x.Fragment())
	rowStreams(t, x.Path("r/p", rowA), `<r><p><a>1</a></p><p/><p><a>2</a></p></r>`, yields{"1", "2"})
	rowStreams(t, x.Path("r/a", x.Int), `<r><a>1</a><a>2</a></r>`, yields{"1", "2"})
	rowStreams(t, x.Descendant("a", x.Int), `<r><a>1</a><z><a>2</a></z></r>`, yields{"1", "2"})
	rowStreams(t, x.Path("r", x.OneOf(rowA, rowB)), `<r><b>1</b><a>2</a></r>`, yields{"1", "2"})
	rowStreams(t, x.Path("r", x.OneOf(rowA, x.Int)), `<r>1<a>2</a>3</r>`, yields{"1", "2", "3"})
	rowStreams(t, x.Path("r", rowSequence(rowA, rowB)), `<r><a>1</a><b>2</b><a>3</a><a>5</a><b>6</b><a>7</a></r>`,
		yields{"{1 2}", "missing /r", "{5 6}", "missing /r"})

	rowStreams(t, d, `<r><a>x</a><a>2</a><a>3<z/></a><a>4</a></r>`, yields{"value /r/a[1]", "2", "unexpected /r/a[3]/z", "4"})
	rowStreams(t, x.Path("r", rowA.Check(rowPositive)), `<r><a>0</a><a>2</a></r>`, yields{"value /r/a[1]", "2"})
	rowStreams(t, x.Path("r", rowPersonChild), `<r><person id="x"><age>y</age><tag>t</tag></person><person id="2"/><person id="3"><name>n</name></person></r>`,
		yields{"value /r/person[1]/@id", "missing /r/person[2]", "{3 n <nil> []}"})
	rowStreams(t, d, `<r><a k="">1</a><z/><a>2</a></r>`, yields{"unexpected /r/a[1]/@k", "unexpected /r/z", "2"}, x.RejectUnknown())
	rowStreams(t, d, `<q><a>1</a></q>`, yields{"unexpected /q"})
	rowStreams(t, d, `<r><a>1</a><a>&</a><a>3</a></r>`, yields{"1", "syntax /r/a[2]"})
	rowStreams(t, d, `<r><a>1</a>`, yields{"1", "syntax /r"})
	rowStreams(t, d, `<r><a>1</a></r>junk`, yields{"1", "syntax "})
	rowStreams(t, d, `<r><a>1</a><z><z/></z><a>2</a></r>`, yields{"1", "limit /r/z"}, x.Limit(x.Limits{Depth: 2}))

	var got []string
	for v, err := range d.Stream(io.MultiReader(strings.NewReader(`<r><a>1</a>`), iotest.ErrReader(errRowOwn))) {
		got = append(got, fmt.Sprint(v, errors.Is(err, errRowOwn)))
	}
	rowEqual(t, got, yields{"1 false", "0 true"})

	var kept []rowPerson
	for p, err := range x.Path("r", rowPersonChild).Stream(strings.NewReader(
		`<r><person id="1"><name>a</name><age>1</age><tag>a</tag></person><person id="2"><name>b</name><age>2</age><tag>b</tag></person><person/></r>`)) {
		kept = append(kept, p)
		if err != nil || p.ID == 2 {
			break
		}
	}
	rowEqual(t, kept, []rowPerson{{1, "a", new(1), []string{"a"}}, {2, "b", new(2), []string{"b"}}})
}

// rowPrompt checks that each record is yielded before the reader is asked for the next piece.
func rowPrompt[T any](t *testing.T, d x.Decoder[T], head string, records []string, opts ...x.Option) {
	t.Helper()
	for _, slow := range []func(io.Reader) io.Reader{iotest.OneByteReader, func(r io.Reader) io.Reader { return r }} {
		sent, yielded, rest := 0, 0, head+records[0]
		r := rowReader(func(p []byte) (int, error) {
			if rest == "" {
				sent++
				if sent >= len(records) || yielded < sent {
					return 0, errRowOwn
				}
				rest = records[sent]
			}
			n := copy(p, rest)
			rest = rest[n:]
			return n, nil
		})
		for _, err := range d.Stream(slow(r), opts...) {
			if errors.Is(err, errRowOwn) {
				t.Errorf("read on after %q, which had not been yielded", head+strings.Join(records[:sent], ""))
				continue
			}
			yielded++
			if yielded == len(records) {
				break
			}
		}
	}
}

func TestRunStreamYieldsAtTheEndTag(t *testing.T) {
	records := []string{`<a>1</a>`, "\r\n<a>x</a>", `<a/>`, `<!-- c --><a k="é">&#50;</a >`, `<a><![CDATA[3]]></a>`}
	for _, head := range []string{`<r>`, "\ufeff<r>", `<?xml version="1.0"?><r>`, `<?xml version="1.0" encoding="latin1"?><r>`, `<!DOCTYPE r [<!ENTITY e "e">]><r>`} {
		rowPrompt(t, x.Path("r", rowA), head, records)
		rowPrompt(t, x.Path("r", x.Child("a", x.Tree)), head, records, x.Lenient())
		rowPrompt(t, x.Descendant("a", x.Ignore), head, records, x.Strict())
	}
	rowPrompt(t, x.Path("r", rowA), `<r>`, records, x.Workers(2))
	rowPrompt(t, x.Child("a", x.Ignore), "", []string{`<a/>`, `<a/>`}, x.Fragment())
	rowPrompt(t, x.Path("r", rowSequence(rowA, rowB)), `<r>`, []string{`<a>1</a><b>2</b>`, `<a>1</a><b>2</b>`})
	rowPrompt(t, x.Path("r", x.Child("a", x.Custom((*x.Cursor).Text, nil))), `<r>`, records)
}

// rowFinds checks Validate's findings, by rowBrief.
func rowFinds[T any](t *testing.T, d x.Decoder[T], doc string, want []string, opts ...x.Option) {
	t.Helper()
	defer rowSurvive(t)
	var got []string
	if joined, ok := d.Validate(strings.NewReader(doc), opts...).(interface{ Unwrap() []error }); ok { //nolint:errorlint // as errors.Join makes it
		for _, err := range joined.Unwrap() {
			got = append(got, rowBrief(err))
		}
	}
	rowEqual(t, got, want)
}

func TestRunValidate(t *testing.T) {
	type found = []string
	rowFinds(t, rowPeople, `<people><person id="x" z=""><age>y</age><age>1</age></person><person><name>a<b/></name></person><z/></people>`, found{
		"value /people/person[1]/@id", "unexpected /people/person[1]/@z", "value /people/person[1]/age", "unexpected /people/person[1]/age",
		"missing /people/person[1]", "unexpected /people/person[2]/name/b", "missing /people/person[2]", "unexpected /people/z",
	}, x.RejectUnknown())
	rowFinds(t, rowPersonChild, `<person/>`, found{"missing /person", "missing /person"})
	rowFinds(t, rowPersonChild, `<other/>`, found{"unexpected /other"})
	rowFinds(t, rowPersonChild, `<person id="x"><name>&</name><age>x</age></person>`, found{"value /person/@id", "syntax /person/name"})
	rowFinds(t, x.Child("r", x.Many(rowA.Check(rowPositive))), `<r><a>0</a><a>x</a><a>1</a><a>-1</a></r>`, found{"value /r/a[1]", "value /r/a[2]", "value /r/a[4]"})
	rowFinds(t, x.Child("r", x.Map("e", x.Attr("k", x.Int), x.Int)), `<r><e k="1">1</e><e k="1">1</e><e k="2">x</e></r>`, found{"unexpected /r/e[2]", "value /r/e[3]"})
	rowFinds(t, x.Child("r", x.Many(x.Child("n", rowGraph))), `<r><n ref="1"/><n ref="2"/></r>`, found{"missing /r/n[1]/@ref", "missing /r/n[2]/@ref"})
	// A rule never sees a value that is only partly read.
	rowFinds(t, x.Child("r", x.Many(rowA)).Check(func([]int) error { return errRowOwn }), `<r><a>x</a></r>`, found{"value /r/a[1]"})

	var capped found
	for i := range 100 {
		capped = append(capped, fmt.Sprintf("value /r/a[%d]", i+1))
	}
	rowFinds(t, x.Child("r", x.Many(rowA)), "<r>"+strings.Repeat("<a/>", 150)+"</r>", capped)

	var checked []rowPerson
	rule := rowPeople.Check(func(all []rowPerson) error { checked = all; return nil })
	rowFinds(t, rule, `<people><person id="1"><name>n</name><tag>t</tag></person></people>`, nil)
	rowEqual(t, checked, []rowPerson{{1, "n", nil, []string{"t"}}})
}

func TestRunInConstantMemory(t *testing.T) {
	const record, batch, batches = `<person id="1"><name>Somebody or other</name><tag>t</tag></person>`, 1000, 50
	records := x.Path("people", rowPersonChild)
	for name, run := range map[string]func(io.Reader) error{
		"Validate": func(r io.Reader) error { return rowPeople.Validate(r) },
		"pipe":     func(r io.Reader) error { return records.EncodeStream(io.Discard, records.Stream(r)) },
		"Each": func(r io.Reader) error {
			c := x.NewCursor(r)
			c.Child("people", func() {
				for range rowPersonChild.Each(c) {
				}
			})
			return c.Close()
		},
	} {
		before, grown := rowLiveHeap(), int64(0)
		measure := rowReader(func([]byte) (int, error) { grown = rowLiveHeap() - before; return 0, io.EOF })
		err := run(io.MultiReader(rowRepeated("<people>", strings.Repeat(record, batch), batches, ""), measure, strings.NewReader("</people>")))
		if err != nil || grown > 1<<20 {
			t.Errorf("%s holds %d bytes after %d records: %v", name, grown, batch*batches, err)
		}
	}
}

func TestRunEncode(t *testing.T) {
	people := []rowPerson{{1, " a\n", nil, []string{""}}}
	rowWrites(t, rowPeople, people, "<people>\n\t<person id=\"1\">\n\t\t<name> a\n</name>\n\t\t<tag/>\n\t</person>\n</people>", x.Indent("\t"))
	rowWrites(t, rowPeople, nil, `<people/>`, x.Indent("\t"), x.Option{}, x.Workers(2), x.Strict())
	rowWrites(t, rowPeople, nil, xml.Header+`<people/>`, x.Prolog(xml.Header))
	rowWrites(t, rowPeople, nil, `<!DOCTYPE people><!-- c --><people/>`, x.Prolog(`<!DOCTYPE people><!-- c -->`))
	rowWrites(t, rowRoot(rowA, x.String), rowOf(1, "t"), `<r><a>1</a>t</r>`, x.Indent("\t"))
	rowUnwritable(t, rowPeople, people, x.ErrValue, x.Indent("x"))
	for _, prolog := range []string{`<a>`, `<a/>`, `text`, `<!--`, `<?xml?>`} {
		rowUnwritable(t, rowPeople, nil, x.ErrValue, x.Prolog(prolog))
	}

	rowSpells(t, x.Many(rowA), `<a>1</a><a>2</a>`, []int{1, 2}, x.Fragment())
	rowSpells(t, x.Many(rowA), ``, nil, x.Fragment())
	rowLawful(t, x.Many(rowA), []int{1, 2})
	rowLawful(t, x.Many(rowA), nil)
	rowLawful(t, x.Optional(rowA), nil)
	rowLawful(t, x.Int, 1)
	rowLawful(t, x.Attr("k", x.Int), 1)
	rowLawful(t, rowPersonInside, people[0])

	out, err := rowText.Append([]byte("kept"), "\x00")
	rowEqual(t, string(out), "kept")
	_ = rowKind(t, err, x.ErrValue)
	for _, size := range []int{1, 1 << 20} {
		text := strings.Repeat("a", size)
		_ = rowKind(t, rowText.Encode(rowWriter(func([]byte) (int, error) { return 0, errRowOwn }), text), errRowOwn)
		_ = rowKind(t, rowText.Encode(rowWriter(func(p []byte) (int, error) { return len(p) - 1, nil }), text), io.ErrShortWrite)
	}
}

func TestRunEncodeCharset(t *testing.T) {
	d, v := rowRoot(x.Attr("k", x.String), x.String), rowOf("é😀", "€Ж\u0080")
	for _, label := range []string{"UTF-8", "UTF-16", "UTF-16BE", "UTF-32", "ISO-8859-1", "US-ASCII", "windows-1252", "KOI8-R", "Shift_JIS", "GB2312", "ISO-2022-JP"} {
		for _, d := range []x.Decoder[rowPair[string, string]]{d, d.CDATA()} {
			out, err := d.Append(nil, v, x.Charset(label))
			if err != nil {
				t.Errorf("%s: %v", label, err)
			}
			rowOnlyReads(t, d, string(out), v)
			rowOnlyReads(t, d, string(out), v, x.Strict())
		}
	}
	for _, opt := range []x.Option{x.Charset("ISO-8859-1"), x.Prolog(`<?xml version="1.0" encoding="ISO-8859-1"?>`)} {
		out, err := rowText.Append(nil, "é€", opt)
		if text := string(out); err != nil || !strings.HasPrefix(text, `<?xml version="1.0" encoding="ISO-8859-1"?>`) || !strings.Contains(text, "<r>\xe9&#") {
			t.Errorf("wrote %q, %v", out, err)
		}
	}
	rowUnwritable(t, x.Child("Ж", x.Int), 1, x.ErrValue, x.Charset("ISO-8859-1"))
	rowMentions(t, rowUnwritable(t, rowText, "", x.ErrDefinition, x.Charset("no-such-set")), "no-such-set")
}

func TestRunEncodeFile(t *testing.T) {
	dir := t.TempDir()
	path, d := filepath.Join(dir, "out.xml"), x.Child("r", x.Many(x.Child("a", x.String)))
	holds := func(want string) {
		t.Helper()
		content, err := os.ReadFile(path)
		entries, dirErr := os.ReadDir(dir)
		if err := errors.Join(err, dirErr); err != nil || string(content) != want || len(entries) != 1 {
			t.Errorf("the file holds %.80q among %v: %v", content, entries, err)
		}
	}
	rowEqual(t, d.EncodeFile(path, []string{"old"}), nil)
	holds(`<r><a>old</a></r>`)
	rowEqual(t, os.Chmod(path, 0o640), nil)
	failure := rowKind(t, d.EncodeFile(path, append(slices.Repeat([]string{"long"}, 50000), "\x00")), x.ErrValue)
	rowEqual(t, failure.File, path)
	holds(`<r><a>old</a></r>`)

	watcher := d.Check(func([]string) error {
		during, err := os.ReadFile(path)
		rowEqual(t, string(during), `<r><a>old</a></r>`)
		return err
	})
	rowEqual(t, watcher.EncodeFile(path, nil), nil)
	holds(`<r/>`)
	if info, err := os.Stat(path); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o640 {
		t.Errorf("the permissions changed: %v, %v", info, err)
	}
	_ = rowKind(t, d.EncodeFile(filepath.Join(dir, "absent", "out.xml"), nil), fs.ErrNotExist)
}

func TestRunEncodeStream(t *testing.T) {
	d := x.Path("r/p", rowA)
	for doc, opt := range map[string]x.Option{
		`<r><p><a>1</a><a>2</a></p></r>`: {}, `<r/>`: {}, "<r>\n <p>\n  <a>1</a>\n </p>\n</r>": x.Indent(" "),
	} {
		var out strings.Builder
		rowEqual(t, d.EncodeStream(&out, d.Stream(strings.NewReader(doc)), opt), nil)
		rowEqual(t, out.String(), doc)
	}
	var out strings.Builder
	rowEqual(t, x.Path("r", x.Child("p:a", x.Int)).Namespace("p", "urn:p").EncodeStream(&out, rowRecords(1, 2)), nil)
	rowEqual(t, out.String(), `<r xmlns:p="urn:p"><p:a>1</p:a><p:a>2</p:a></r>`)

	out.Reset()
	failure := rowKind(t, d.EncodeStream(&out, d.Stream(strings.NewReader(`<r><p><a>1</a><a>x</a></p></r>`))), x.ErrValue)
	rowEqual(t, failure.Column, 15)
	rowEqual(t, strings.Contains(out.String(), "</r>"), false)
	_ = rowKind(t, d.EncodeStream(io.Discard, func(yield func(int, error) bool) { yield(0, errRowOwn) }), errRowOwn)
	rowEqual(t, rowKind(t, d.Check(rowPositive).EncodeStream(io.Discard, rowRecords(1, 0, 1)), errRowOwn).Path, "/r/p/a[2]")

	const plenty = 1_000_000
	drawn := 0
	err := d.EncodeStream(rowWriter(func([]byte) (int, error) { return 0, errRowOwn }), func(yield func(int, error) bool) {
		for drawn < plenty && yield(1, nil) {
			drawn++
		}
	})
	_ = rowKind(t, err, errRowOwn)
	if drawn == plenty {
		t.Error("a failed writer does not stop the records")
	}
}

func TestRunUnknown(t *testing.T) {
	const doc = `<people xmlns="urn:d" xmlns:p="urn:p" ` + rowXSI + ` xsi:schemaLocation="a b" v="1">
		<person id="1" p:id="2"><name lang="en">n</name><job at="z"><deep/></job></person> stray <!-- c --></people>`
	var paths []string
	report := x.OnUnknown(func(path string) { paths = append(paths, path) })
	all, err := rowPeople.DecodeString(doc, report)
	rowEqual(t, rowOf(all, err), rowOf[[]rowPerson, error]([]rowPerson{{ID: 1, Name: "n"}}, nil))
	rowEqual(t, paths, []string{"/people/@v", "/people/person[1]/@p:id", "/people/person[1]/name/@lang", "/people/person[1]/job", "/people/text()"})

	d := x.Path("r/p", rowA)
	rowReads(t, d, `<r xmlns:q="urn:q"> <p `+rowXSI+` xsi:type="T"><!-- c --><?pi?> <a xsi:nil="false" xmlns="">1</a></p></r>`, 1, x.RejectUnknown())
	for doc, path := range map[string]string{
		`<r k=""><p><a>1</a></p></r>`: "/r/@k", `<r><p k=""><a>1</a></p></r>`: "/r/p/@k", `<r><p><a k="">1</a></p></r>`: "/r/p/a/@k",
		`<r><z/><p><a>1</a></p></r>`: "/r/z", `<r><p><a>1</a><z/></p></r>`: "/r/p/z", `<r><p><a>1</a>text</p></r>`: "/r/p",
	} {
		rowEqual(t, rowRefuses(t, d, doc, x.ErrUnexpected, x.RejectUnknown()).Path, path)
	}
}

func TestRunExpand(t *testing.T) {
	variables := map[string]string{"a": "1", "again": "${a}", "markup": "<b>&amp;", "none": "", "a.b-c": "2"}
	expand := x.Expand(func(name string) (string, bool) { v, ok := variables[name]; return v, ok })
	for text, want := range map[string]string{
		"${a}": "1", "<![CDATA[${]]>a<!-- -->}": "1", "x${a}${none}${a.b-c}y": "x12y", "${again}": "${a}", "${markup}": "<b>&amp;",
		"${unknown}${a}": "${unknown}1", "$a ${a": "$a ${a", "$${a}": "$1", "${${a}}": "${1}", "${}": "${}",
	} {
		doc := "<r>" + text + "</r>"
		rowOnlyReads(t, rowText, doc, want, expand)
		rowOnlyReads(t, x.Child("r", x.InnerText), doc, want, expand)
		rowOnlyReads(t, x.Child("r", x.Many(x.OneOf(x.String, rowText))), doc, []string{want}, expand)
		rowOnlyReads(t, x.Child("r", x.Tree), doc, x.Node{Name: xml.Name{Local: "r"}, Text: want}, expand)
		rowOnlyReads(t, x.Child("r", x.Custom((*x.Cursor).Text, nil)), doc, want, expand)
		rowOnlyReads(t, x.Child("r", x.Custom(rowReadAllText, nil)), doc, want, expand)
		if !strings.Contains(text, "<") {
			rowOnlyReads(t, x.Child("r", x.Attr("k", x.String)), `<r k="`+text+`"/>`, want, expand)
		}
	}
	rowOnlyReads(t, rowRoot(x.Attr("k", x.Int), x.Many(rowA)), `<r k="${a}0"><a>${a}</a></r>`, rowOf(10, []int{1}), expand)
	rowOnlyReads(t, x.Child("r", rowA.Default(7)), `<r><a>${none}</a></r>`, 7, expand)
	rowOnlyReads(t, x.Child("r", x.When("k", "1", x.Int)), `<r k="${a}">2</r>`, 2, expand)
	rowOnlyReads(t, x.Child("r", x.InnerXML), `<r><a k="${a}">${markup}</a></r>`, `<a k="1">&lt;b&gt;&amp;amp;</a>`, expand)
	rowSpells(t, rowText, `<r>${a}</r>`, "${a}")
	rowWrites(t, rowText, "${a}", `<r>${a}</r>`, expand)
}

func TestRunSharesNoMemory(t *testing.T) {
	d := x.Child("*", rowStruct(
		rowStruct(rowStruct(x.Name, x.OtherAttrs), rowStruct(x.Attr("k", x.List(x.String)), x.Child("q", x.QName))),
		rowStruct(rowStruct(x.Child("s", x.String), x.Child("h", x.Hex)), rowStruct(x.Child("m", x.InnerXML), x.Child("t", x.Tree)))))
	doc := `<root xmlns:p="urn:p" p:o="other" k="a b"><q>p:name</q><s>` + strings.Repeat("long", 5000) + `</s><h>00</h><m><a/></m><t k="v">text<a/></t></root>`
	data := []byte(doc)
	got, err := d.DecodeBytes(data)
	if err != nil {
		t.Fatal(err)
	}
	rowEqual(t, string(data), doc)
	before := fmt.Sprint(got)
	clear(data)
	if _, err := d.DecodeString(strings.NewReplacer("long", "LONG", "text", "TEXT", "00", "11", "other", "OTHER").Replace(doc)); err != nil {
		t.Fatal(err)
	}
	rowEqual(t, fmt.Sprint(got), before)

	data = []byte(`<r>bad</r>`)
	_, err = x.Child("r", x.Int).DecodeBytes(data)
	clear(data)
	rowEqual(t, err.Error(), `1:1: /r: "bad" is not an integer`)

	lists, err := x.Child("r", x.Many(x.Child("p", x.Many(rowA)))).DecodeString(`<r><p><a>1</a></p><p><a>2</a></p></r>`)
	_ = append(lists[0], 9)
	rowEqual(t, rowOf(lists, err), rowOf[[][]int, error]([][]int{{1}, {2}}, nil))
}

func TestRunShortStringKeepsLittleAlive(t *testing.T) {
	const documents, fewKiB = 100, 8 << 10
	d := x.Child("r", x.Many(x.Child("a", x.String)))
	doc := "<r>" + strings.Repeat("<a>twenty bytes of text</a>", 4000) + "</r>"
	kept := make([]string, documents)
	before := rowLiveHeap()
	for i := range kept {
		all, err := d.DecodeString(strings.Clone(doc))
		if err != nil {
			t.Fatal(err)
		}
		kept[i] = all[i*40]
	}
	if each := (rowLiveHeap() - before) / documents; each > fewKiB {
		t.Errorf("one string keeps %d bytes alive", each)
	}
	runtime.KeepAlive(kept)
	runtime.KeepAlive(doc)
}

func TestRunConcurrently(t *testing.T) {
	// A new description, so that the goroutines also race to compile it.
	d := x.Child("people", x.Many(x.Child("person", rowPersonInside)).Default([]rowPerson{{ID: 1}}))
	var running sync.WaitGroup
	for id := range 8 {
		running.Go(func() {
			want := slices.Repeat([]rowPerson{{id, fmt.Sprint("name", id), &id, []string{fmt.Sprint(id)}}}, id+1)
			for range 20 {
				var doc bytes.Buffer
				rowEqual(t, d.Encode(&doc, want), nil)
				rowReads(t, d, doc.String(), want)
				rowRefuses(t, d, doc.String()[:doc.Len()-id-1], io.ErrUnexpectedEOF)
			}
		})
	}
	running.Wait()
}

func TestRunInsideACallback(t *testing.T) {
	inner := x.Child("r", x.Many(rowA))
	d := x.Child("r", x.Many(x.Child("escaped", x.Convert(x.String,
		func(doc string) ([]int, error) { return inner.DecodeString(doc) },
		func(v []int) (string, error) { doc, err := inner.Append(nil, v); return string(doc), err }))))
	rowTrip(t, d, [][]int{{1, 2}, {3}})
}
