package shape

// Kind says which combinator a Node is, and so which of its fields count.
type Kind uint8

// The kinds of Node. Each comment lists the fields in use beside Type. Their order means nothing.
const (
	Faulty Kind = iota // Text says what is wrong

	// Scalars: descriptions of text.
	Atomic // Scalar; a union also has its members as Fields
	List   // Inner

	// Structure.
	Child      // Name, Inner; Closure may be set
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
	Texts // an []string: the text before each child, and after the last, less the empty ones at the end
	// Order is an []int: which of the fields that take a child, counted from 0, took each one. It is
	// nil if they came as listed. Like a spelling, it is no part of what the value means. A writer
	// keeps the items of a list together, where the first one stood.
	Order
	Closed // Closure, which replaces that of the Child for one alternative of its inside

	// The whole content of an element.
	Tree // a TreeNode
	InnerXML
	InnerText
	Custom // Hand
)

// IsScalar reports whether k describes text.
func (k Kind) IsScalar() bool { return k == Atomic || k == List }

// IsNamed reports whether k goes into an element or an attribute, which its Name names.
func (k Kind) IsNamed() bool { return k == Child || k == Descendant || k == Attr || k == Path }

// MayBeAbsent reports whether k stands in for an absent Inner.
func (k Kind) MayBeAbsent() bool { return k == Optional || k == Default || k == OrZero }

// Adapts reports whether k converts or checks the value of its Inner, and adds nothing to its XML.
func (k Kind) Adapts() bool { return k == Ptr || k == Convert || k == As || k == Check }

// TunesNames reports whether k changes how the names or the text inside it are spelled.
func (k Kind) TunesNames() bool { return k == CDATA || k == Namespace || k == IgnoreCase || k == Style }

// IsTuning reports whether a Node of kind k has the value of its Inner, untouched.
func (k Kind) IsTuning() bool { return k == First || k == Last || k == Recursive || k.TunesNames() }

// Wraps reports whether k is present exactly when its Inner is. Recursive is left out, so that a
// walk through such Nodes ends.
func (k Kind) Wraps() bool { return k == Nillable || k.Adapts() || k.IsTuning() && k != Recursive }

// TakesContent reports whether k takes all of its element's content.
func (k Kind) TakesContent() bool { return k == Tree || k == InnerXML || k == InnerText || k == Custom }
