package x

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

// Default gives a copy of v where d is absent, in the sense of [Optional]. The value is always written.
//
//go:noinline
func (d Decoder[T]) Default(v T) Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).withDefault(unsafe.Pointer(&v))}
}

// OrZero gives the zero value where d is absent, in the sense of [Optional]. A zero is not written.
//
//go:noinline
func (d Decoder[T]) OrZero() Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).leaf(shape.OrZero, "")}
}

// First keeps the first occurrence of a child and skips repeats, which are otherwise errors.
// On a [Map], it keeps the first entry of each key.
//
//go:noinline
func (d Decoder[T]) First() Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).named(shape.First, "")}
}

// Check applies a rule to each value, on reading and on writing. Its error becomes an
// [ErrValue] with a position, and stays visible to [errors.Is].
//
//go:noinline
func (d Decoder[T]) Check(rule func(T) error) Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).checked(rule == nil, func(p unsafe.Pointer) error { return rule(*(*T)(p)) })}
}

// CDATA writes the text inside d as CDATA sections. Reading does not change.
//
//go:noinline
func (d Decoder[T]) CDATA() Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).named(shape.CDATA, "")}
}

// Namespace binds a prefix for the names inside d, and reads the aliases as the same namespace.
// Writing declares the prefix once, on the root. The prefix "" makes plain element names
// exact, and is declared where it starts to apply. xml and xsi are always bound.
//
//go:noinline
func (d Decoder[T]) Namespace(prefix, uri string, aliases ...string) Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).inNamespace(prefix, uri, aliases)}
}

// IgnoreCase makes the names inside d match in any letter case.
//
//go:noinline
func (d Decoder[T]) IgnoreCase() Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).named(shape.IgnoreCase, "")}
}

// Style respells the local names of the elements and attributes inside d, for instance with
// [Hyphen]. A nil function leaves those names to any Style further out.
//
//go:noinline
func (d Decoder[T]) Style(elements, attrs func(string) string) Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).styled(elements, attrs)}
}

// Hyphen respells a name for [Decoder.Style]: "URLList" becomes "url-list".
func Hyphen(name string) string { return lexical.Hyphen(name) }

// Snake respells a name for [Decoder.Style]: "URLList" becomes "url_list".
func Snake(name string) string { return lexical.Snake(name) }

// Camel respells a name for [Decoder.Style]: "URLList" becomes "urlList".
func Camel(name string) string { return lexical.Camel(name) }

// Pascal respells a name for [Decoder.Style]: "url-list" becomes "UrlList".
func Pascal(name string) string { return lexical.Pascal(name) }
