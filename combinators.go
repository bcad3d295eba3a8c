package x

import (
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// Like the methods of Decoder, these are shells over code that is compiled once: see build.go.

// Child is exactly one child element, whose inside d describes.
//
//go:noinline
func Child[T any](name string, d Decoder[T]) Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).leaf(shape.Child, name)}
}

// Attr is an attribute, whose value the scalar d describes.
//
//go:noinline
func Attr[T any](name string, d Decoder[T]) Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).leaf(shape.Attr, name)}
}

// Path applies d inside wrapper elements, named as in "a/b". The fields of one struct share
// wrappers. Where a wrapper is missing, d's parts are absent; where it is repeated, d's lists go on.
// An empty wrapper is not written, unless it is the root.
//
//go:noinline
func Path[T any](path string, d Decoder[T]) Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).named(shape.Path, path)}
}

// Descendant is like [Child], at any depth inside whatever no other field claims.
// It does not look inside a match, and is written as a direct child.
//
//go:noinline
func Descendant[T any](name string, d Decoder[T]) Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).named(shape.Descendant, name)}
}

// Field is a decoder and the field that it fills; see [Decoder.Into].
type Field struct {
	node *shape.Node
	// target is only ever compared with the blank record's address.
	target unsafe.Pointer
}

// Fields are the fields of a [Struct] or [Sequence], in the order in which they are written.
type Fields []Field

// Into makes d fill a field of the record that a [Struct] or [Sequence] is describing.
// Unexported, embedded and nested fields work, but not those behind a pointer.
//
//go:noinline
func (d Decoder[T]) Into(field *T) Field {
	return Field{&d.d.or((*T)(nil)).node, unsafe.Pointer(field)}
}

// Struct is a record whose parts come in any order. The function runs once, on a blank value
// that serves only to name the fields. A Struct used as a field, with no [Child] around it,
// merges into its parent's element.
//
//go:noinline
func Struct[T any](fields func(*T) Fields) Decoder[T] {
	return Decoder[T]{record(shape.Struct, shape.TypeOf[T](), fields == nil, func(blank unsafe.Pointer) Fields { return fields((*T)(blank)) })}
}

// Sequence is a record whose children come in the order listed, in which a name may recur.
// Unlike a [Struct], it can be repeated by [Many] with no element around each item.
//
//go:noinline
func Sequence[T any](fields func(*T) Fields) Decoder[T] {
	return Decoder[T]{record(shape.Sequence, shape.TypeOf[T](), fields == nil, func(blank unsafe.Pointer) Fields { return fields((*T)(blank)) })}
}

// Many is every occurrence of d, in document order; none gives nil. d must take a child each
// time: a [Child], a [OneOf] of children, or a [Sequence]. A misspelt name thus gives an empty
// list; [ManyN] or [RejectUnknown] makes that an error.
//
//go:noinline
func Many[T any](d Decoder[T]) Decoder[[]T] {
	return Decoder[[]T]{d.d.or((*T)(nil)).repeated(0, -1)}
}

// ManyN is [Many] with bounds on the count. A negative max means no upper bound.
//
//go:noinline
func ManyN[T any](d Decoder[T], min, max int) Decoder[[]T] {
	return Decoder[[]T]{d.d.or((*T)(nil)).repeated(min, max)}
}

// Map has an entry for each child of the given name, whose inside key and value describe.
// A repeated key is an [ErrUnexpected], unless [Decoder.First] keeps the first. Entries are written
// in the order of their keys.
func Map[K comparable, V any](name string, key Decoder[K], value Decoder[V]) Decoder[map[K]V] {
	return describe[map[K]V](shape.MapOf[K, V](name, &key.d.or((*K)(nil)).node, &value.d.or((*V)(nil)).node))
}

// Sized is a list whose length stands in an attribute of the current element. The length is
// checked and written, and never trusted for allocation.
//
//go:noinline
func Sized[T any](attr string, list Decoder[[]T]) Decoder[[]T] {
	return Decoder[[]T]{list.d.or((*[]T)(nil)).named(shape.Sized, attr)}
}

// Optional is nil when d is absent. An element with xsi:nil="true" counts as absent, and so
// does empty text if the scalar has no empty value; bad text is still an error.
//
//go:noinline
func Optional[T any](d Decoder[T]) Decoder[*T] {
	return Decoder[*T]{d.d.or((*T)(nil)).behindPointer(shape.Optional, "", "")}
}

// Nillable is nil for an element that says xsi:nil="true", and writes nil that way.
// It may stand around the [Child] or inside it.
//
//go:noinline
func Nillable[T any](d Decoder[T]) Decoder[*T] {
	return Decoder[*T]{d.d.or((*T)(nil)).behindPointer(shape.Nillable, "", "")}
}

// Ptr is d behind a pointer, which is never nil.
//
//go:noinline
func Ptr[T any](d Decoder[T]) Decoder[*T] {
	return Decoder[*T]{d.d.or((*T)(nil)).behindPointer(shape.Ptr, "", "")}
}

// OneOf is the first alternative that fits; there is no backtracking. The alternatives are one of:
//
//   - Children, told apart by their start tag. A scalar among single children takes a run of
//     text, so Many(OneOf(…)) is ordered mixed content.
//   - Sequences, lists and optional children, told apart by their first child. If no child comes,
//     the first alternative that can be empty applies.
//   - Insides told apart by [When], of which one may lack it and is then the fallback.
//   - Scalars, of which the first that reads the text applies.
//
// A value is written by the first alternative that can write it: [As] picks by type, and a
// Check or Convert may turn a value down. Where nothing does, that is always the first.
//
//go:noinline
func OneOf[T any](alternatives ...Decoder[T]) Decoder[T] {
	return Decoder[T]{oneOf((*T)(nil), len(alternatives), func(i int) *description { return alternatives[i].d })}
}

// When is the inside d, for elements whose attribute has the given value, which it also writes.
// Children of one name with different Whens may be separate fields. The value of xsi:type is
// compared as a name.
//
//go:noinline
func When[T any](attr, value string, d Decoder[T]) Decoder[T] {
	return Decoder[T]{d.d.or((*T)(nil)).when(attr, value)}
}

// As makes d an alternative of the interface I, for [OneOf]. Only I is given: x.As[Shape](circle).
// On writing, the value's dynamic type picks the alternative.
//
//go:noinline
func As[I, T any](d Decoder[T]) Decoder[I] {
	return Decoder[I]{d.d.or((*T)(nil)).as((*I)(nil), shape.Box[I, T], shape.Unbox[I, T])}
}

// Recursive is a description that contains itself, inside a [Child].
//
//go:noinline
func Recursive[T any](define func(self Decoder[T]) Decoder[T]) Decoder[T] {
	return Decoder[T]{recursive((*T)(nil), define == nil, func(self *description) *description { return define(Decoder[T]{self}).d })}
}

// Forward declares a description before it is defined, for types that refer to each other.
// Call define once, before any description that contains d is run. As in [Recursive], every
// cycle must pass through a [Child].
//
//go:noinline
func Forward[T any]() (d Decoder[T], define func(Decoder[T])) {
	self := untyped(shape.Recursive, (*T)(nil))
	return Decoder[T]{self}, func(as Decoder[T]) { self.define(as.d.or((*T)(nil))) }
}

// Ref is an inside for pointers that are shared or form cycles. An element either holds the
// object, which d describes, and may give it an id in idAttr, or names one in refAttr.
//
// Ids belong to the document, and a reference may come first; a [Decoder.Check] or [Convert]
// that runs before the object has been read sees it blank. An id that is repeated or never
// defined is an error. A leading "#" does not count, so href="#a" names id="a". Writing numbers
// the objects from 1.
//
//go:noinline
func Ref[T any](idAttr, refAttr string, d Decoder[T]) Decoder[*T] {
	return Decoder[*T]{d.d.or((*T)(nil)).behindPointer(shape.Ref, idAttr, refAttr)}
}

// Convert changes d's type. An error from either function is an [ErrValue] with a position.
// With a nil write the description is read-only.
//
//go:noinline
func Convert[A, B any](d Decoder[A], read func(A) (B, error), write func(B) (A, error)) Decoder[B] {
	return Decoder[B]{d.d.or((*A)(nil)).converted(shape.TypeOf[B](), shape.Converter(read), shape.Converter(write))}
}

// Descriptions of what has no type of its own. Each applies to the current element.
var (
	// Name is the element's local name, for use under "*".
	Name Decoder[string] = theName
	// OtherAttrs are the attributes that nothing else claims. Namespace declarations are not
	// among them, but for those that a value may refer to, as that of xsi:type or mc:Ignorable
	// does, and that the description does not bind; each comes before its attribute.
	OtherAttrs Decoder[[]xml.Attr] = theOtherAttrs
	// Tree is the element as a [Node], less the attributes that other fields claim. It keeps the
	// namespace declarations that its elements carry or rely on. [Indent] replaces the white space
	// between its elements.
	Tree Decoder[Node] = theTree
	// InnerXML is the element's content as markup that stands alone: entities are expanded, and
	// the namespaces that its names or values may use are declared. It is checked before it is
	// written, and may then also use the prefixes that [Decoder.Namespace] binds. Declarations that
	// are in scope already are left out.
	InnerXML Decoder[string] = theInnerXML
	// InnerText is all the text in the element, at any depth.
	InnerText Decoder[string] = theInnerText
	// Texts is the text between the children that other fields take, for mixed content in a
	// [Sequence]: item i stands before child i, and one more item after the last child.
	// Empty items at the end are left out.
	Texts Decoder[[]string] = theTexts
	// Ignore takes whatever nothing else claims, checks that it is well-formed, and keeps nothing.
	Ignore Decoder[struct{}] = theIgnore
)

// These have names of their own so that the documentation shows nothing internal.
var (
	theName       = Decoder[string]{untyped(shape.OwnName, (*string)(nil))}
	theOtherAttrs = Decoder[[]xml.Attr]{untyped(shape.OtherAttrs, (*[]xml.Attr)(nil))}
	theTree       = describeTree()
	theInnerXML   = Decoder[string]{untyped(shape.InnerXML, (*string)(nil))}
	theInnerText  = Decoder[string]{untyped(shape.InnerText, (*string)(nil))}
	theTexts      = Decoder[[]string]{untyped(shape.Texts, (*[]string)(nil))}
	theIgnore     = Decoder[struct{}]{untyped(shape.Ignore, (*struct{})(nil))}
)
