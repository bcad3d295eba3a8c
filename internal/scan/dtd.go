package scan

import "bytes"

// dtd is what the internal subset has declared.
type dtd struct {
	entities, parameters map[string]*entity
	attlists             map[string]*attlist
	// hasUnseenParts is whether the DTD may declare more than we know.
	hasUnseenParts bool
	// frozen is set by such a part: the declarations after it are ignored, as it might override them.
	frozen bool
	size   int64
}

// attlist is what the DTD says about one element's attributes.
type attlist struct {
	byName   map[string]*attDef
	defaults []*attDef
	uses     int64
}

type attDef struct {
	name       []byte
	tokenized  bool // any type but CDATA, whose spaces collapse
	hasDefault bool
	value      []byte
	flags      attrFlags // unresolved, if value names an entity that could not be expanded
	givenAt    int64     // the latest use of the attlist that gave this attribute
}

// declarationOverhead is the memory that a declaration takes beyond its text.
const declarationOverhead = 512

// addEntity records an entity. The first of a name is binding.
func (d *dtd) addEntity(e *entity, parameter bool) {
	table := &d.entities
	if parameter {
		table = &d.parameters
	}
	if d.frozen || (*table)[e.name] != nil {
		return
	}
	if *table == nil {
		*table = make(map[string]*entity)
	}
	(*table)[e.name] = e
	d.size += int64(len(e.name) + len(e.text) + declarationOverhead)
}

// addAttr records an attribute's definition, and reports whether tags must now be held against it.
// The first for an attribute is binding.
func (d *dtd) addAttr(element string, def *attDef) bool {
	if d.frozen {
		return false
	}
	if d.attlists == nil {
		d.attlists = make(map[string]*attlist)
	}
	list := d.attlists[element]
	if list == nil {
		list = &attlist{byName: make(map[string]*attDef)}
		d.attlists[element] = list
	}
	if list.byName[string(def.name)] != nil {
		return false
	}
	list.byName[string(def.name)] = def
	if def.hasDefault {
		list.defaults = append(list.defaults, def)
	}
	d.size += int64(len(element) + len(def.name) + len(def.value) + declarationOverhead)
	return def.hasDefault || def.tokenized
}

// appendTokens appends value without outer or repeated spaces.
func appendTokens(dst, value []byte) []byte {
	start := len(dst)
	for token := range bytes.SplitSeq(value, []byte{' '}) {
		if len(token) > 0 && len(dst) > start {
			dst = append(dst, ' ')
		}
		dst = append(dst, token...)
	}
	return dst
}
