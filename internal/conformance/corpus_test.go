package conformance

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/xmlcomb/x"
)

// TestCorpusAgainstEncodingXML compares the cursor's tokens, and a Tree, with encoding/xml's tokens.
func TestCorpusAgainstEncodingXML(t *testing.T) {
	dir := os.Getenv("X_CORPUS")
	if dir == "" {
		t.Skip("set X_CORPUS to a directory of XML documents")
	}
	large, _ := filepath.Glob(filepath.Join(dir, "*.xml"))
	small, _ := filepath.Glob(filepath.Join(dir, "small", "*"))
	if len(large)+len(small) == 0 {
		t.Fatalf("%s has no documents", dir)
	}
	for _, path := range append(large, small...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			want := tokensOf(t, standardDecoder(data))
			c := x.NewCursor(shortReads{bytes.NewReader(data)})
			tokensOf(t, c).mustEqual(t, want)
			if err := c.Close(); err != nil {
				t.Error(err)
			}
			tree, err := anyTree.DecodeBytes(data, x.Strict())
			if err != nil {
				t.Fatal(err)
			}
			var got events
			got.addNode(tree)
			got.mustEqual(t, want)
		})
	}
}

// shortReads cuts the input at places that no buffer size would.
type shortReads struct{ io.Reader }

func (r shortReads) Read(p []byte) (int, error) { return r.Reader.Read(p[:min(len(p), 1021)]) }

var simpleEntity = regexp.MustCompile(`<!ENTITY\s+(\S+)\s+"([^"<&]*)">`)

// standardDecoder gives encoding/xml the encodings and entities that it does not find by itself.
func standardDecoder(data []byte) *xml.Decoder {
	d := xml.NewDecoder(bytes.NewReader(data))
	d.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(label)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(r), nil
	}
	d.Entity = map[string]string{}
	for _, match := range simpleEntity.FindAllSubmatch(data, -1) {
		d.Entity[string(match[1])] = string(match[2])
	}
	return d
}

// events are the tags inside and of the root, each with the text before it.
type events struct {
	list  []string
	text  strings.Builder
	depth int
}

// encoding/xml does not turn the line ends and tabs of attribute values into spaces.
var blanksAsSpaces = strings.NewReplacer("\n", " ", "\t", " ", "\r", " ").Replace

func (e *events) add(token xml.Token) {
	var tag string
	switch token := token.(type) {
	case xml.CharData:
		if e.depth > 0 {
			e.text.Write(token)
		}
		return
	case xml.StartElement:
		e.depth++
		tag = fmt.Sprint("start ", token.Name)
		for _, a := range token.Attr {
			if a.Name.Space != "xmlns" && a.Name != (xml.Name{Local: "xmlns"}) {
				tag += fmt.Sprintf(" %v=%q", a.Name, blanksAsSpaces(a.Value))
			}
		}
	case xml.EndElement:
		e.depth--
		tag = fmt.Sprint("end ", token.Name)
	default:
		return
	}
	e.list = append(e.list, e.text.String(), tag)
	e.text.Reset()
}

func (e *events) addNode(n x.Node) {
	if n.Name.Local == "" {
		e.add(xml.CharData(n.Text))
		return
	}
	e.add(xml.StartElement{Name: n.Name, Attr: n.Attrs})
	e.add(xml.CharData(n.Text))
	for _, child := range n.Children {
		e.addNode(child)
	}
	e.add(xml.EndElement{Name: n.Name})
}

func tokensOf(t *testing.T, r xml.TokenReader) *events {
	t.Helper()
	e := new(events)
	for {
		token, err := r.Token()
		if errors.Is(err, io.EOF) {
			return e
		} else if err != nil {
			t.Fatal(err)
		}
		e.add(token)
	}
}

func (e *events) mustEqual(t *testing.T, want *events) {
	t.Helper()
	for i := range min(len(e.list), len(want.list)) {
		if e.list[i] != want.list[i] {
			t.Fatalf("event %d is %.300q, want %.300q", i, e.list[i], want.list[i])
		}
	}
	if len(e.list) != len(want.list) || len(e.list) == 0 {
		t.Fatalf("%d events, want %d", len(e.list), len(want.list))
	}
}
