package model

import (
	"reflect"

	"github.com/xmlcomb/x"
)

// Table is a list of very wide records.
type Table struct {
	Records []Record `xml:"record"`
}

// Record has 200 fields, each a child element of the same name.
type Record struct {
	N00, N01, N02, N03, N04, N05, N06, N07, N08, N09 int
	S00, S01, S02, S03, S04, S05, S06, S07, S08, S09 string
	N10, N11, N12, N13, N14, N15, N16, N17, N18, N19 int
	S10, S11, S12, S13, S14, S15, S16, S17, S18, S19 string
	N20, N21, N22, N23, N24, N25, N26, N27, N28, N29 int
	S20, S21, S22, S23, S24, S25, S26, S27, S28, S29 string
	N30, N31, N32, N33, N34, N35, N36, N37, N38, N39 int
	S30, S31, S32, S33, S34, S35, S36, S37, S38, S39 string
	N40, N41, N42, N43, N44, N45, N46, N47, N48, N49 int
	S40, S41, S42, S43, S44, S45, S46, S47, S48, S49 string
	N50, N51, N52, N53, N54, N55, N56, N57, N58, N59 int
	S50, S51, S52, S53, S54, S55, S56, S57, S58, S59 string
	N60, N61, N62, N63, N64, N65, N66, N67, N68, N69 int
	S60, S61, S62, S63, S64, S65, S66, S67, S68, S69 string
	N70, N71, N72, N73, N74, N75, N76, N77, N78, N79 int
	S70, S71, S72, S73, S74, S75, S76, S77, S78, S79 string
	N80, N81, N82, N83, N84, N85, N86, N87, N88, N89 int
	S80, S81, S82, S83, S84, S85, S86, S87, S88, S89 string
	N90, N91, N92, N93, N94, N95, N96, N97, N98, N99 int
	S90, S91, S92, S93, S94, S95, S96, S97, S98, S99 string
}

// TableDocument describes a whole table.
var TableDocument = x.Child("table", x.Struct(func(t *Table) x.Fields {
	return x.Fields{children("record", record).Into(&t.Records)}
}))

// Reflection only saves writing 200 lines; it runs once.
var record = x.Struct(func(r *Record) (fields x.Fields) {
	for field, value := range reflect.ValueOf(r).Elem().Fields() {
		switch p := value.Addr().Interface().(type) {
		case *int:
			fields = append(fields, x.Child(field.Name, x.Int).Into(p))
		case *string:
			fields = append(fields, x.Child(field.Name, x.String).Into(p))
		}
	}
	return fields
})
