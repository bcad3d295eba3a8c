package generated

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/schema"
)

func TestRepeat(t *testing.T) {
	documents := [][]byte{[]byte("<a><h/><b>\n <r>1</r><z/></b></a>"), []byte("<a><r><r/></r></a>")}
	got, err := Repeat(documents, "r", 30)
	if want := "<a><h/><b>" + strings.Repeat("\n <r>1</r><r><r/></r>", 2) + "</b></a>"; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if _, err := Repeat(documents, "absent", 30); err == nil {
		t.Error("a document was made of no records")
	}
}

func TestTaggedStructsHaveEveryField(t *testing.T) {
	const source = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="u" elementFormDefault="qualified">
	<element name="a"><complexType>
		<sequence>
			<element name="one" type="decimal"/>
			<choice><element name="either" type="int"/><any namespace="##other"/></choice>
			<sequence maxOccurs="unbounded"><element name="many" type="date"/></sequence>
		</sequence>
		<attribute name="flag" type="boolean"/>
	</complexType></element></schema>`
	file := filepath.Join(t.TempDir(), "a.xsd")
	if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	set, err := schema.Load([]string{file}, schema.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := string(taggedStructs(set, "a"))
	for _, field := range []string{
		" float64 `xml:\"u one\"`", " *int64 `xml:\"u either\"`", " []Node `xml:\",any\"`", " []string `xml:\"u many\"`", " *bool `xml:\"flag,attr\"`",
	} {
		if !strings.Contains(got, field) {
			t.Errorf("no field%s in\n%s", field, got)
		}
	}
}
