// Package shape is the description tree that the combinators build.
//
// A Node is untyped: it reaches values through unsafe.Pointer, and each pointer handed to
// a Node points to a value of that Node's Type. The generic constructors of package x, and
// reflection in package derive, uphold that. Nodes never change once built.
package shape

import (
	"errors"
	"fmt"
	"reflect"
	"unsafe"
)

// Kind says which combinator a Node is, and so which of its fields count.
type Kind uint8

// The kinds of Node. Each comment lists the fields in use beside Type.
const (
	Faulty Kind = iota // Text says what is wrong

	// Scalars. From Date on, Parse and Format do the work.
	String
	Trimmed
	Collapsed
	Bool
	Int
	Uint
	Float
	DateTime
	QName
	List // Inner
	Date
	Duration
	Time // Words are the layouts
	Base64
	Hex
	Enum    // Words are the names, sorted
	Textual // Format may be nil

	// Structure.
	Child      // Name, Inner
	Descendant // Name, Inner
	Attr       // Name, Inner
	Path       // Name, Inner
	Struct     // Fields
	Sequence   // Fields
	OneOf      // Fields, all at offset 0
	Many       // Inner, Min, Max
	Map        // Inner is a Child whose inside is a Struct of the key and the value; Entries
	Sized      // Name, Inner
	When       // Name, Text, Inner
	Ref        // Name is the id attribute, Text the reference attribute; Inner

	// Wrappers of a value.
	Optional // Inner
	Default  // Inner, Value
	OrZero   // Inner
	Nillable // Inner
	Ptr      // Inner
	Convert  // Inner, Read, Write (may be nil)
	As       // Inner, Read, Write, Dynamic
	Check    // Inner, Rule

	// Tuning, which leaves the value alone.
	First      // Inner
	Last       // Inner; a repeated child replaces the earlier one
	CDATA      // Inner
	Namespace  // Name is the prefix, Text the URI, Words the aliases; Inner
	IgnoreCase // Inner
	Style      // Inner, Styles
	Recursive  // Inner, which may lead back here

	// Parts of an element that have no description of their own.
	OwnName     // a string, the local name
	FullName    // an xml.Name; Name and Text are the local name and namespace to write if it is zero
	OtherAttrs  // an []xml.Attr
	Declaration // a string: the namespace that the start tag declares for the prefix Name
	Comments    // a string: the comments among the children, joined
	Source      // a string: the content as spelled, read beside the other parts
	Ignore

	// The whole content of an element.
	Tree // a TreeNode
	InnerXML
	InnerText
	Custom // Hand
)

// IsScalar reports whether k is one of the scalars.
func (k Kind) IsScalar() bool { return String <= k && k <= Textual }

// IsTuning reports whether a Node of kind k has the value of its Inner, untouched.
func (k Kind) IsTuning() bool { return First <= k && k <= Recursive }

// MayBeAbsent reports whether k stands in for an absent Inner.
func (k Kind) MayBeAbsent() bool { return Optional <= k && k <= OrZero }

// Node is one combinator.
type Node struct {
	Kind Kind
	// Lax asks for the habits of encoding/xml or of an untagged field. On a Child, Path or Attr,
	// the name matches whatever its letter case, hyphens and underscores. A single Child around a scalar
	// also reads the attribute of its name. On an OrZero, a zero is written. On a Struct, an unclaimed
	// child inside text is merely unknown. On a Textual, white space is kept. On a Bool, Int, Uint
	// or Float, empty text is zero, and a Bool also reads t and f.
	Lax bool
	// Settled marks a wrapper that a plan has moved inside a Child, and must not move again.
	Settled  bool
	Type     *Type
	Inner    *Node
	Fields   []Field
	Name     string
	Text     string
	Words    []string
	Min, Max int // Max < 0 is unbounded
	Value    unsafe.Pointer

	// Read makes this Node's value from Inner's; Write does the reverse.
	Read, Write func(dst, src unsafe.Pointer) error
	Rule        func(unsafe.Pointer) error
	// Dynamic returns the dynamic type of the value of an As.
	Dynamic func(unsafe.Pointer) reflect.Type
	// Parse gets trimmed text, which it may not keep. Its error is a Mismatch, or a user's own.
	Parse   func(dst unsafe.Pointer, text []byte) error
	Format  func(dst []byte, src unsafe.Pointer) ([]byte, error)
	Styles  *Styles
	Entries Entries
	// Hand is a decode.Hand and, unless it is read-only, an encode.Hand.
	Hand Hand
}

// Field is a Node whose value lies at an offset in its parent's.
type Field struct {
	Node   *Node
	Offset uintptr
	// Name is the Go field's, where it is known.
	Name string
}

// Styles respell names. A nil function leaves them.
type Styles struct{ Elements, Attrs func(string) string }

// Hand is code that reads and writes an element's inside. Its methods take the cursor and
// the writer, which this package cannot name.
type Hand interface{ CanWrite() bool }

// Entries reaches a map, through a pointer to it. An entry is a value of the Map's Inner.
type Entries interface {
	// Insert adds an entry, making the map if need be. It reports whether the key was new.
	Insert(m, entry unsafe.Pointer) bool
	// List returns the entries as an array, in any order.
	List(m unsafe.Pointer) (entries unsafe.Pointer, n int)
}

// Mismatch is an error of Parse whose message goes on from the quoted text: "is not a date".
type Mismatch struct{ error }

// Mismatched marks err, if there is one, as a Mismatch.
func Mismatched(err error) error {
	if err == nil {
		return nil
	}
	return Mismatch{err}
}

// ErrOtherType is what the Write of an As returns for a value of another dynamic type.
var ErrOtherType = errors.New("the value has another type")

// Fault returns a description that cannot be used, and says why.
func Fault(t *Type, format string, args ...any) Node {
	return Node{Kind: Faulty, Type: t, Text: fmt.Sprintf(format, args...)}
}
