package x

import (
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

func faulty[T any](format string, args ...any) Decoder[T] {
	return describe[T](shape.Fault(shape.TypeOf[T](), format, args...))
}

// wrap returns a description of another type around d.
func wrap[Outer, T any](kind shape.Kind, d Decoder[T]) Decoder[Outer] {
	return describe[Outer](shape.Node{Kind: kind, Type: shape.TypeOf[Outer](), Inner: d.node()})
}

// around returns the description n, which has d inside it and d's type.
func (d Decoder[T]) around(n shape.Node) Decoder[T] {
	n.Inner = d.node()
	n.Type = n.Inner.Type
	return describe[T](n)
}

// Child is exactly one child element, whose inside d describes.
func Child[T any](name string, d Decoder[T]) Decoder[T] {
	return d.around(shape.Node{Kind: shape.Child, Name: name})
}

// Attr is an attribute, whose value the scalar d describes.
func Attr[T any](name string, d Decoder[T]) Decoder[T] {
	return d.around(shape.Node{Kind: shape.Attr, Name: name})
}

// Path applies d inside wrapper elements, named as in "a/b". The fields of one struct share
// wrappers. Where a wrapper is missing, d's parts are absent; where it is repeated, d's lists go on.
// An empty wrapper is not written, unless it is the root.
func Path[T any](path string, d Decoder[T]) Decoder[T] {
	return d.around(shape.Node{Kind: shape.Path, Name: path})
}

// Descendant is like [Child], at any depth inside whatever no other field claims.
// It does not look inside a match, and is written as a direct child.
func Descendant[T any](name string, d Decoder[T]) Decoder[T] {
	return d.around(shape.Node{Kind: shape.Descendant, Name: name})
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
func (d Decoder[T]) Into(field *T) Field { return Field{d.node(), unsafe.Pointer(field)} }

// Struct is a record whose parts come in any order. The function runs once, on a blank value
// that serves only to name the fields. A Struct used as a field, with no [Child] around it,
// merges into its parent's element.
func Struct[T any](fields func(*T) Fields) Decoder[T] { return record(shape.Struct, fields) }

// Sequence is a record whose children come in the order listed, in which a name may recur.
// Unlike a [Struct], it can be repeated by [Many] with no element around each item.
func Sequence[T any](fields func(*T) Fields) Decoder[T] { return record(shape.Sequence, fields) }

func record[T any](kind shape.Kind, list func(*T) Fields) (d Decoder[T]) {
	if list == nil {
		return faulty[T]("Struct or Sequence is given a nil function")
	}
	t := shape.TypeOf[T]()
	defer func() {
		if p := recover(); p != nil {
			d = faulty[T]("the function that lists the fields of %s panics on a blank value (for a pointer, use Ptr and a Struct): %v", t.Reflect, p)
		}
	}()
	blank := new(T)
	listed := list(blank)
	fields := make([]shape.Field, len(listed))
	for i, f := range listed {
		if f.node == nil {
			return faulty[T]("field %d of %s is the zero Field", i+1, t.Reflect)
		}
		offset, ok := shape.OffsetIn(blank, f.target, f.node.Type.Size)
		if !ok {
			return faulty[T]("field %d%s goes Into a variable outside the %s: use a field of the function's argument", i+1, f.node.Mention(), t.Reflect)
		}
		fields[i] = shape.Field{Node: f.node, Offset: offset}
	}
	return describe[T](shape.Record(kind, t, fields))
}

// Many is every occurrence of d, in document order; none gives nil. d must take a child each
// time: a [Child], a [OneOf] of children, or a [Sequence]. A misspelt name thus gives an empty
// list; [ManyN] or [RejectUnknown] makes that an error.
func Many[T any](d Decoder[T]) Decoder[[]T] { return ManyN(d, 0, -1) }

// ManyN is [Many] with bounds on the count. A negative max means no upper bound.
func ManyN[T any](d Decoder[T], min, max int) Decoder[[]T] {
	if min < 0 || 0 <= max && max < min {
		return faulty[[]T]("ManyN cannot have from %d to %d items", min, max)
	}
	return describe[[]T](shape.Node{Kind: shape.Many, Type: shape.TypeOf[[]T](), Inner: d.node(), Min: min, Max: max})
}

// Map has an entry for each child of the given name, whose inside key and value describe.
// A repeated key is an [ErrUnexpected]. Entries are written in the order of their keys.
func Map[K comparable, V any](name string, key Decoder[K], value Decoder[V]) Decoder[map[K]V] {
	return describe[map[K]V](shape.MapOf[K, V](name, key.node(), value.node()))
}

// Sized is a list whose length stands in an attribute of the current element. The length is
// checked and written, and never trusted for allocation.
func Sized[T any](attr string, list Decoder[[]T]) Decoder[[]T] {
	return list.around(shape.Node{Kind: shape.Sized, Name: attr})
}

// Optional is nil when d is absent. An element with xsi:nil="true" counts as absent, and so
// does empty text if the scalar has no empty value; bad text is still an error.
func Optional[T any](d Decoder[T]) Decoder[*T] { return wrap[*T](shape.Optional, d) }

// Nillable is nil for an element that says xsi:nil="true", and writes nil that way.
// It may stand around the [Child] or inside it.
func Nillable[T any](d Decoder[T]) Decoder[*T] { return wrap[*T](shape.Nillable, d) }

// Ptr is d behind a pointer, which is never nil.
func Ptr[T any](d Decoder[T]) Decoder[*T] { return wrap[*T](shape.Ptr, d) }

// OneOf is the first alternative that the start tag fits; there is no backtracking.
//
// The alternatives are either children, or insides told apart by [When], of which one may lack
// it and is then the fallback. Among children, a scalar takes a run of text, so Many(OneOf(…))
// is ordered mixed content. A value is written by the first alternative that can write it;
// [As] picks by type, and a Check or Convert may turn a value down.
func OneOf[T any](alternatives ...Decoder[T]) Decoder[T] {
	if len(alternatives) == 0 {
		return faulty[T]("OneOf has no alternatives")
	}
	fields := make([]shape.Field, len(alternatives))
	for i, d := range alternatives {
		fields[i].Node = d.node()
	}
	return describe[T](shape.Node{Kind: shape.OneOf, Type: fields[0].Node.Type, Fields: fields})
}

// When is the inside d, for elements whose attribute has the given value, which it also writes.
// Children of one name with different Whens may be separate fields. The value of xsi:type is
// compared as a name.
func When[T any](attr, value string, d Decoder[T]) Decoder[T] {
	return d.around(shape.Node{Kind: shape.When, Name: attr, Text: value})
}

// As makes d an alternative of the interface I, for [OneOf]. Only I is given: x.As[Shape](circle).
// On writing, the value's dynamic type picks the alternative.
func As[I, T any](d Decoder[T]) Decoder[I] { return describe[I](shape.AsOf[I, T](d.node())) }

// Recursive is a description that contains itself, inside a [Child].
func Recursive[T any](define func(self Decoder[T]) Decoder[T]) Decoder[T] {
	if define == nil {
		return faulty[T]("Recursive is given a nil function")
	}
	self := builtin[T](shape.Recursive)
	self.d.node.Inner = define(self).node()
	return self
}

// Ref is an inside for pointers that are shared or form cycles. An element either holds the
// object, which d describes, and may give it an id in idAttr, or names one in refAttr.
//
// Ids belong to the document, and a reference may come first; a [Decoder.Check] or [Convert]
// that runs before the object has been read sees it blank. An id that is repeated or never
// defined is an error. A leading "#" does not count, so href="#a" names id="a". Writing numbers
// the objects from 1.
func Ref[T any](idAttr, refAttr string, d Decoder[T]) Decoder[*T] {
	return describe[*T](shape.Node{Kind: shape.Ref, Type: shape.TypeOf[*T](), Inner: d.node(), Name: idAttr, Text: refAttr})
}

// Convert changes d's type. An error from either function is an [ErrValue] with a position.
// With a nil write the description is read-only.
func Convert[A, B any](d Decoder[A], read func(A) (B, error), write func(B) (A, error)) Decoder[B] {
	if read == nil {
		return faulty[B]("Convert is given a nil read function")
	}
	return describe[B](shape.Node{
		Kind: shape.Convert, Type: shape.TypeOf[B](), Inner: d.node(), Read: shape.Converter(read), Write: shape.Converter(write),
	})
}

// Descriptions of what has no type of its own. Each applies to the current element.
var (
	// Name is the element's local name, for use under "*".
	Name Decoder[string] = theName
	// OtherAttrs are the attributes that nothing else claims. Namespace declarations are not
	// among them, but for the one that the value of an xsi:type needs.
	OtherAttrs Decoder[[]xml.Attr] = theOtherAttrs
	// Tree is the element as a [Node], less the attributes that other fields claim.
	Tree Decoder[Node] = theTree
	// InnerXML is the element's content as markup that stands alone: entities are expanded, and
	// the namespaces that it uses are declared. It is checked before it is written.
	InnerXML Decoder[string] = theInnerXML
	// InnerText is all the text in the element, at any depth.
	InnerText Decoder[string] = theInnerText
	// Ignore takes whatever nothing else claims, checks that it is well-formed, and keeps nothing.
	Ignore Decoder[struct{}] = theIgnore
)

// These have names of their own so that the documentation shows nothing internal.
var (
	theName       = builtin[string](shape.OwnName)
	theOtherAttrs = builtin[[]xml.Attr](shape.OtherAttrs)
	theTree       = builtin[Node](shape.Tree)
	theInnerXML   = builtin[string](shape.InnerXML)
	theInnerText  = builtin[string](shape.InnerText)
	theIgnore     = builtin[struct{}](shape.Ignore)
)
