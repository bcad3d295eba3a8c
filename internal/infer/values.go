package infer

import (
	"encoding"
	"encoding/xml"
	"slices"
	"strings"
	"time"

	"github.com/xmlcomb/x/internal/goname"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/xsd"
)

// A scalar is one that the output may use.
type scalar struct {
	decoder, goType string
	// keeps reports whether it reads a text and writes the very same one.
	keeps func(text []byte) bool
	// isNumber marks those that an identifier made of digits would fit.
	isNumber bool
	// needsPoint is whether some text must have a point, lest long serial numbers be taken for quantities.
	needsPoint bool
}

var (
	stringScalar = &scalar{decoder: "x.String", goType: "string"}
	nameScalar   = &scalar{decoder: "x.QName", goType: "xml.Name"}
	// scopedScalar is for text that relies on declarations, which only x.Tree and x.OtherAttrs keep.
	scopedScalar = &scalar{decoder: "x.Tree", goType: "x.Node"}

	// scalars are in order of preference.
	scalars = []*scalar{
		{decoder: "x.Bool", goType: "bool", keeps: func(text []byte) bool { return string(text) == "true" || string(text) == "false" }},
		{decoder: "x.Int64", goType: "int64", keeps: keepsInteger, isNumber: true},
		{decoder: "x.Float64", goType: "float64", keeps: keepsFloat, isNumber: true, needsPoint: true},
		{decoder: "xsd.DecimalType", goType: "xsd.Decimal", keeps: keepsTextual[xsd.Decimal], isNumber: true, needsPoint: true},
		{decoder: "x.DateTime", goType: "time.Time", keeps: keepsTime(lexical.ParseDateTime, lexical.AppendDateTime)},
		{decoder: "xsd.DateTimeType", goType: "xsd.DateTime", keeps: keepsTextual[xsd.DateTime]},
		{decoder: "x.Date", goType: "time.Time", keeps: keepsTime(lexical.ParseDate, lexical.AppendDate)},
		{decoder: "xsd.DateType", goType: "xsd.Date", keeps: keepsTextual[xsd.Date]},
		{decoder: "x.Time(time.RFC1123Z, time.RFC1123)", goType: "time.Time", keeps: keepsLayout(time.RFC1123Z)},
		{decoder: "x.Time(time.RFC1123, time.RFC1123Z)", goType: "time.Time", keeps: keepsLayout(time.RFC1123)},
	}
)

func keepsInteger(text []byte) bool {
	n, err := lexical.ParseInt(text, 64)
	return err == nil && string(lexical.AppendInt(nil, n)) == string(text)
}

func keepsFloat(text []byte) bool {
	f, err := lexical.ParseFloat(text, 64)
	return err == nil && string(lexical.AppendFloat(nil, f, 64)) == string(text)
}

func keepsTime(parse func([]byte) (time.Time, error), format func([]byte, time.Time) ([]byte, error)) func([]byte) bool {
	return func(text []byte) bool {
		t, err := parse(text)
		if err != nil {
			return false
		}
		back, err := format(nil, t)
		return err == nil && string(back) == string(text)
	}
}

func keepsLayout(layout string) func([]byte) bool {
	layouts := lexical.NewLayouts([]string{layout})
	return keepsTime(layouts.Parse, layouts.Append)
}

func keepsTextual[T encoding.TextMarshaler, P interface {
	*T
	encoding.TextUnmarshaler
}](text []byte) bool {
	v, err := xsd.Parse[T, P](string(text))
	if err != nil {
		return false
	}
	back, err := v.MarshalText()
	return err == nil && string(back) == string(text)
}

// values is what the texts in one place have in common.
type values struct {
	count int
	// ruledOut has a bit for each of scalars that some text would not survive.
	ruledOut          uint
	hasPoint, hasText bool
	// notNames is whether some text could not be an x.QName, and hasPrefix whether some text has a prefix.
	notNames, hasPrefix bool
	// rebound is whether some text has a prefix that the output binds to another namespace,
	// and otherDefault whether some text without one is under another default namespace.
	rebound, otherDefault bool
}

// add notes a text in an element of kind k.
func (v *values) add(text string, k *kind, in *scope, spaces *namespaces) {
	v.count++
	v.hasText = v.hasText || text != ""
	v.hasPoint = v.hasPoint || strings.Contains(text, ".")
	v.rebound = v.rebound || spaces.changesMeaning(text, in)
	if prefix, local, found := strings.Cut(text, ":"); found {
		v.hasPrefix = true
		v.notNames = v.notNames || prefix == "" || in.spaces[prefix] == "" || !scan.IsLocalName(local)
	} else {
		moved := in.spaces[""] != k.defaultSpace
		v.otherDefault = v.otherDefault || moved
		// A name in no namespace cannot be written under a default one.
		v.notNames = v.notNames || !scan.IsLocalName(text) || moved && in.spaces[""] == ""
	}
	for i, s := range scalars {
		if v.ruledOut&(1<<i) == 0 && !s.keeps([]byte(text)) {
			v.ruledOut |= 1 << i
		}
	}
}

// labels are the last words of names whose values are not quantities, however they look.
var labels = []string{"version", "code", "zip", "zipcode", "postcode", "phone", "fax", "isbn"}

// scalar returns the first scalar that keeps every text of an attribute or element.
func (v *values) scalar(name xml.Name) *scalar {
	if v.count == 0 {
		return stringScalar
	}
	switch {
	case !v.notNames && name == xsiType:
		return nameScalar
	case v.rebound || !v.notNames && v.hasPrefix && v.otherDefault:
		// The text may only look like a name, so x.QName, which may respell it, will not do.
		return scopedScalar
	}
	words := goname.Words(name.Local)
	isLabel := len(words) > 0 && slices.Contains(labels, strings.ToLower(words[len(words)-1]))
	for i, s := range scalars {
		if v.ruledOut&(1<<i) == 0 && (!s.isNumber || !isLabel) && (v.hasPoint || !s.needsPoint) {
			return s
		}
	}
	return stringScalar
}
