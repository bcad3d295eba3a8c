// Package models_test holds Sequence and OneOf to the content models that they describe.
package models_test

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

// term is the value of any particle, so that one type describes every model.
type term struct {
	Branch int
	Parts  [4][]term
	Maybe  *term
}

// particle is a content model, with the regular expression of its children's one-letter names.
type particle struct {
	x.Decoder[term]
	pattern string
}

func el(name string) particle {
	return particle{x.Child(name, x.Struct(func(*term) x.Fields { return nil })), name}
}

func seq(parts ...particle) particle {
	pattern := ""
	for _, p := range parts {
		pattern += p.pattern
	}
	return particle{x.Sequence(func(t *term) (fields x.Fields) {
		for i, p := range parts {
			fields = append(fields, x.Convert(p.Decoder,
				func(t term) ([]term, error) { return []term{t}, nil },
				func(one []term) (term, error) { return one[0], nil }).Into(&t.Parts[i]))
		}
		return fields
	}), "(" + pattern + ")"}
}

func choice(branches ...particle) particle {
	var patterns []string
	var alternatives []x.Decoder[term]
	for i, p := range branches {
		patterns = append(patterns, p.pattern)
		alternatives = append(alternatives, x.Convert(p.Decoder,
			func(t term) (term, error) { return term{Branch: i, Maybe: &t}, nil },
			func(t term) (term, error) {
				if t.Branch != i {
					return term{}, errors.New("another branch")
				}
				return *t.Maybe, nil
			}))
	}
	return particle{x.OneOf(alternatives...), "(" + strings.Join(patterns, "|") + ")"}
}

func opt(p particle) particle {
	return particle{x.Sequence(func(t *term) x.Fields { return x.Fields{x.Optional(p.Decoder).Into(&t.Maybe)} }), "(" + p.pattern + "?)"}
}

func rep(p particle, least, most int) particle {
	bounds := strings.Replace(fmt.Sprintf("{%d,%d}", least, most), "-1", "", 1)
	return particle{x.Sequence(func(t *term) x.Fields {
		return x.Fields{x.ManyN(p.Decoder, least, most).Into(&t.Parts[0])}
	}), "(" + p.pattern + bounds + ")"}
}

func TestModelsTakeWhatTheirExpressionsMatch(t *testing.T) {
	a, b, c := el("a"), el("b"), el("c")
	for _, model := range []particle{
		seq(rep(a, 2, 2), a),
		seq(rep(a, 2, 2), opt(a), b),
		seq(opt(seq(b, a)), a),
		seq(opt(seq(b, opt(a), c)), a, opt(b)),
		seq(rep(seq(a, b), 2, 2), a, opt(c)),
		rep(rep(a, 2, 2), 1, -1),
		rep(seq(rep(seq(a, b), 1, 2), opt(c)), 0, 2),
		choice(seq(a, b), seq(b, a)),
		choice(seq(a, opt(b)), rep(b, 1, -1), c),
		choice(rep(a, 0, -1), seq(b, c)),
		seq(choice(opt(a), seq(b, a)), c, a),
		seq(opt(choice(seq(a, b), seq(b, c))), c),
		rep(choice(seq(a, b), c, seq(b, opt(c), a)), 0, -1),
		rep(choice(rep(a, 1, 2), seq(b, c)), 1, 3),
		rep(seq(choice(seq(a, c), b), choice(seq(b, b), c)), 1, -1),
		choice(seq(a, choice(seq(b, a), rep(c, 2, 3))), seq(b, rep(choice(seq(a, a), c), 0, 2))),
	} {
		t.Run(model.pattern, func(t *testing.T) {
			d, matches := x.Child("r", model.Decoder), regexp.MustCompile("^"+model.pattern+"$")
			for _, word := range words("abc", 6) {
				doc := "<r>" + regexp.MustCompile(".").ReplaceAllString(word, "<$0/>") + "</r>"
				v, err := d.DecodeString(doc, x.RejectUnknown())
				if (err == nil) != matches.MatchString(word) || errors.Is(err, x.ErrDefinition) {
					t.Fatalf("%q: %v", word, err)
				}
				if invalid := d.Validate(strings.NewReader(doc), x.RejectUnknown()); (invalid == nil) != (err == nil) {
					t.Fatalf("%q: Validate says %v, Decode %v", word, invalid, err)
				}
				if err == nil {
					writes(t, d, v, strings.Replace(doc, "<r></r>", "<r/>", 1))
				}
			}
		})
	}
}

func words(letters string, longest int) []string {
	all := []string{""}
	for i := 0; len(all[i]) < longest; i++ {
		for _, letter := range letters {
			all = append(all, all[i]+string(letter))
		}
	}
	return all
}

func writes[T any](t *testing.T, d x.Decoder[T], v T, want string) {
	t.Helper()
	if got, err := d.Append(nil, v); string(got) != want {
		t.Fatalf("wrote %s, %v; want %s", got, err, want)
	}
}

func roundTrips[T any](t *testing.T, d x.Decoder[T], doc string, want T) {
	t.Helper()
	if got, err := d.DecodeString(doc); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: read %#v, %v; want %#v", doc, got, err, want)
	}
	writes(t, d, want, doc)
}

func says(t *testing.T, err, kind error, text string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v; want %v with %q", err, kind, text)
	}
}

func TestChoiceNamesItsAlternatives(t *testing.T) {
	d := x.Child("r", choice(seq(opt(el("a")), el("b")), rep(el("c"), 1, 2)).Decoder)
	_, err := d.DecodeString(`<r/>`)
	says(t, err, x.ErrMissing, "missing one of <a>, <b>, <c>")
	_, err = d.DecodeString(`<r><b/><c/></r>`)
	says(t, err, x.ErrUnexpected, "1:8: /r/c: found <c> after <b>, but they belong to different alternatives")
}

func TestChoicesStream(t *testing.T) {
	d := x.Path("r", choice(seq(el("a"), el("b")), seq(el("b"), opt(el("c")))).Decoder)
	var branches []int
	for v, err := range d.Stream(strings.NewReader(`<r><b/><a/><b/><b/><c/><a/><b/></r>`)) {
		if err != nil {
			t.Fatal(err)
		}
		branches = append(branches, v.Branch)
	}
	if want := []int{1, 0, 1, 0}; !reflect.DeepEqual(branches, want) {
		t.Errorf("got %v, want %v", branches, want)
	}
}

func TestUnionTakesTheFirstScalarThatReads(t *testing.T) {
	limit := x.OneOf(x.As[any](x.Int), x.As[any](x.Bool), x.As[any](x.String))
	d := x.Child("r", x.Attr("n", limit))
	roundTrips[any](t, d, `<r n="1"/>`, 1)
	roundTrips[any](t, d, `<r n="true"/>`, true)
	roundTrips[any](t, d, `<r n=" a&lt;b"/>`, " a<b")
	roundTrips(t, x.Child("r", x.List(limit)), `<r>1 false c</r>`, []any{1, false, "c"})

	_, err := d.Append(nil, "5")
	says(t, err, x.ErrValue, `"5" would read back as the value of an earlier alternative`)
	_, err = d.Append(nil, 1.5)
	says(t, err, x.ErrValue, "no alternative writes a float64")
	_, err = x.Child("r", x.OneOf(x.Int, x.Enum(map[string]int{"unbounded": -1}))).DecodeString(`<r>many</r>`)
	says(t, err, x.ErrValue, `"many" fits no alternative (is not an integer; is not one of "unbounded")`)
}

func TestOtherNamespaces(t *testing.T) {
	type record struct {
		ID    int
		Other []x.Node
	}
	d := x.Child("r", x.Sequence(func(r *record) x.Fields {
		return x.Fields{x.Many(x.Child("{!urn:t}*", x.Tree)).Into(&r.Other), x.Child("id", x.Int).Into(&r.ID)}
	})).Namespace("", "urn:t")
	const doc = `<r xmlns="urn:t"><id xmlns="urn:o">a</id><id>1</id></r>`
	v, err := d.DecodeString(doc)
	if err != nil || v.ID != 1 || len(v.Other) != 1 {
		t.Fatalf("got %v, %v", v, err)
	}
	writes(t, d, v, doc)
	for _, child := range []string{`<own/>`, `<none xmlns=""/>`} {
		_, err = d.DecodeString(`<r xmlns="urn:t">`+child+`<id>1</id></r>`, x.RejectUnknown())
		says(t, err, x.ErrUnexpected, "unknown element")
	}
	v.Other[0].Name.Space = "urn:t"
	_, err = d.Append(nil, v)
	says(t, err, x.ErrValue, "does not fit {!urn:t}*")
}

func TestTextsKeepTheirPlaces(t *testing.T) {
	type letter struct {
		Name  string
		Items []int
		Texts []string
	}
	d := x.Child("p", x.Sequence(func(l *letter) x.Fields {
		return x.Fields{x.Child("name", x.String).Into(&l.Name), x.Many(x.Child("n", x.Int)).Into(&l.Items), x.Texts.Into(&l.Texts)}
	}))
	roundTrips(t, d, `<p>Dear <name>A</name><n>1</n> &amp; <n>2</n>.</p>`, letter{"A", []int{1, 2}, []string{"Dear ", "", " & ", "."}})
	roundTrips(t, d, `<p><name>A</name></p>`, letter{Name: "A"})
	if v, _ := d.DecodeString(`<p>a<skipped/>b<name/></p>`); !reflect.DeepEqual(v.Texts, []string{"ab"}) {
		t.Errorf("got %q", v.Texts)
	}
	_, err := d.Append(nil, letter{Texts: []string{"a", "b", "c"}})
	says(t, err, x.ErrValue, "there are 3 Texts")
}

func TestForwardTiesManyTypesInLinearTime(t *testing.T) {
	const count = 40
	var all [count]x.Decoder[term]
	var define [count]func(x.Decoder[term])
	for i := range all {
		all[i], define[i] = x.Forward[term]()
	}
	says(t, x.Child("r", all[0]).Err(), x.ErrDefinition, "before it is defined")
	for i := range all {
		define[i](x.Struct(func(v *term) (fields x.Fields) {
			for j := range v.Parts {
				next := (i + j*j) % count
				fields = append(fields, x.Many(x.Child(fmt.Sprint("e", next), all[next])).Into(&v.Parts[j]))
			}
			return fields
		}))
	}
	roundTrips(t, x.Child("r", all[0]), `<r><e1><e5/></e1></r>`, term{Parts: [4][]term{1: {{Parts: [4][]term{2: {{}}}}}}})
	define[0](all[1])
	says(t, x.Child("again", all[0]).Err(), x.ErrDefinition, "defined twice")
}
