package corpus

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// A Variant rewrites a document in a way that a fast path may not expect.
type Variant struct {
	Name string
	// Kind is the kind of document that Rewrite takes.
	Kind    string
	Rewrite func(doc []byte) ([]byte, error)
	// SameValue tells that only the spelling changes.
	SameValue bool
}

// Variants are the cases in which speed must not fall off a cliff.
var Variants = []Variant{
	{"attributes-reversed", "osm", rewriteAttrs(func(_ *rand.Rand, attrs []string) { slices.Reverse(attrs) }), true},
	{"attributes-shuffled", "osm", rewriteAttrs(shuffle[string]), true},
	{"single-quotes", "osm", rewriteAttrs(singleQuote), true},
	{"crlf-markup", "medline", crlf, true},
	{"crlf-text", "wiki", crlf, true},
	{"non-ascii-long", "wiki", rewriteText(kana, "text"), false},
	{"non-ascii-short", "medline", rewriteText(kana, "LastName", "ForeName", "DescriptorName", "QualifierName", "ArticleTitle"), false},
	{"dense-references", "wiki", rewriteText(references, "text"), false},
	{"200-fields-shuffled", "wide", shuffleFields, true},
}

// eachToken calls visit with each token and its spelling, which is empty for
// the end of an element that closes itself.
func eachToken(doc []byte, visit func(token xml.Token, raw []byte)) error {
	d := xml.NewDecoder(bytes.NewReader(doc))
	for {
		start := d.InputOffset()
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		visit(token, doc[start:d.InputOffset()])
	}
}

var attribute = regexp.MustCompile(`\s+[^\s=]+\s*=\s*("[^"]*"|'[^']*')`)

// rewriteAttrs lets change edit each tag's attributes, which come as spelled,
// with the space before them.
func rewriteAttrs(change func(r *rand.Rand, attrs []string)) func([]byte) ([]byte, error) {
	return func(doc []byte) (out []byte, err error) {
		r := rand.New(rand.NewPCG(1, 1))
		err = eachToken(doc, func(token xml.Token, raw []byte) {
			start, ok := token.(xml.StartElement)
			if !ok || len(start.Attr) == 0 {
				out = append(out, raw...)
				return
			}
			attrs := attribute.FindAllString(string(raw), -1)
			before, after, _ := strings.Cut(string(raw), strings.Join(attrs, ""))
			change(r, attrs)
			out = append(out, before+strings.Join(attrs, "")+after...)
		})
		return out, err
	}
}

func shuffle[T any](r *rand.Rand, items []T) {
	r.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}

func singleQuote(_ *rand.Rand, attrs []string) {
	requote := strings.NewReplacer(`'`, "&apos;", `"`, `'`)
	for i, attr := range attrs {
		if strings.HasSuffix(attr, `"`) {
			attrs[i] = requote.Replace(attr)
		}
	}
}

func crlf(doc []byte) ([]byte, error) {
	return []byte(strings.NewReplacer("\r\n", "\r\n", "\n", "\r\n").Replace(string(doc))), nil
}

// rewriteText replaces the text of the named elements with the markup that
// change returns for it.
func rewriteText(change func(text string) string, names ...string) func([]byte) ([]byte, error) {
	return func(doc []byte) (out []byte, err error) {
		inside := false
		err = eachToken(doc, func(token xml.Token, raw []byte) {
			switch token := token.(type) {
			case xml.StartElement:
				inside = slices.Contains(names, token.Name.Local)
			case xml.EndElement:
				inside = false
			case xml.CharData:
				if inside {
					raw = []byte(change(string(token)))
				}
			}
			out = append(out, raw...)
		})
		return out, err
	}
}

var (
	escape = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
	dense  = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", " ", "&quot;", "e", "&#233;", "o", "&#x3042;")
)

// kana turns each Latin letter into a character of three bytes.
func kana(text string) string {
	return escape.Replace(strings.Map(func(r rune) rune {
		if lower := r | ' '; 'a' <= lower && lower <= 'z' {
			return 'あ' + r - 'A'
		}
		return r
	}, text))
}

// references makes about one character in four a reference.
func references(text string) string { return dense.Replace(text) }

// shuffleFields gives each record of the wide document, which has a line a
// field, an order of its own.
func shuffleFields(doc []byte) ([]byte, error) {
	r := rand.New(rand.NewPCG(1, 1))
	lines := bytes.SplitAfter(doc, []byte("\n"))
	first := 0
	for i, line := range lines {
		switch string(bytes.TrimSpace(line)) {
		case "<record>":
			first = i + 1
		case "</record>":
			shuffle(r, lines[first:i])
		}
	}
	return bytes.Join(lines, nil), nil
}

// RepeatNodes returns an extract of at least size bytes, made by repeating the
// nodes of the extract osm.
func RepeatNodes(osm []byte, size int) ([]byte, error) {
	var nodes []byte
	inside := false
	err := eachToken(osm, func(token xml.Token, raw []byte) {
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "node" {
			inside, nodes = true, append(nodes, "\n  "...)
		}
		if inside {
			nodes = append(nodes, raw...)
		}
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "node" {
			inside = false
		}
	})
	if err != nil {
		return nil, err
	}
	if len(nodes) == 0 {
		return nil, errors.New("the extract has no nodes")
	}
	const head, tail = `<osm version="0.6">`, "\n</osm>\n"
	doc := append(make([]byte, 0, len(head)+size+len(nodes)+len(tail)), head...)
	for len(doc) < size {
		doc = append(doc, nodes...)
	}
	return append(doc, tail...), nil
}
