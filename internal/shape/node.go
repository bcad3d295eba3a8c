// Package shape is the description tree that the combinators build.
//
// A Node is untyped: it reaches values through unsafe.Pointer, and each pointer handed to
// a Node points to a value of that Node's Type. The generic constructors of package x, and
// reflection in package derive, uphold that. Nodes never change once built.
package shape

import (
	"encoding/xml"
	"errors"
	"fmt"
	"unsafe"
)

// Node is one combinator.
type Node struct {
	Kind Kind
	Habits
	// Settled marks a wrapper that a plan has moved inside a Child, and must not move again.
	Settled bool
	// Late numbers, from 1, a Node whose functions and value a plan has left open.
	Late     int32
	Type     *Type
	Scalar   *Scalar
	Inner    *Node
	Fields   []Field
	Name     string
	Text     string
	Words    []string
	Min, Max int // Max < 0 is unbounded
	// Value is a Default's, and stays are the references in it that its copies share.
	Value unsafe.Pointer
	stays identities

	// Read makes this Node's value from Inner's; Write does the reverse.
	Read, Write func(dst, src unsafe.Pointer) error
	Rule        func(unsafe.Pointer) error
	Styles      *Styles
	Entries     Entries
	Closure     *Closure
	// Hand is a decode.Hand and, unless it is read-only, an encode.Hand.
	Hand Hand
	// Written, if set, describes the value for writing, in place of this Node.
	Written *Node
	// Built is all that a Lazy has. Only a Decoder holds one: no Node has it inside.
	Built func() *Node
}

// Habits are the ways of encoding/xml, or of an untagged field, that Auto asks of a Node.
type Habits struct {
	// LooseName lets the name of a Child, Path or Attr match whatever its letter case, hyphens and underscores.
	LooseName bool
	// OrAttr lets a single Child around a scalar also read the attribute of its name.
	OrAttr bool
	// Unprefixed makes a Child declare its namespace as the default, which its children then
	// inherit, unless the description binds a prefix to it.
	Unprefixed bool
	// WritesZero makes an OrZero write a zero too.
	WritesZero bool
	// SkipsInText makes an unclaimed child inside the text of a Struct merely unknown.
	SkipsInText bool
	// Untuned keeps Style, IgnoreCase and xsi:nil away from a Child, Path or Attr, and lets a leaf skip its children: it is read as encoding/xml would.
	Untuned bool
	// OrDeclaration lets an Attr also read the declaration of the prefix of its name, as encoding/xml does.
	OrDeclaration bool
	// Spelled makes an OtherAttrs write-only, one of any number in its element, and written as encoding/xml's Encoder would.
	Spelled bool
}

// Field is a Node whose value lies at an offset in its parent's.
type Field struct {
	Node   *Node
	Offset uintptr
	// Name is the Go field's, where it is known.
	Name string
}

// Closure holds an element to its description, as a schema does. In it and below, what nothing
// claims is an error, and neither empty text nor xsi:nil stands for an absent value.
type Closure struct {
	// Admit judges each attribute that nothing claims, reading and writing; xsi: ones too.
	// For xsi:type, typ is the name that its value stands for. One that passes goes to
	// OtherAttrs, if there is one. ErrUnknown asks for the usual message.
	Admit func(name xml.Name, value string, typ xml.Name) error
	// Sample, if set, makes up the markup of an element that is allowed here, for property tests of a Tree
	// that not every element fits. pick is as in a Scalar's Sample.
	Sample func(pick func(n int) int) string
}

// ErrUnknown is how Admit refuses an attribute of which it has nothing to say.
var ErrUnknown = errors.New("unknown attribute")

// Styles respell names. A nil function leaves them.
type Styles struct{ Elements, Attrs func(string) string }

// Hand is code that reads and writes an element's inside. Its methods take the cursor and
// the writer, which this package cannot name.
type Hand interface{ CanWrite() bool }

// Entries reaches a map, through a pointer to it. An entry is a value of the Map's Inner.
type Entries interface {
	// Insert adds an entry, making the map if need be. It reports whether the key was new.
	Insert(m, entry unsafe.Pointer) bool
	// Has reports whether the map has the entry's key.
	Has(m, entry unsafe.Pointer) bool
	// List returns the entries as an array, in any order.
	List(m unsafe.Pointer) (entries unsafe.Pointer, n int)
}

// LeftOpen returns n without its functions and its value, and with a number in their place.
func (n *Node) LeftOpen(number int32) Node {
	open := *n
	open.Late, open.Read, open.Write, open.Rule, open.Value, open.stays = number, nil, nil, nil, nil, nil
	if n.Scalar != nil {
		open.Scalar = &Scalar{ReadsEmpty: n.Scalar.ReadsEmpty, Constants: n.Scalar.Constants}
	}
	return open
}

// ErrOtherType is what the Write of an As returns for a value of another dynamic type.
var ErrOtherType = errors.New("the value has another type")

// Fault returns a description that cannot be used, and says why.
func Fault(t *Type, format string, args ...any) Node {
	return Node{Kind: Faulty, Type: t, Text: fmt.Sprintf(format, args...)}
}
