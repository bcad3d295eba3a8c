package infer

import (
	"encoding/xml"
	"fmt"
	"slices"

	"github.com/xmlcomb/x/internal/goname"
)

// mostNames is the count of different children above which their names are taken to be data.
const mostNames = 256

// A record is a struct type of the output, and its description.
type record struct {
	kind            *kind
	goType, decoder string
	fields          []field
	choices         []*choice
	// isOpen is set while its fields are being made; reaching it then closes a cycle.
	isOpen bool
	// containsItself and isInCycle say whether it is its own child, and its own deeper descendant.
	containsItself, isInCycle bool
}

type field struct{ name, goType, decoder string }

// A choice is a sealed interface for children whose order must be kept.
type choice struct {
	goType  string
	members []string
}

// A designer turns kinds into records, in the order in which a reader meets them.
type designer struct {
	spaces  *namespaces
	names   goname.Scope
	records []*record
	known   map[*kind]*record
	// boxes are the records that give a type of its own to a leaf in a choice.
	boxes map[box]*record
	// text is the record of a run of text, if the output has mixed content. It has no kind.
	text *record
}

type box struct {
	name   xml.Name
	scalar *scalar
}

func newDesigner(spaces *namespaces) *designer {
	return &designer{spaces: spaces, known: map[*kind]*record{}, boxes: map[box]*record{}}
}

// decoderName has a suffix, since a variable named log or url would clash with an import in any file of the package.
func (d *designer) decoderName(goType string) string {
	return d.names.Claim(goname.Unexported(goType) + "Decoder")
}

// recordOf returns the record of a kind that is reached from another, or from nil.
func (d *designer) recordOf(k *kind, from *record) *record {
	if k.isLeaf {
		key := box{k.name, k.text.scalar(k.name)}
		if d.boxes[key] == nil {
			d.boxes[key] = d.design(k)
		}
		return d.boxes[key]
	}
	r := d.known[k]
	switch {
	case r == nil:
		return d.design(k)
	case r == from:
		r.containsItself = true
	case r.isOpen:
		r.isInCycle = true
	}
	return r
}

func (d *designer) design(k *kind) *record {
	own := goname.Exported(k.name.Local)
	candidates := []string{own, goname.Exported(d.spaces.elementName(k)), goname.Exported(k.parent.Local + " " + k.name.Local)}
	if k.sharesName && k.parent.Local != "" {
		candidates = slices.Delete(candidates, 0, 2)
	}
	r := &record{kind: k, goType: d.names.Claim(candidates...), isOpen: true}
	r.decoder = d.decoderName(r.goType)
	d.known[k] = r
	d.records = append(d.records, r)

	var names goname.Scope
	content := d.content(r, &names) // first, as children have the first pick of the names
	r.fields = append(d.attributes(k, &names), content...)
	r.isOpen = false
	return r
}

func (d *designer) attributes(k *kind, names *goname.Scope) (fields []field) {
	needsOthers := false
	for _, a := range k.attrs {
		s := a.scalar(a.name)
		if s == scopedScalar {
			needsOthers = true
			continue
		}
		spelled, own := d.spaces.attrName(a.name), goname.Exported(a.name.Local)
		f := field{goType: s.goType, decoder: fmt.Sprintf("x.Attr(%q, %s)", spelled, s.decoder)}
		f.name = names.Claim(own, goname.Exported(spelled), own+"Attr")
		if a.count < k.count {
			f = f.wrapped("*", "x.Optional(%s)")
		}
		fields = append(fields, f)
	}
	// A Tree takes the attributes that are left.
	if needsOthers && (len(k.children) > 0 || k.text.scalar(k.name) != scopedScalar) {
		fields = append(fields, field{names.Claim("Attrs", "OtherAttrs"), "[]xml.Attr", "x.OtherAttrs"})
	}
	return fields
}

func (f field) wrapped(typePrefix, format string) field {
	return field{f.name, typePrefix + f.goType, fmt.Sprintf(format, f.decoder)}
}

func (d *designer) content(r *record, names *goname.Scope) (fields []field) {
	switch k := r.kind; {
	case len(k.children) == 0 && !k.text.hasText && len(k.attrs) > 0:
		return nil
	case len(k.children) == 0:
		s, name := k.text.scalar(k.name), "Value"
		if s == stringScalar {
			name = "Text"
		}
		return []field{{names.Claim(name), s.goType, s.decoder}}
	case len(k.children) > mostNames && k.isMixed():
		return []field{{names.Claim("Content"), "string", "x.InnerXML"}}
	case len(k.children) > mostNames:
		return []field{{names.Claim("Children"), "[]x.Node", `x.Many(x.Child("*", x.Tree))`}}
	case k.isMixed():
		return []field{d.choiceField(r, names.Claim("Content"), "Content", k.children)}
	}
	for _, group := range r.kind.groups() {
		if len(group) > 1 {
			fields = append(fields, d.choiceField(r, names.Claim("Items"), "Item", group))
		} else {
			fields = append(fields, d.childField(r, group[0], names))
		}
	}
	return fields
}

func (d *designer) childField(r *record, c *child, names *goname.Scope) field {
	var f field
	if c.isLeaf {
		s := c.text.scalar(c.name)
		f = d.child(r, c, s.goType, s.decoder)
	} else {
		inner := d.recordOf(c.kind, r)
		f = d.child(r, c, inner.goType, inner.decoder)
	}
	own, prefixed := goname.Exported(c.name.Local), goname.Exported(d.spaces.elementName(c.kind))
	if c.repeats {
		f.name = names.Claim(goname.Plural(own), goname.Plural(prefixed), own+"List")
		return f.wrapped("[]", "x.Many(%s)")
	}
	f.name = names.Claim(own, prefixed)
	switch {
	case c.parents == r.kind.count:
		return f
	case c.attrNamed[xsiNil] != nil:
		// x.Optional would take a nil element for an absent one, and drop its attributes.
		return f.wrapped("[]", "x.ManyN(%s, 0, 1)")
	}
	return f.wrapped("*", "x.Optional(%s)")
}

// child returns a field for exactly one c, given the type and description of its inside.
func (d *designer) child(r *record, c *child, goType, inside string) field {
	f := field{goType: goType, decoder: d.element(c.kind, inside, r.kind.defaultSpace)}
	if c.nillable {
		return f.wrapped("*", "x.Nillable(%s)")
	}
	return f
}

// element describes an element of kind k where the default namespace is outer.
// The inside of a kind is thus always under its own default namespace, whatever its parent.
func (d *designer) element(k *kind, inside, outer string) string {
	decoder := fmt.Sprintf("x.Child(%q, %s)", d.spaces.elementName(k), inside)
	if k.defaultSpace != outer {
		decoder += fmt.Sprintf(".Namespace(\"\", %q)", k.defaultSpace)
	}
	return decoder
}

func (d *designer) choiceField(r *record, name, suffix string, children []*child) field {
	ch := &choice{goType: d.names.Claim(r.goType + suffix)}
	r.choices = append(r.choices, ch)
	alternatives := ""
	add := func(member, decoder string) {
		ch.members = append(ch.members, member)
		alternatives += fmt.Sprintf("x.As[%s](%s),\n", ch.goType, decoder)
	}
	if r.kind.isMixed() {
		add(d.textRecord().goType, d.textRecord().decoder)
	}
	for _, c := range children {
		inner := d.recordOf(c.kind, r)
		add(inner.goType, d.child(r, c, inner.goType, inner.decoder).decoder)
	}
	return field{name, "[]" + ch.goType, "x.Many(x.OneOf(\n" + alternatives + "))"}
}

func (d *designer) textRecord() *record {
	if d.text == nil {
		d.text = &record{goType: d.names.Claim("Text", "CharData")}
		d.text.decoder = d.decoderName(d.text.goType)
	}
	return d.text
}
