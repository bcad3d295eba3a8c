// Package plan compiles a description into one flat plan for each kind of element, and
// finds the faults in it. Packages decode and encode run the same plans.
package plan

import "github.com/xmlcomb/x/internal/shape"

// Program is a compiled description.
type Program struct {
	// Root describes the element that the description applies to: usually the document.
	Root *Element
	// Type is that of Root's value or, in a stream, of one record.
	Type *shape.Type
	// Prefixes are the bindings that a writer declares on its outermost element.
	Prefixes []Binding
	// Partial is whether the description takes only the children that it names, at a cursor.
	Partial bool
	// HasRefs is whether the description has a Ref.
	HasRefs bool
	// Bound has the real Node for each Late number, in a plan that is a bound template.
	Bound   []*shape.Node
	writing writingPlan
}

// Element describes an element's inside. Whatever depends on the start tag (When, a OneOf of
// insides, Nillable, Ref) is settled by choosing among variants, so a Body has no choices left.
type Element struct {
	// Leaf is set if the inside is one scalar and nothing more.
	Leaf *shape.Node
	// Variants are tried in order. With none, Body applies.
	Variants []*Body
	Body     Body
	// Guarded is whether the element is claimed only if some variant fits.
	Guarded bool
	// Choosy is whether a OneOf made the variants; that none fits is then an error.
	Choosy bool
	// Nillable is whether a variant takes xsi:nil.
	Nillable bool
	// Closed is whether the element has a shape.Closure.
	Closed bool
	// Trial is whether a writer must try a variant to learn if it can write the value.
	Trial bool
	// shared is the Opening for the claims that have no rival.
	shared Opening
}

// Body is an element's inside, with every merged Struct and Path laid flat.
type Body struct {
	Scope  Scope
	Block  Block
	Group  Group
	Guards []Guard
	// Cells is how many cells an activation needs. A cell holds a pointer or a list that
	// Places refer to, the progress of a Sequence, or the marks of 64 more slots.
	Cells int
	// Slots counts the parts; each has a mark that says it was seen. Marks past the first 64
	// are in the cells from MoreMarks on.
	Slots, MoreMarks int
	// Parts are in the order of their slots.
	Parts []*Part
	Ending
	// Home is the cell of a pointer around all the parts, or Own.
	Home int
}

// Own is the Cell of a Place in the element's own value.
const Own = -1

// Place is where a value lies: at an offset from the pointer in a cell.
type Place struct {
	Cell   int
	Offset uintptr
}

// Scope says who takes what in one element: the Body's own, or the wrapper of a Path.
type Scope struct {
	Children, Attrs Table
	// Deep has the Descendants, which look inside the children that no one claims.
	Deep *Scope
	// Text joins all the text. Run takes each run of text as one occurrence.
	Text *Part
	Run  *Claim
	Shortcuts
	// Whole takes all the content.
	Whole *Part
	// Extras are the parts that need no claim: names, other attributes, comments, source.
	Extras []*Part
	// Texts and Order record what lies between the children, and their order.
	Texts, Order *Part
	Closure      *shape.Closure
	// Namer is the part that holds the element's name, if any.
	Namer *Part
	// Verbatim is whether indenting would change the value.
	Verbatim bool
	// ReadsTag is whether there are Extras other than OtherAttrs.
	ReadsTag bool
	// TakesAttrs is whether some part takes the attributes that no one claims.
	TakesAttrs bool
	// Tolerant is whether nothing here counts as unknown.
	Tolerant bool
	// SkipsInText is whether an unclaimed child may interrupt Text.
	SkipsInText bool
	// Typed is whether other variants name an xsi:type, so that one which comes here is unknown.
	Typed bool
	// SimpleContent is whether the content is only children, or only Text. Simple is whether there are no Extras either.
	SimpleContent, Simple bool
	// NeedsAttrs and NeedsChildren are the marks of the required parts, nested wrappers' included.
	NeedsAttrs, NeedsChildren uint64
	// Parent and Wrapper are set in a wrapper's scope.
	Parent  *Scope
	Wrapper *Claim
	// blocks counts the places at which a writer opens the wrapper.
	blocks int
	// ranked counts the parts that take children.
	ranked int
}

// Table finds the claim on a child or an attribute.
type Table struct {
	Words Vocabulary
	// Routes has, for each word, the claims that may fit it, most exact first.
	Routes []Route
	// Loose has the claims that may fit a name that is no word.
	Loose []*Claim
	All   []*Claim
	// TakesDeclarations is whether a claim has OrDeclaration.
	TakesDeclarations bool
}

// Route is the claims on one local name.
type Route struct {
	// Direct takes every such name that has no prefix, if there is such a claim.
	Direct *Claim
	// Exact takes every such name in its namespace, if there is such a claim.
	Exact  *Claim
	Claims []*Claim
}

// Claim is one name that a part, or a wrapper, takes.
type Claim struct {
	Part *Part
	// Element describes a child; Wrapper is the scope of a wrapper. A run of text has Scalar.
	Element *Element
	Wrapper *Scope
	Scalar  *shape.Node
	Name    Name
	// In is the scope whose child or attribute this is.
	In *Scope
	// Via are the wrappers that a writer opens for each occurrence.
	Via []*Claim
	// Rivals is whether another claim could take what this one writes.
	Rivals bool
	// Doubtful is whether a writer must check that its start tag reads back as this claim's.
	Doubtful bool
	Deep     bool
	// Fallback is whether a rival names an xsi:type, so that one which comes here is unknown.
	Fallback bool
	// OrDeclaration is that habit of its Node.
	OrDeclaration bool
	CDATA         bool
	// Open is ` name="`, for an attribute whose spelling never varies.
	Open string
	lazyScript
}

// PartKind says what a Part takes.
type PartKind uint8

// The kinds of Part.
const (
	AttrPart   PartKind = iota // Node is the scalar
	TextPart                   // Node is the scalar
	ChildPart                  // Claims are the alternatives
	RepeatPart                 // a repeated Sequence
	ChoicePart                 // a OneOf whose alternatives are more than single children
	GuardPart                  // the attribute of a Guard
	IDPart                     // the id of a Ref
	RefPart                    // the reference of a Ref
	OtherPart                  // Node's kind says which
)

// Part is an attribute, the text, a child or something else of an element that has a place in the value.
type Part struct {
	Kind PartKind
	// Repeats says what becomes of a second occurrence: shape.First, shape.Last, or an error.
	Repeats shape.Kind
	// Trial is whether a writer must try a claim to learn if it can write the value.
	Trial bool
	// Needed is whether a Check, Convert or Ref of this Body depends on the value.
	Needed bool
	// Preview is whether writing the text may add to the start tag: a prefix, or xsi:nil.
	Preview bool
	// Optional is whether the part itself may be absent.
	Optional bool
	// FirstKey is whether the first entry of a Map's repeated key wins.
	FirstKey bool
	// Lends is whether a method of the user's may be called on an item of the list.
	Lends bool
	// Sink marks the list whose items are streamed.
	Sink bool
	// Eventful is whether the end of an occurrence has work: After, a Map, a Sink or a Repeat.
	Eventful bool
	// Unordered is whether the part is a list, and neither a Sequence nor an Order asks when its items come.
	Unordered bool
	// Runs is whether the part is a list, and an item that follows another asks only for room.
	Runs  bool
	CDATA bool
	Slot  int
	// Rank counts the parts of the scope that take children, from 0.
	Rank int
	// Mark is 1<<Slot, or 0 past the first 64.
	Mark uint64
	Place
	// Type is that of one occurrence.
	Type *shape.Type
	Node *shape.Node
	// Absent is the Optional, Default or OrZero around an attribute or child.
	Absent *shape.Node
	// List is the Many or Map that collects the occurrences, in the cell ListCell.
	List     *shape.Node
	ListCell int
	// Order sorts a Map's entries.
	Order  shape.Comparison
	Claims []*Claim
	// Around is the innermost group around the part that may be absent.
	Around *Group
	// After is the outermost group that has no other part, and can finish as soon as this one is read.
	After *Group
	// Sequence is the outermost Sequence around the part, and Repeat the innermost repeated one.
	Sequence *Group
	Repeat   *Part
	// Branch is the innermost alternative of a ChoicePart around the part.
	Branch *Branch
	// Branches are the alternatives of a ChoicePart, which notes the one taken in the cell ListCell.
	// Fallback is the first of them that can be empty, if any.
	Branches []*Branch
	Fallback *Branch
	// Item is one item of a RepeatPart.
	Item  *Group
	Guard *Guard
	In    *Scope
	// Env resolves the names that a Custom uses.
	Env *Env
}

// Group is a wrapper around several parts. It opens before them and finishes after them.
type Group struct {
	// Node is the wrapper; nil for a Body's own group and for an item of a repeated Sequence.
	Node *shape.Node
	Place
	// Inner is the cell in which the parts inside find their value.
	Inner int
	// From and To bound the slots inside.
	From, To int
	// Required must be seen; RequiredMarks has their marks, or is all ones if some have none.
	Required      []*Part
	RequiredMarks uint64
	// Later are the parts that have work to do at the end.
	Later []*Part
	Duties
	Groups []*Group
	// Empty marks the variant of a Nillable, a Ref or an optional When that has nothing inside.
	Empty bool
	// Passive is whether the group is dissolved in its Body's Outline.
	Passive bool
	// Around is the next group outwards that may be absent.
	Around *Group
	// Identity is the id or reference attribute of a Ref.
	Identity *Part
	// Early is the only part inside, if that part finishes the group.
	Early *Part
	// needs are what the content model of a Sequence requires.
	needs []need
}

// Block is the order in which a writer writes one scope, or one item of a repeated Sequence.
type Block struct {
	Scope *Scope
	Attrs []*Part
	Items []Item
}

// Item is a part, a wrapper with its Block, or a RepeatPart with its Block.
type Item struct {
	Part    *Part
	Wrapper *Claim
	Block   *Block
}

// Holds reports whether p is one of the parts inside g.
func (g *Group) Holds(p *Part) bool { return p != nil && g.From <= p.Slot && p.Slot < g.To }

// ReadsText reports whether the scope's text has a taker.
func (s *Scope) ReadsText() bool {
	return s.Text != nil || s.Run != nil || s.Whole != nil || s.Texts != nil
}

var intType = shape.TypeOf[int]()

// Scratch returns the type of the temporary value of a Convert, As or Sized.
func (g *Group) Scratch() *shape.Type {
	if g.Node.Kind == shape.Sized {
		return intType
	}
	return g.Node.Inner.Type
}
