package x

import (
	"slices"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

// Default gives a copy of v where d is absent, in the sense of [Optional]. The value is always written.
func (d Decoder[T]) Default(v T) Decoder[T] {
	return d.around(shape.Node{Kind: shape.Default, Value: shape.ValueOf(d.node().Type, v)})
}

// OrZero gives the zero value where d is absent, in the sense of [Optional]. A zero is not written.
func (d Decoder[T]) OrZero() Decoder[T] { return d.around(shape.Node{Kind: shape.OrZero}) }

// First keeps the first occurrence of a child and skips repeats, which are otherwise errors.
func (d Decoder[T]) First() Decoder[T] { return d.around(shape.Node{Kind: shape.First}) }

// Check applies a rule to each value, on reading and on writing. Its error becomes an
// [ErrValue] with a position, and stays visible to [errors.Is].
func (d Decoder[T]) Check(rule func(T) error) Decoder[T] {
	if rule == nil {
		return faulty[T]("Check is given a nil function")
	}
	return d.around(shape.Node{Kind: shape.Check, Rule: shape.Rule(rule)})
}

// CDATA writes the text inside d as CDATA sections. Reading does not change.
func (d Decoder[T]) CDATA() Decoder[T] { return d.around(shape.Node{Kind: shape.CDATA}) }

// Namespace binds a prefix for the names inside d, and reads the aliases as the same namespace.
// Writing declares the prefix once, on the root. The prefix "" makes plain element names
// exact, and is declared where it starts to apply. xml and xsi are always bound.
func (d Decoder[T]) Namespace(prefix, uri string, aliases ...string) Decoder[T] {
	return d.around(shape.Node{Kind: shape.Namespace, Name: prefix, Text: uri, Words: slices.Clone(aliases)})
}

// IgnoreCase makes the names inside d match in any letter case.
func (d Decoder[T]) IgnoreCase() Decoder[T] { return d.around(shape.Node{Kind: shape.IgnoreCase}) }

// Style respells the local names of the elements and attributes inside d, for instance with
// [Hyphen]. A nil function leaves those names to any Style further out.
func (d Decoder[T]) Style(elements, attrs func(string) string) Decoder[T] {
	return d.around(shape.Node{Kind: shape.Style, Styles: &shape.Styles{Elements: elements, Attrs: attrs}})
}

// Hyphen respells a name for [Decoder.Style]: "URLList" becomes "url-list".
func Hyphen(name string) string { return lexical.Hyphen(name) }

// Snake respells a name for [Decoder.Style]: "URLList" becomes "url_list".
func Snake(name string) string { return lexical.Snake(name) }

// Camel respells a name for [Decoder.Style]: "URLList" becomes "urlList".
func Camel(name string) string { return lexical.Camel(name) }

// Pascal respells a name for [Decoder.Style]: "url-list" becomes "UrlList".
func Pascal(name string) string { return lexical.Pascal(name) }
