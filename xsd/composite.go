package xsd

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

// Facets on an x.List or on an x.OneOf of scalars must see the items and the members, to compare
// them by value and to respell them. So under a facet, the datatypes below do the reading and writing.

// listOf returns the datatype of a list of the scalar n.
func listOf(n *shape.Node) (*datatype, error) {
	item, err := datatypeOf(n)
	switch {
	case err != nil:
		return nil, err
	case item.holdsList():
		return nil, errors.New("a List cannot hold Lists, as white space would separate both")
	}
	l := list{item, n.Type}
	p := &primitive{
		name: "a list", family: "list", typ: n.Type.Slice(), unit: "item", parts: []*datatype{item}, isList: true,
		parse: l.parse, format: l.format, key: l.key, spellings: l.spellings, sample: l.sample,
		length:    func(value unsafe.Pointer, _ []byte) int { return (*shape.Slice)(value).Len },
		usesScope: item.usesScope, runsUserCode: item.runsUserCode,
	}
	return datatypeFor(p, trim), nil
}

// holdsList reports whether t is a list. A union with a list among its members reads one word at a time.
func (t *datatype) holdsList() bool { return t.isList || t.spelled != nil && t.spelled.isList }

type list struct {
	item *datatype
	// itemType may be a named type, where the item's own is its underlying one.
	itemType *shape.Type
}

// cutWord splits text that starts with no white space into its first word and the next such text.
func cutWord(text []byte) (word, rest []byte) {
	end := 0
	for end < len(text) && !lexical.IsSpace(text[end]) {
		end++
	}
	return text[:end], lexical.Trim(text[end:])
}

func (l list) parse(r shape.Reading, dst unsafe.Pointer, text []byte) error {
	count := 0
	for rest := text; len(rest) > 0; count++ {
		_, rest = cutWord(rest)
	}
	var items shape.Slice
	if count > 0 {
		items = shape.Slice{Data: l.itemType.NewArray(count), Len: count, Cap: count}
	}
	for i := range count {
		var word []byte
		word, text = cutWord(text)
		err := l.item.read(r, l.itemType.At(items.Data, i), word)
		if _, isPredicate := err.(shape.Mismatch); isPredicate {
			return mismatch("has the item %s, which %v", fault.Quote(word), err)
		}
		if err != nil {
			return err
		}
	}
	*(*shape.Slice)(dst) = items
	return nil
}

func (l list) format(w shape.Writing, dst []byte, src unsafe.Pointer) (_ []byte, err error) {
	items := (*shape.Slice)(src)
	for i := range items.Len {
		if i > 0 {
			dst = append(dst, ' ')
		}
		start := len(dst)
		dst, err = l.item.write(w, dst, l.itemType.At(items.Data, i))
		if err != nil {
			return dst, fmt.Errorf("item %d of a List: %w", i+1, err)
		}
		if word := dst[start:]; len(word) == 0 || slices.ContainsFunc(word, lexical.IsSpace) {
			return dst, fmt.Errorf("item %d of a List is %s, but items cannot be empty or hold white space", i+1, fault.Quote(word))
		}
	}
	return dst, nil
}

func (l list) key(r shape.Reading, value unsafe.Pointer, text []byte) string {
	var key []byte
	items := (*shape.Slice)(value)
	for i := range items.Len {
		var word []byte
		word, text = cutWord(text)
		key = strconv.AppendQuote(key, l.item.key(r, l.itemType.At(items.Data, i), word))
	}
	return string(key)
}

// unionOf returns the datatype of an x.OneOf of scalars.
func unionOf(n *shape.Node) (*datatype, error) {
	p := &primitive{name: "a union", typ: n.Type, isUnion: true, verify: n.Scalar.Verify}
	union := &datatype{primitive: p, space: trim}
	for _, alternative := range n.Fields {
		member, err := datatypeOf(alternative.Node)
		if err != nil {
			return nil, err
		}
		p.parts = append(p.parts, member)
		p.usesScope = p.usesScope || member.usesScope
		p.runsUserCode = p.runsUserCode || member.runsUserCode
		union.takesEmpty = union.takesEmpty || member.takesEmpty
		if member.space.keepsEnds() {
			union.space = preserve
		}
	}
	p.parse, p.format, p.key, p.spellings, p.sample = p.parseUnion, p.formatUnion, p.unionKey, p.unionSpellings, p.sampleUnion
	return union, nil
}

func (p *primitive) parseUnion(r shape.Reading, dst unsafe.Pointer, text []byte) error {
	refusals := make([]error, 0, 8)
	for _, member := range p.parts {
		err := member.read(r, dst, text)
		if err == nil {
			return nil
		}
		refusals = append(refusals, err)
	}
	return mismatch("fits no alternative (%s)", joined(refusals))
}

// joined lists the distinct messages of errs.
func joined(errs []error) string {
	var messages []string
	for _, err := range errs {
		if message := err.Error(); !slices.Contains(messages, message) {
			messages = append(messages, message)
		}
	}
	return strings.Join(messages, "; ")
}

// memberFor returns the member that reads a text. For one that none reads, it returns the last.
func (p *primitive) memberFor(r shape.Reading, text []byte) *datatype {
	last := len(p.parts) - 1
	for _, member := range p.parts[:last] {
		if member.read(r, p.typ.New(), text) == nil {
			return member
		}
	}
	return p.parts[last]
}

func (p *primitive) formatUnion(w shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
	refusals := make([]error, 0, 8)
	for i, member := range p.parts {
		out, err := member.write(w, dst, src)
		if err == nil && !member.usesScope {
			err = p.checkNotTaken(p.parts[:i], src, out[len(dst):])
		}
		if err == nil {
			return out, nil
		}
		if !encode.IsTurnedDown(err) {
			refusals = append(refusals, err)
		}
	}
	if len(refusals) == 0 {
		return dst, fmt.Errorf("no alternative writes a %T", p.typ.ValueAt(src).Interface())
	}
	return dst, fmt.Errorf("no alternative can write the value: %s", joined(refusals))
}

// checkNotTaken returns an error if one of the earlier members would read a value's text as another value.
func (p *primitive) checkNotTaken(earlier []*datatype, src unsafe.Pointer, text []byte) error {
	if len(earlier) == 0 {
		return nil
	}
	back := p.typ.New()
	for i, member := range earlier {
		if member.read(detached{}, back, text) != nil {
			continue
		}
		if reflect.DeepEqual(p.typ.ValueAt(back).Interface(), p.typ.ValueAt(src).Interface()) {
			return nil
		}
		return fmt.Errorf("%s would read back as another value, by alternative %d", fault.Quote(text), i+1)
	}
	return nil
}

func (p *primitive) unionKey(r shape.Reading, value unsafe.Pointer, text []byte) string {
	member := p.memberFor(r, text)
	key := member.key(r, value, member.space.apply(text))
	if member.family == "" {
		return key // a union within this one has already said which family
	}
	return member.family + ":" + key
}
