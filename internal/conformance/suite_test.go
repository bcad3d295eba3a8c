package conformance

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/scan"
)

type suiteCase struct {
	id               string
	wellFormed       bool
	input, canonical []byte
}

// suite reads cases.tsv, whose columns are an id, "accept" or "reject", and the paths in
// the W3C's archive of the input and of its canonical form, or "-".
func suite(t *testing.T) []suiteCase {
	dir := os.Getenv("X_CONFORMANCE")
	if dir == "" {
		t.Skip("set X_CONFORMANCE to the directory of cases.tsv and xmlts20130923.zip")
	}
	must := func(data []byte, err error) []byte {
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	zipped := must(os.ReadFile(filepath.Join(dir, "xmlts20130923.zip")))
	archive, err := zip.NewReader(bytes.NewReader(zipped), int64(len(zipped)))
	if err != nil {
		t.Fatal(err)
	}
	var cases []suiteCase
	_, rows, _ := strings.Cut(string(must(os.ReadFile(filepath.Join(dir, "cases.tsv")))), "\n")
	for row := range strings.Lines(rows) {
		columns := strings.Split(strings.TrimRight(row, "\r\n"), "\t")
		c := suiteCase{id: columns[0], wellFormed: columns[1] == "accept", input: must(fs.ReadFile(archive, columns[2]))}
		if columns[3] != "-" {
			c.canonical = must(fs.ReadFile(archive, columns[3]))
		}
		cases = append(cases, c)
	}
	return cases
}

func byteAtATime(data []byte) io.Reader { return iotest.OneByteReader(bytes.NewReader(data)) }

var (
	anyRoot = x.Child("*", x.Ignore)
	anyTree = x.Child("*", x.Tree)
)

func TestVerdicts(t *testing.T) {
	cases := suite(t)
	if len(cases) != 1718 {
		t.Errorf("the suite has %d cases, want 1718", len(cases))
	}
	for _, c := range cases {
		_, err := anyRoot.DecodeBytes(c.input, x.Strict())
		if c.wellFormed && err != nil || !c.wellFormed && !errors.Is(err, x.ErrSyntax) {
			t.Errorf("%s: well-formed is %t, but the error is %v", c.id, c.wellFormed, err)
		}
		if _, slow := anyRoot.Decode(byteAtATime(c.input), x.Strict()); fmt.Sprint(slow) != fmt.Sprint(err) {
			t.Errorf("%s: a byte at a time: %v\nfrom memory: %v", c.id, slow, err)
		}
	}
}

func TestOtherModesAcceptWhatStrictDoes(t *testing.T) {
	for _, c := range suite(t) {
		for _, mode := range []x.Option{{}, x.Lenient()} {
			if _, err := anyRoot.DecodeBytes(c.input, mode); err != nil && c.wellFormed {
				t.Errorf("%s: %v", c.id, err)
			}
		}
	}
}

// dtd matches the start of a canonical form that lists notations, which are not reported.
var dtd = regexp.MustCompile(`(?s)^.*?<!DOCTYPE.*?\]>\n`)

func TestCanonicalForms(t *testing.T) {
	cases := slices.DeleteFunc(suite(t), func(c suiteCase) bool { return c.canonical == nil })
	if len(cases) != 261 {
		t.Errorf("the suite has %d canonical forms, want 261", len(cases))
	}
	for _, c := range cases {
		want := string(dtd.ReplaceAll(c.canonical, nil))
		for _, r := range []io.Reader{bytes.NewReader(c.input), byteAtATime(c.input)} {
			if got, err := canonical(r); err != nil || got != want {
				t.Errorf("%s: %v\n got %q\nwant %q", c.id, err, got, want)
			}
		}
		// The same through a decoder, which takes the fast paths.
		got, err := anyTree.DecodeBytes(c.input, x.Strict())
		wantTree, wantErr := anyTree.DecodeString(want, x.Strict())
		if err != nil || wantErr != nil || !got.Equal(wantTree) {
			t.Errorf("%s: %v, %v\n got %v\nwant %v", c.id, err, wantErr, got, wantTree)
		}
	}
}

var escape = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;").Replace

// canonical writes a document in the suite's canonical form.
func canonical(r io.Reader) (string, error) {
	s := scan.New(r, &scan.Options{Mode: scan.Strict})
	defer s.Release()
	s.ReportMisc = true
	var out strings.Builder
	for {
		switch s.Next() {
		case scan.Start:
			attrs := slices.SortedFunc(slices.Values(s.Tag.Attrs), func(a, b scan.Attr) int {
				return bytes.Compare(s.Tag.Name(&a), s.Tag.Name(&b))
			})
			fmt.Fprintf(&out, "<%s", s.Name())
			for _, a := range attrs {
				fmt.Fprintf(&out, ` %s="%s"`, s.Tag.Name(&a), escape(string(s.Tag.Value(&a))))
			}
			out.WriteByte('>')
		case scan.End:
			if s.Depth() == 0 {
				return out.String(), nil
			}
			fmt.Fprintf(&out, "</%s>", s.Name())
			s.Pop()
		case scan.Text:
			out.WriteString(escape(string(s.Data)))
		case scan.ProcInst:
			fmt.Fprintf(&out, "<?%s %s?>", s.Target, s.Data)
		case scan.Unresolved:
			s.FailUnresolved()
		case scan.Failed:
			return "", s.Err()
		case scan.Comment:
		}
	}
}
