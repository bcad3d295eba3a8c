package derive_test

import (
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// This file makes up tagged types, and documents for them. It stays clear of the differences that
// docs/auto.md lists, which differences_test.go shows one by one.

// words appends each text that it is given.
type words []string

func (w *words) UnmarshalText(text []byte) error { *w = append(*w, string(text)); return nil }
func (w words) MarshalText() ([]byte, error)     { return []byte(strings.Join(w, "+")), nil }

// wholeAttr keeps the name that it is given, and writes it again.
type wholeAttr struct{ Seen xml.Attr }

func (w *wholeAttr) UnmarshalXMLAttr(a xml.Attr) error        { w.Seen = a; return nil }
func (w wholeAttr) MarshalXMLAttr(xml.Name) (xml.Attr, error) { return w.Seen, nil }

// spacedAttr moves its attribute to a namespace.
type spacedAttr string

func (s spacedAttr) MarshalXMLAttr(name xml.Name) (xml.Attr, error) {
	return xml.Attr{Name: xml.Name{Space: "urn:moved", Local: name.Local}, Value: string(s)}, nil
}

// recording notes all that a Decoder tells its method.
type recording struct{ Log []string }

func (r *recording) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	for token := xml.Token(start); token != nil; token, _ = d.Token() {
		line, _ := d.InputPos()
		r.Log = append(r.Log, fmt.Sprintf("%d: %T%q", line, token, token))
	}
	return nil
}

// aliased is read and written by way of a type without its methods.
type aliased struct {
	N   int    `xml:"n,attr"`
	Raw string `xml:",innerxml"`
}

type unaliased aliased

func (a *aliased) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	return d.DecodeElement((*unaliased)(a), &start)
}

func (a *aliased) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement((*unaliased)(a), start)
}

// quoted writes itself as CDATA, and is read as a string.
type quoted string

func (q quoted) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement(struct {
		Text string `xml:",cdata"`
	}{string(q)}, start)
}

// wrapped writes its items inside one element, but is read an element an item.
type wrapped []int

func (w wrapped) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement(struct{ Item []int }{w}, start)
}

// summary writes itself as text, and is read by its fields.
type summary struct {
	N     int `xml:"n,attr"`
	Plain string
}

func (s summary) MarshalText() ([]byte, error) { return []byte(strconv.Itoa(s.N) + s.Plain), nil }

// Base is embedded.
type Base struct {
	BaseID   int    `xml:"base-id,attr,omitempty"`
	BaseNote string `xml:"base-note,omitempty"`
}

// kind is a type, and the attribute values or the insides that it reads.
type kind struct {
	typ   reflect.Type
	texts []string
}

func kindOf[T any](texts ...string) kind { return kind{reflect.TypeFor[T](), texts} }

var (
	someTexts   = []string{"", "a", " a b ", "&lt;&amp;&#233;", "é😀"}
	someNumbers = []string{"", "0", "7", " 12 ", "+3", "010"}
	someMarkup  = []string{">", ">text", ` n="2">a<![CDATA[<]]>b<!--c--><?p i?>`, "\n n='3'\n>\n<k a='1'>\r\n<k/></k\n>", ` xmlns:o="urn:o"><o:k xmlns:o="urn:o" o:a=""/>`}

	scalarKinds = []kind{
		kindOf[string](someTexts...), kindOf[[]byte](someTexts...), kindOf[words](someTexts...), kindOf[shout](someTexts...),
		kindOf[length](someTexts...), kindOf[int](someNumbers...), kindOf[int8]("-5", "127", ""), kindOf[uint16]("", "9", " 65535"),
		kindOf[time.Duration](someNumbers...), kindOf[float64]("", "1.5", "-0.25", "1e3", "0x1p4"), kindOf[bool]("", "true", "0", "T", " False "),
		kindOf[time.Time]("2020-01-02T03:04:05Z", "1999-12-31T23:59:59.5+01:00"), kindOf[netip.Addr]("", "::1", "192.0.2.1"),
	}
	attrKinds = []kind{
		kindOf[hexAttr]("0", "ff"), kindOf[wholeAttr](someTexts...), kindOf[spacedAttr](someTexts...), kindOf[xml.Attr](someTexts...),
	}
	// The texts of these go on from the element's name.
	elementKinds = []kind{
		kindOf[recording](append(someMarkup, `><p:k p:a="1"><q:k/></p:k>`)...), kindOf[aliased](someMarkup...), kindOf[quoted](someMarkup...),
		kindOf[wrapped](">1", ">", "> 2"), kindOf[summary](` n="1"><Plain>a</Plain><plain>b</plain>`, ">"),
		kindOf[writesTwice]("><n>1</n>", "><n>1<k/></n><k/>"), kindOf[readsOnly](">1", ">"), kindOf[pairs](">", "><a>1<i/></a>"),
	}
)

// inventor makes up one type. Each of its parts comes with a function that makes up XML for it.
type inventor struct {
	*rand.Rand
	names int
	// repeats lets a child come twice for a single field. Comments and lists of attributes are then left out.
	repeats bool
}

func oneOf[T any](g *inventor, all ...T) T { return all[g.IntN(len(all))] }

// record is a struct that is being made up.
type record struct {
	fields         []reflect.StructField
	attrs, content []func() string
}

func (r *record) add(t reflect.Type, tag string) {
	name := "F" + strconv.Itoa(len(r.fields))
	r.fields = append(r.fields, reflect.StructField{Name: name, Type: t, Tag: reflect.StructTag(`xml:"` + tag + `"`)})
}

// spellings returns a function that gives one of the texts, or nothing.
func (g *inventor) spellings(texts ...string) func() string {
	return func() string { return oneOf(g, append(texts, "")...) }
}

// name returns a new name as a tag has it, and the spellings that fit it. The root binds p and q.
func (g *inventor) name() (tag string, spellings []string) {
	g.names++
	local := "n" + strconv.Itoa(g.names)
	if g.IntN(4) == 0 {
		return "urn:p " + local, []string{"p:" + local}
	}
	return local, []string{local, local, local, "q:" + local}
}

func (g *inventor) maybePointer(t reflect.Type) reflect.Type {
	return oneOf(g, t, t, reflect.PointerTo(t))
}

func (g *inventor) addAttr(r *record) {
	k := oneOf(g, oneOf(g, scalarKinds, attrKinds)...)
	if !g.repeats && g.IntN(10) == 0 {
		k = kindOf[[]int](someNumbers...)
	}
	tag, names := g.name()
	if g.IntN(8) == 0 {
		tag, names = "http://www.w3.org/XML/1998/namespace "+localOf(tag), []string{"xml:" + localOf(tag)}
	}
	t, option := g.maybePointer(k.typ), oneOf(g, "", ",omitempty")
	if t.Kind() == reflect.Pointer && k.typ.NumMethod() > 0 {
		// Without it, encoding/xml calls the method on nil.
		option = ",omitempty"
	}
	r.add(t, tag+",attr"+option)
	r.attrs = append(r.attrs, func() string { return g.spellings(" " + oneOf(g, names...) + `="` + oneOf(g, k.texts...) + `"`)() })
}

func localOf(tag string) string { return tag[strings.IndexByte(tag, ' ')+1:] }

func (g *inventor) addChild(r *record, depth int) {
	var t reflect.Type
	var inside func() string
	tag, names := g.name()
	switch k := oneOf(g, scalarKinds...); g.IntN(min(3, 2+depth)) {
	case 0:
		t, inside = k.typ, func() string { return ">" + oneOf(g, k.texts...) }
	case 1:
		k = oneOf(g, elementKinds...)
		t, inside = k.typ, func() string { return oneOf(g, k.texts...) }
	default:
		t, inside = g.record(depth-1, strings.Contains(tag, " "))
	}
	before, after := "", ""
	if g.IntN(6) == 0 && !strings.Contains(tag, " ") {
		wrapper := "wrapper-" + tag
		tag, before, after = wrapper+">"+tag, "<"+wrapper+">", "</"+wrapper+">"
	}
	option := oneOf(g, "", ",omitempty")
	t = g.maybePointer(t)
	isList := g.IntN(3) == 0
	if isList {
		t, option = g.maybePointer(reflect.SliceOf(t)), ""
	}
	r.add(t, tag+option)
	element := func() string {
		name := oneOf(g, names...)
		return g.spellings(before + "<" + name + inside() + "</" + name + ">" + after)()
	}
	r.content = append(r.content, element)
	if isList || g.repeats {
		r.content = append(r.content, element)
	}
}

// addRarities adds fields of which a struct can have only one.
func (g *inventor) addRarities(r *record, hasSpace bool) {
	chance := func() bool { return g.IntN(7) == 0 }
	if chance() {
		r.fields = append(r.fields, reflect.StructField{Name: "Base", Type: reflect.TypeFor[Base](), Anonymous: true})
		r.attrs, r.content = append(r.attrs, g.spellings(` base-id="4"`)), append(r.content, g.spellings("<base-note>b</base-note>"))
	}
	if chance() {
		r.add(g.maybePointer(oneOf(g, reflect.TypeFor[string](), reflect.TypeFor[xml.Attr]())), oneOf(g, "xmlns s", "s")+",attr,omitempty")
		r.attrs = append(r.attrs, g.spellings(` xmlns:s="urn:s"`))
	} else if chance() && !g.repeats {
		r.add(oneOf(g, reflect.TypeFor[[]xml.Attr](), reflect.TypeFor[[]wholeAttr]()), ",any,attr")
	}
	if chance() && !hasSpace {
		r.add(g.maybePointer(reflect.TypeFor[string]()), "xmlns,attr,omitempty")
		r.attrs = append(r.attrs, g.spellings(` xmlns="urn:d"`, ` xmlns="urn:e"`))
	}
	if chance() {
		r.add(oneOf(g, reflect.TypeFor[[]aliased](), reflect.TypeFor[[]quoted](), reflect.TypeFor[*recording]()), ",any")
	}
	if chance() && !g.repeats {
		r.add(oneOf(g, reflect.TypeFor[string](), reflect.TypeFor[[]byte]()), ",comment")
	}
	if chance() {
		r.add(oneOf(g, reflect.TypeFor[string](), reflect.TypeFor[*string](), reflect.TypeFor[[]byte](), reflect.TypeFor[words]()), oneOf(g, ",chardata", ",cdata"))
	} else if chance() {
		r.add(oneOf(g, reflect.TypeFor[string](), reflect.TypeFor[[]byte]()), ",innerxml")
	}
}

// record returns a struct, and a function that makes up what follows the name in its start tag, up to its end tag.
// hasSpace is whether its tag gives the element a namespace, which encoding/xml would declare beside an xmlns field's.
func (g *inventor) record(depth int, hasSpace bool) (reflect.Type, func() string) {
	r := &record{
		attrs:   []func() string{g.spellings(` other="1"`, ` p:other="2"`)},
		content: []func() string{g.spellings("\n", " text ", "<![CDATA[&]]>"), g.spellings("<!--c-->"), g.spellings("<other>1</other>")},
	}
	for range g.IntN(3) {
		g.addAttr(r)
	}
	for range g.IntN(4) {
		g.addChild(r, depth)
	}
	g.addRarities(r, hasSpace)
	return reflect.StructOf(r.fields), func() string {
		var b strings.Builder
		for _, i := range g.Perm(len(r.attrs)) {
			b.WriteString(r.attrs[i]())
		}
		b.WriteString(">")
		for _, i := range g.Perm(len(r.content)) {
			b.WriteString(r.content[i]())
		}
		return b.String()
	}
}
