package derive

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/shape"
)

// member is a field of a struct, or an embedded struct and its members.
type member struct {
	reflect.StructField
	tag
	// label names the field in messages; depth counts the embedded structs around it.
	label   string
	depth   int
	members []*member
	// embedded is whether the members stand for the field; hidden, whether a shallower field has its name.
	embedded, hidden bool
	// besidePrefixed is whether some field of the struct takes an attribute by a name with a prefix.
	besidePrefixed bool
	// own is the tag of the XMLName of the field's items, if they have a fixed name.
	own tag
}

// record describes a struct.
func (d *deriver) record(u usage) *shape.Node {
	defer func(outer string) { d.field = outer }(d.field)
	label := u.String()
	if u.Name() == "" && d.field != label {
		label = d.field
	}
	members := d.members(u.Type, label, nil)
	fields := flatten(members)
	d.resolve(fields)
	hasPrefixed := slices.ContainsFunc(fields, (*member).isPrefixedAttr)
	for _, m := range fields {
		m.besidePrefixed = hasPrefixed
	}
	n := d.merged(u.Type, members)
	if name, ok := d.elementName(u, label); ok {
		n.Fields = slices.Insert(n.Fields, 0, name)
	}
	if d.exact {
		d.needExact(fields)
		n.Fields = append(n.Fields, shape.Field{Node: leaf(shape.Ignore, nothingType)})
	}
	return n
}

// members lists the fields of t that take part. outer are the structs that embed it.
func (d *deriver) members(t reflect.Type, label string, outer []reflect.Type) []*member {
	var all []*member
	within := append(slices.Clip(outer), t)
	for f := range t.Fields() {
		m := &member{StructField: f, label: label + "." + f.Name, depth: len(outer)}
		inner := f.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		m.embedded = f.Anonymous && inner.Kind() == reflect.Struct
		switch {
		case isLeftOut(f) || f.Name == xmlName || !f.IsExported() && !m.embedded:
			continue
		case !m.embedded:
			d.readTag(m)
		case inner == nameType || slices.Contains(within, inner):
			continue
		case d.overrides[f.Type] == nil && d.overrides[inner] == nil:
			m.members = d.members(inner, m.label, within)
		}
		all = append(all, m)
	}
	return all
}

// readTag settles what a field takes and under which name.
func (d *deriver) readTag(m *member) {
	d.field = m.label
	var err error
	m.tag, err = parseTag(m.StructField)
	if err != nil {
		d.fail(m.Type, "%v", err)
	}
	if d.exact {
		// encoding/xml never reads a name with a prefix.
		m.tagged, m.required, m.hidden = true, false, strings.Contains(m.name, ":")
	}
	t := pointee(m.Type)
	if d.isList(t) {
		t = pointee(t.Elem())
	}
	if own, named := nameTag(t); named && m.mode == asChild && d.overrides[t] == nil {
		m.own = own
	}
	switch {
	case m.name == "" && m.own.name != "":
		m.space, m.name = m.own.space, m.own.name
	case m.name == "":
		m.name = m.Name
	case d.needsElementMethods(t):
		m.own = tag{}
	case m.isMisnamed() && hasOwnXMLName(pointee(m.Type)):
		// encoding/xml looks no further than this: not into lists, nor into embedded structs.
		d.fail(m.Type, "%v", m.misnaming())
	}
}

// isMisnamed reports whether the field's tag and the XMLName of its items disagree.
func (m *member) isMisnamed() bool {
	return m.own.name != "" && localPart(m.own.name) != localPart(m.name)
}

func (m *member) misnaming() error {
	return fmt.Errorf("the tag names the element %q, but the XMLName in %s names it %q", m.name, m.Type, m.own.name)
}

func hasOwnXMLName(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	f, found := t.FieldByName(xmlName)
	return found && len(f.Index) == 1
}

func flatten(members []*member) []*member {
	var fields []*member
	for _, m := range members {
		if m.embedded {
			fields = append(fields, flatten(m.members)...)
		} else {
			fields = append(fields, m)
		}
	}
	return fields
}

// resolve hides each field whose name a shallower one has, and refuses the clashes that remain.
func (d *deriver) resolve(fields []*member) {
	slices.SortStableFunc(fields, func(a, b *member) int { return a.depth - b.depth })
	for i, m := range fields {
		d.field = m.label
		m.hidden = m.hidden || slices.ContainsFunc(fields[:i], func(old *member) bool {
			return !old.hidden && old.depth < m.depth && old.clashes(&m.tag)
		})
		for _, old := range fields[:i] {
			switch {
			case old.hidden || m.hidden:
			case old.clashes(&m.tag):
				d.fail(m.Type, "the name %q conflicts with the field %s", m.name, old.label)
			case m.mode.sole() != "" && m.mode.sole() == old.mode.sole():
				d.fail(m.Type, "the field %s already takes %s", old.label, m.mode.sole())
			}
		}
	}
}

// sole names what a mode takes, if only one field can.
func (m mode) sole() string {
	switch m {
	case asText, asCDATA:
		return "the text"
	case asSource:
		return "the markup"
	case asComments:
		return "the comments"
	case asAnyChild:
		return "the other children"
	case asAnyAttr:
		return "the other attributes"
	default:
		return ""
	}
}

// merged describes the members of t as parts of the current element.
func (d *deriver) merged(t reflect.Type, members []*member) *shape.Node {
	n := leaf(shape.Struct, t)
	for _, m := range members {
		if m.hidden {
			continue
		}
		d.field = m.label
		n.Fields = append(n.Fields, shape.Field{Node: d.member(m), Offset: m.Offset, Name: m.Name})
		n.SkipsInText = n.SkipsInText || m.mode == asText || m.mode == asCDATA
		if m.mode == asSource {
			// The field keeps what no other claims, so that is not unknown.
			n.Fields = append(n.Fields, shape.Field{Node: leaf(shape.Ignore, nothingType)})
		}
	}
	return n
}

func (d *deriver) member(m *member) *shape.Node {
	switch {
	case m.embedded:
		return d.embedded(m.Type, m.members)
	case m.mode == asChild || m.mode == asAnyChild:
		return d.children(m)
	case m.mode == asAttr:
		return d.attr(m)
	case m.mode == asAnyAttr:
		return d.otherAttrs(m)
	case m.mode == asText:
		return d.text(m)
	case m.mode == asCDATA:
		return around(shape.CDATA, "", d.text(m))
	case m.mode == asSource:
		return d.verbatim(m, leaf(shape.Source, stringType))
	default:
		return d.verbatim(m, leaf(shape.Comments, stringType))
	}
}

// embedded describes an embedded struct. A pointer to one stays nil unless a part of it is there.
func (d *deriver) embedded(t reflect.Type, members []*member) *shape.Node {
	if n := d.overrides[t]; n != nil {
		return n
	}
	if t.Kind() == reflect.Pointer {
		return wrap(shape.Optional, t, d.embedded(t.Elem(), members))
	}
	return d.merged(t, members)
}
