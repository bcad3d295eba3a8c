package shape

import (
	"encoding/xml"
	"unsafe"
)

// Scalar says all there is to one way of reading and writing text. A new scalar needs only a
// Parse, a Format and the flags that are true of it: no engine knows it by name.
type Scalar struct {
	// Parse gets text that it may not keep, and leaves dst alone on error. Its error is a
	// Mismatch, or a user's own. With a Form other than Other it is optional, and gets the text
	// that the Form refuses.
	Parse func(dst unsafe.Pointer, text []byte) error
	// Format appends the text, not yet escaped. An Other without one is read-only.
	Format func(dst []byte, src unsafe.Pointer) ([]byte, error)
	// ParseIn and FormatIn stand in for Parse and Format in a scalar that is made of others.
	ParseIn  func(r Reading, dst unsafe.Pointer, text []byte) error
	FormatIn func(w Writing, dst []byte, src unsafe.Pointer) ([]byte, error)
	// Verify, if set, says what is wrong with the scalar itself. Plans call it before any use.
	Verify func() error
	Form   Form

	// ReadsEmpty is whether empty text may be a value.
	ReadsEmpty bool
	// KeepsSpace is whether surrounding white space is part of the value. Otherwise it is trimmed.
	KeepsSpace bool
	// Lossy is whether two values may read back as one, which matters to the keys of a map.
	Lossy bool
	// UsesScope is whether the text may have prefixes, so that writing it may declare some.
	UsesScope bool
	// Continues is whether Parse goes on from what dst holds, as UnmarshalText does on a repeated element.
	Continues bool
	// RunsUserCode is whether reading calls the user, who must see each text only once.
	RunsUserCode bool
	// Constants is whether it reads a text as the very same value each time, pointers included.
	Constants bool

	// Identity is the same for scalars of one Type that behave alike, so that their descriptions
	// may share a plan. A scalar without one equals only itself.
	Identity string
	// Words are all the texts that it reads, sorted, if there is such a list.
	Words []string
	// Sample, if set, makes up a text that it is likely to read, for property tests.
	// pick(n) is a number from 0 to n-1, and smaller picks give simpler texts.
	Sample func(pick func(n int) int) string
	// Detail is for the package that made the scalar.
	Detail any
}

// Reading is what the engine offers to ParseIn.
type Reading interface {
	// Keep returns a copy of text, from the string slab.
	Keep(text []byte) string
	// Scalar reads text by any scalar. Its error may be returned as it is.
	Scalar(n *Node, dst unsafe.Pointer, text []byte) error
	Scope
}

// AttrNamer is what the engine's Reading also is.
type AttrNamer interface {
	// AttrName returns the name of the attribute that is being read, as encoding/xml has it.
	AttrName() xml.Name
}

// Writing is what the engine offers to FormatIn.
type Writing interface {
	// AppendScalar appends the text of any scalar, not yet escaped. Its error may be returned as it is.
	AppendScalar(dst []byte, n *Node, src unsafe.Pointer) ([]byte, error)
	Scope
}

// Scope is the namespaces in scope at a text.
type Scope interface {
	// SpaceOf returns the namespace of a prefix; the empty prefix has the default namespace.
	SpaceOf(prefix []byte) (space string, bound bool)
}

// Form names the scalars that the engines read and write themselves: for speed, or because they
// need the string slab or the namespaces in scope.
type Form uint8

// The forms. The numbers take their width from the Node's Type.
const (
	Other Form = iota
	String
	Trimmed
	Collapsed
	Bool
	Int
	Uint
	Float
	DateTime
	QName
)

var builtins = [...]Scalar{
	String:    {Form: String, ReadsEmpty: true, KeepsSpace: true},
	Trimmed:   {Form: Trimmed, ReadsEmpty: true, Lossy: true},
	Collapsed: {Form: Collapsed, ReadsEmpty: true, Lossy: true},
	Bool:      {Form: Bool},
	Int:       {Form: Int},
	Uint:      {Form: Uint},
	Float:     {Form: Float},
	DateTime:  {Form: DateTime, Lossy: true},
	QName:     {Form: QName, UsesScope: true},
}

// Builtin returns the scalar of a Form, for values of type t.
func Builtin(form Form, t *Type) Node { return builtins[form].For(t) }

// For returns the description of values of type t by s.
func (s *Scalar) For(t *Type) Node { return Node{Kind: Atomic, Type: t, Scalar: s} }

// Same reports whether two scalars of one Type behave alike. Either may be nil.
func (s *Scalar) Same(other *Scalar) bool {
	return s == other || s != nil && other != nil && s.Identity != "" && s.Identity == other.Identity
}

// IsReadOnly reports whether s cannot write.
func (s *Scalar) IsReadOnly() bool { return s.Form == Other && s.Format == nil && s.FormatIn == nil }

// ScalarOf returns the description of a T by s and the given functions.
func ScalarOf[T any](s Scalar, parse func([]byte) (T, error), format func([]byte, T) ([]byte, error)) Node {
	s.Parse = func(dst unsafe.Pointer, text []byte) error {
		v, err := parse(text)
		if err == nil {
			*(*T)(dst) = v
		}
		return Mismatched(err)
	}
	s.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) { return format(dst, *(*T)(src)) }
	return s.For(TypeOf[T]())
}

// Mismatch is an error of Parse whose message goes on from the quoted text: "is not a date".
type Mismatch struct{ error }

// Refusal is an error of Parse that stands even for empty text, which is otherwise absent where it may be.
type Refusal struct{ Err error }

func (r Refusal) Error() string { return r.Err.Error() }

func (r Refusal) Unwrap() error { return r.Err }

// Mismatched marks err, if there is one, as a Mismatch.
func Mismatched(err error) error {
	if err == nil {
		return nil
	}
	return Mismatch{err}
}

// Is reports whether n is, with no wrapper, a scalar of the given Form.
func (n *Node) Is(form Form) bool { return n.Kind == Atomic && n.Scalar.Form == form }

// KeepsSpace reports whether white space around the text is part of the value of the scalar n.
func (n *Node) KeepsSpace() bool { return n.Kind == Atomic && n.Scalar.KeepsSpace }

// ReadsEmpty reports whether empty text may be a value of the scalar n.
func (n *Node) ReadsEmpty() bool { return n.Kind == List || n.Scalar.ReadsEmpty }

// NeedsScope reports whether the text of the scalar n may use the namespaces in scope.
func (n *Node) NeedsScope() bool { return n.Kind == List || n.Scalar.UsesScope }

// BaseScalar returns the scalar that n wraps, or nil if n describes more than text.
func (n *Node) BaseScalar() *Node {
	// A Recursive that leads back to itself with no element between never gets to a scalar.
	const longestChain = 1000
	for range longestChain {
		switch k := n.Kind; {
		case k.IsScalar():
			return n
		case !k.MayBeAbsent() && !k.Adapts() && !k.IsTuning() || n.Inner == nil:
			return nil
		}
		n = n.Inner
	}
	return nil
}

// Has reports whether a wrapper of the scalar n, or the scalar at its heart, satisfies is.
func (n *Node) Has(is func(Kind) bool) bool {
	for ; !is(n.Kind); n = n.Inner {
		if n.Kind.IsScalar() {
			return false
		}
	}
	return true
}
