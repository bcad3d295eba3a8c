package suites

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/schema"
	"github.com/xmlcomb/x/xsd"
)

// item is a start tag, an attribute, a run of text or an end tag.
type item struct {
	path, text string
	// names is text with each word read as a qualified name.
	names string
}

// defaults has the default and fixed values of a schema's elements, by their local names.
type defaults map[string][]string

func defaultsOf(set *schema.Set) defaults {
	all, seen := make(defaults), make(map[*schema.Element]bool)
	var visit func(*schema.Particle)
	visit = func(p *schema.Particle) {
		if p == nil {
			return
		}
		for _, member := range p.Particles {
			visit(member)
		}
		if e := p.Element; e != nil && !seen[e] {
			seen[e] = true
			if e.Value != nil {
				all[e.Name.Local] = append(all[e.Name.Local], e.Value.Text)
			}
			visit(e.Type.Content)
		}
	}
	for _, e := range set.Elements {
		visit(&schema.Particle{Element: e})
	}
	for _, t := range set.Types {
		visit(t.Content)
	}
	return all
}

// items flattens a document. Attributes are in the order of their names, with no declarations.
// An element's default is left out, since an empty element has that value too.
func (d defaults) items(document []byte) ([]item, error) {
	s := scan.NewString(string(document), &scan.Options{})
	defer s.Release()
	var all []item
	for {
		depth := s.Depth()
		text, kind := s.NextText(nil, 0)
		if kind == scan.Failed {
			return nil, s.Err()
		}
		isDefault := kind == scan.End && depth > 0 &&
			slices.ContainsFunc(d[string(s.Local())], func(value string) bool { return sameValue(value, string(text)) })
		if len(bytes.TrimSpace(text)) > 0 && !isDefault {
			all = append(all, newItem(s, depth, "text", text))
		}
		if s.Depth() == 0 {
			return all, nil
		}
		if kind == scan.End {
			all = append(all, item{path: "end of " + string(s.Local())})
			s.Pop()
			continue
		}
		all = append(all, item{path: fmt.Sprint(xml.Name{Space: s.Space(), Local: string(s.Local())})})
		first := len(all)
		for i := range s.Tag.Attrs {
			if a := &s.Tag.Attrs[i]; !a.IsDeclaration() {
				all = append(all, newItem(s, depth+1, fmt.Sprintf("@{%s}%s", s.AttrSpace(a), s.Tag.Local(a)), s.Tag.Value(a)))
			}
		}
		slices.SortFunc(all[first:], func(a, b item) int { return strings.Compare(a.path, b.path) })
	}
}

func newItem(s *scan.Scanner, depth int, path string, text []byte) item {
	words := strings.Fields(string(text))
	for i, word := range words {
		colon := strings.IndexByte(word, ':')
		if space, bound := s.ResolveAt(depth, []byte(word[:max(colon, 0)])); bound {
			words[i] = "{" + space + "}" + word[colon+1:]
		}
	}
	return item{path, string(text), strings.Join(words, " ")}
}

// firstLoss returns an error unless written has the elements, attributes and values of the original,
// in order. It knows no types, so it lets a value be respelled as any datatype might.
func (d defaults) firstLoss(original, written []byte) error {
	want, err := d.items(original)
	if err != nil {
		return err
	}
	got, err := d.items(written)
	if err != nil {
		return err
	}
	for i := range min(len(got), len(want)) {
		g, w := got[i], want[i]
		if g.path != w.path || g.names != w.names && !sameValue(g.text, w.text) {
			return fmt.Errorf("after %s, %s %.80q is written as %s %.80q", want[max(i-1, 0)].path, w.path, w.text, g.path, g.text)
		}
	}
	return nil // each ends with its root, so neither is a prefix of the other
}

func sameValue(a, b string) bool {
	wordsA, wordsB := strings.Fields(a), strings.Fields(b)
	isBase64 := len(a) > 4 && strings.Join(wordsA, "") == strings.Join(wordsB, "") && len(strings.Join(wordsA, ""))%4 == 0
	return isBase64 || slices.EqualFunc(wordsA, wordsB, sameWord)
}

func sameWord(a, b string) bool {
	return a == b || sameFloat(a, b, 32) || sameFloat(a, b, 64) || slices.ContainsFunc(spellings, func(value func(string) (any, bool)) bool {
		valueA, okA := value(a)
		valueB, okB := value(b)
		return okA && okB && valueA == valueB
	})
}

// sameFloat reports whether two numbers, which are not both plain integers, round to one float.
func sameFloat(a, b string, bits int) bool {
	valueA, errA := strconv.ParseFloat(a, bits)
	valueB, errB := strconv.ParseFloat(b, bits)
	return !errors.Is(errors.Join(errA, errB), strconv.ErrSyntax) && valueA == valueB && strings.ContainsAny(a+b, ".eE")
}

// spellings each give a word's value under one kind of datatype, if it has one.
var spellings = []func(word string) (value any, ok bool){
	func(word string) (any, bool) {
		value, ok := map[string]bool{"true": true, "1": true, "false": false, "0": false}[word]
		return value, ok
	},
	func(word string) (any, bool) {
		return strings.ToUpper(word), strings.Trim(word, "0123456789abcdefABCDEF") == ""
	},
	func(word string) (any, bool) {
		value, ok := new(big.Rat).SetString(word)
		return fmt.Sprint(value), ok
	},
	canonical[xsd.Duration], canonical[xsd.DateTime], canonical[xsd.Date], canonical[xsd.Time],
	canonical[xsd.GYear], canonical[xsd.GYearMonth], canonical[xsd.GMonth], canonical[xsd.GMonthDay], canonical[xsd.GDay],
}

func canonical[T fmt.Stringer, P interface {
	*T
	UnmarshalText([]byte) error
}](word string) (any, bool) {
	var value T
	err := P(&value).UnmarshalText([]byte(word))
	return value.String(), err == nil
}

func TestFirstLoss(t *testing.T) {
	const original = `<a xmlns:p="u" k="p:v" n="+1.50"><b>x</b><c>1</c></a>`
	for written, whole := range map[string]bool{
		`<a xmlns:p="u" k="p:v" n="1.5"><b>x</b><c/></a>`:               true,
		`<a xmlns:q="u" n="1.5" k="q:v"> <b>x</b> <c>true</c> </a>`:     true,
		`<a xmlns:p="u" k="p:v" n="1.51"><b>x</b><c>1</c></a>`:          false,
		`<a xmlns:p="u" k="p:v"><b>x</b><c>1</c></a>`:                   false,
		`<a xmlns:q="w" k="q:v" n="1.5"><b>x</b><c>1</c></a>`:           false,
		`<a xmlns:p="u" k="p:v" n="1.5"><c>1</c><b>x</b></a>`:           false,
		`<a xmlns:p="u" k="p:v" n="1.5"><b>x</b><c>1</c><d/></a>`:       false,
		`<a xmlns:p="u" k="p:v" n="1.5"><b xmlns="u">x</b><c>1</c></a>`: false,
		`<a xmlns:p="u" k="p:v" n="1.5"><b></b><c>1</c></a>`:            false,
	} {
		if err := (defaults{"c": {"true"}}).firstLoss([]byte(original), []byte(written)); (err == nil) != whole {
			t.Errorf("%s: got %v, want whole = %t", written, err, whole)
		}
	}
}
