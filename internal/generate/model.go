package generate

import (
	"encoding/xml"

	"github.com/xmlcomb/x/internal/goname"
	"github.com/xmlcomb/x/internal/schema"
)

// model is everything that a generated file declares.
type model struct {
	roots       []*root
	definitions []*definition
	aliases     []*alias
	simples     []*simple
	wildcards   []*wildcard
	// The tables are what the descriptions look up as they run: under a wildcard, or for an xsi:type.
	elements, attributes, types []entry
	bindings                    []schema.Binding
	// schemaName is the variable that holds the tables.
	schemaName string
	scope      goname.Scope
	// imports has the name under which each package of the user's is imported.
	imports map[string]string
}

// root is a global element that gets a Document variable.
type root struct {
	identifier
	element *schema.Element
	expr    *expr
}

// entry is a global name and its description.
type entry struct {
	name xml.Name
	expr *expr
}

// call is a function of package xsd that returns a Type.
type call string

const (
	simpleCall    call = "Simple"    // simple; SimpleAs or Mapped if its Go type asks for that
	userCall      call = "User"      // mapping: Simple, of the user's Decoder
	complexCall   call = "Complex"   // definition
	plainCall     call = "Plain"     // simple: Simple, whatever Go type its fields have
	elementCall   call = "Element"   // name, inner
	attributeCall call = "Attribute" // name, inner
	derivedCall   call = "Derived"   // name, inner
	nilCall       call = "MayBeNil"  // inner
	pointerCall   call = "Pointer"   // inner
	anyCall       call = "Any"       // wildcard
	anyTypeCall   call = "AnyType"
	textCall      call = "CharData" // definition: SimpleAs, of a string
)

// expr is a call, whose comment lists the fields in use.
type expr struct {
	call       call
	name       xml.Name
	inner      *expr
	simple     *simple
	definition *definition
	wildcard   *wildcard
	mapping    *Mapping
	// alias, if set, is how the definition's Go type is spelled here.
	alias *alias
}

// value returns the expression that gives e its Go type, and nothing but names between.
func (e *expr) value() *expr {
	for e.call == elementCall || e.call == attributeCall || e.call == derivedCall {
		e = e.inner
	}
	return e
}

func (e *expr) is(f form) bool { return e.definition != nil && e.definition.form == f }

// form is the kind of Go type that a definition declares.
type form uint8

const (
	structForm form = iota
	interfaceForm
	textForm // the string type of text in mixed content
)

// definition is a Go type and the function that describes it.
type definition struct {
	identifier
	form form
	// function is the name of the describing function.
	function string
	// summary goes on from the type's name in its comment; doc is the schema's.
	summary, doc string

	// A struct embeds base, if it has one, and has fields.
	base         *definition
	fields       []*field
	unordered    bool
	anyAttribute *wildcard

	// An interface has alternatives.
	alternatives []*expr
	// implements are the interfaces of which this is an alternative.
	implements []*definition
}

// binder is the function of package xsd that binds a field.
type binder string

const (
	one        binder = "One"
	optional   binder = "Optional"
	orZero     binder = "OrZero"
	repeated   binder = "Repeated"
	otherAttrs binder = "OtherAttrs"
	order      binder = "Order"
	texts      binder = "Texts"
)

type field struct {
	// name is a wish until the model is named; suffix helps to settle a clash.
	name, suffix string
	// A field has an expr and its counts, unless it is an extra, which the schema does not name.
	expr     *expr
	min, max int
	extra    binder
	doc      string
}

func (f *field) binder() binder {
	switch {
	case f.expr == nil:
		return f.extra
	case f.max != 1:
		return repeated
	case f.min == 1:
		return one
	case f.expr.value().is(interfaceForm):
		return orZero
	}
	return optional
}

// allFields returns the fields of d, after its base as one more.
func (d *definition) allFields() []*field {
	if d.base == nil {
		return d.fields
	}
	return append([]*field{{name: d.base.name, min: 1, max: 1, expr: &expr{call: complexCall, definition: d.base}}}, d.fields...)
}

// alias is the name of a schema type that is identical to another.
type alias struct {
	identifier
	summary, doc string
	// It stands for a definition or for the type of an enumeration.
	of *identifier
}

// wildcard is a variable of type xsd.Wildcard.
type wildcard struct {
	*schema.Wildcard
	variable string
}
