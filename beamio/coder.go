package beamio

import (
	"fmt"
	"reflect"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/coder"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime"
)

// Beam's coder for structs skips unexported fields without a word, which would turn every
// xsd.Decimal into 0, and it has no place for an interface or for a type that contains itself.
// Such records are coded by their description, which writes only what reads back.

func init() {
	beam.RegisterFunction(encodeRecord)
	beam.RegisterFunction(decodeRecord)
}

// coding has the formats of each type that is coded as XML.
var coding = map[reflect.Type][]*format{}

// registerCoder leaves alone a coder of the user's. One that comes later replaces ours.
func registerCoder(f *format) {
	t := f.recordType
	switch {
	case suitsBeam(t, map[reflect.Type]bool{}):
		if hasName(t) {
			beam.RegisterType(t)
		}
	case takesCoder(t) && (coder.LookupCustomCoder(t) == nil || isCodedAsXML(t)):
		runtime.RegisterType(t) // unlike beam.RegisterType, it derives no schema
		coder.RegisterCoder(t, encodeRecord, decodeRecord)
		coding[t] = append(coding[t], f)
	}
}

// checkCoder returns an error unless values of the type will pass between workers whole.
func checkCoder(t reflect.Type) error {
	switch {
	case isCodedAsXML(t) && len(coding[t]) > 1:
		return fmt.Errorf("beamio: a %v travels as XML, and has %d descriptions that could write it "+
			"(give each a type of its own, or call beam.RegisterCoder)", t, len(coding[t]))
	case suitsBeam(t, map[reflect.Type]bool{}) || takesCoder(t):
		return nil
	}
	return fmt.Errorf("beamio: Beam cannot encode a %v (make it a field of a named struct)", t)
}

func isCodedAsXML(t reflect.Type) bool {
	c := coder.LookupCustomCoder(t)
	return c != nil && c.Enc.Fn.Name() == reflect.TypeFor[format]().PkgPath()+".encodeRecord"
}

// hasName reports whether Beam can register the type, or the one that it points to.
func hasName(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	_, ok := runtime.TypeKey(t)
	return ok
}

// takesCoder reports whether the type can have a coder of its own. Beam codes a slice item by item,
// and would use the coder of an empty interface for every type in the program.
func takesCoder(t reflect.Type) bool {
	return hasName(t) && t.Kind() != reflect.Slice && (t.Kind() != reflect.Interface || t.NumMethod() > 0)
}

// suitsBeam reports whether Beam's own coders keep all of a value. The type stands inside those of outer.
func suitsBeam(t reflect.Type, outer map[reflect.Type]bool) bool {
	if outer[t] {
		return false
	}
	outer[t] = true
	defer delete(outer, t)
	switch t.Kind() {
	case reflect.Struct:
		return t == reflect.TypeFor[time.Time]() || fieldsSuitBeam(t, outer)
	case reflect.Pointer:
		// A row has one bit to say that a field is nil.
		kind := t.Elem().Kind()
		return kind != reflect.Pointer && kind != reflect.Slice && kind != reflect.Map && suitsBeam(t.Elem(), outer)
	case reflect.Slice:
		return suitsBeam(t.Elem(), outer)
	case reflect.Map:
		return suitsBeam(t.Key(), outer) && suitsBeam(t.Elem(), outer)
	case reflect.Interface, reflect.Array, reflect.Func, reflect.Chan, reflect.Complex64, reflect.Complex128, reflect.Uintptr, reflect.UnsafePointer:
		return false
	default:
		return true
	}
}

func fieldsSuitBeam(t reflect.Type, outer map[reflect.Type]bool) bool {
	for field := range t.Fields() {
		if !field.IsExported() || !suitsBeam(field.Type, outer) {
			return false
		}
	}
	return true
}

// formatCoding returns the format of a type, or of an interface that it implements: Beam uses the
// coder of an interface for all such types.
func formatCoding(t reflect.Type) (*format, error) {
	if formats := coding[t]; formats != nil {
		return formats[0], nil
	}
	var found []*format
	for other, formats := range coding {
		if other.Kind() == reflect.Interface && t.Implements(other) {
			found = append(found, formats...)
		}
	}
	if len(found) != 1 {
		return nil, fmt.Errorf("beamio: %d descriptions could write a %v (call beam.RegisterCoder for it)", len(found), t)
	}
	return found[0], nil
}

func encodeRecord(t reflect.Type, record beam.T) ([]byte, error) {
	f, err := formatCoding(t)
	if err != nil {
		return nil, err
	}
	document, err := f.encode(record)
	if err != nil {
		return nil, fmt.Errorf("beamio: a %v travels as XML, unless beam.RegisterCoder is called for it: %w", t, err)
	}
	return document, nil
}

func decodeRecord(t reflect.Type, document []byte) (beam.T, error) {
	f, err := formatCoding(t)
	if err != nil {
		return nil, err
	}
	return f.decode(document)
}
