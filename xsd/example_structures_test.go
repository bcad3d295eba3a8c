package xsd_test

import (
	"encoding/xml"
	"fmt"
	"strings"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
)

type Folder struct {
	Name    string
	Owner   *string
	Folders []Folder
	Attrs   []xml.Attr
}

func folderType(v *Folder) xsd.Part {
	return xsd.Sequence(
		xsd.One(&v.Name, xsd.Attribute("name", xsd.Simple(xsd.NCNameType))),
		xsd.Optional(&v.Owner, xsd.Element("owner", xsd.Simple(xsd.TokenType))),
		xsd.Repeated(&v.Folders, xsd.Element("folder", xsd.Declared[Folder]()), 0, xsd.Unbounded),
		xsd.OtherAttrs(&v.Attrs),
	)
}

var (
	disks = xsd.NewSchema(func() []xsd.Declaration {
		return []xsd.Declaration{
			xsd.Prefix("", "urn:disk"),
			xsd.GlobalElement(xsd.Simple(xsd.IntType), "size"),
			xsd.GlobalType(xsd.Complex(folderType), "folderType"),
		}
	})
	diskDocument = xsd.Document(disks, xsd.Element("disk", xsd.Complex(folderType)))

	plain = xsd.NewSchema(nil)
)

func ExampleDocument() {
	disk, err := diskDocument.DecodeString(`<disk xmlns="urn:disk" name="c"><folder name="home"/></disk>`)
	fmt.Println(disk.Folders[0].Name, err)

	_, err = diskDocument.DecodeString(`<disk xmlns="urn:disk" name="c"><folder name="home"/><owner/></disk>`)
	fmt.Println(err)
	// Output:
	// home <nil>
	// 1:54: /disk/owner: found <owner> after <folder>, expected it before
}

func ExampleRecord() {
	folders := x.Path("disk", xsd.Record[Folder](diskDocument, "folder"))
	for folder, err := range folders.Stream(strings.NewReader(`<disk xmlns="urn:disk"><folder name="a"/><folder name="b"/></disk>`)) {
		fmt.Println(folder.Name, err)
	}
	// Output:
	// a <nil>
	// b <nil>
}

func ExampleChoice() {
	type Mark string
	type Circle struct{ Radius int32 }
	circleType := func(v *Circle) xsd.Part { return xsd.One(&v.Radius, xsd.Attribute("r", xsd.Simple(xsd.IntType))) }
	shapeType := func(v *any) xsd.Part {
		return xsd.Choice(v,
			xsd.Case(xsd.Element("circle", xsd.Complex(circleType))),
			xsd.Case(xsd.Element("mark", xsd.SimpleAs[Mark](xsd.TokenType))),
		)
	}
	shape := xsd.Document(plain, xsd.Complex(shapeType))
	fmt.Println(shape.DecodeString(`<circle r="2"/>`))
	fmt.Println(shape.DecodeString(`<mark>here</mark>`))
	// Output:
	// &{2} <nil>
	// here <nil>
}

func ExampleAll() {
	type Size struct {
		Width, Height int32
		Order         []int
	}
	size := xsd.Document(plain, xsd.Element("size", xsd.Complex(func(v *Size) xsd.Part {
		return xsd.All(
			xsd.One(&v.Width, xsd.Element("w", xsd.Simple(xsd.IntType))),
			xsd.One(&v.Height, xsd.Element("h", xsd.Simple(xsd.IntType))),
			xsd.Order(&v.Order),
		)
	})))
	fmt.Println(size.DecodeString(`<size><h>1</h><w>2</w></size>`))
	// Output: {2 1 [1 0]} <nil>
}

func ExampleMayBeNil() {
	age := xsd.Document(plain, xsd.Element("age", xsd.MayBeNil(xsd.Simple(xsd.IntType))))
	out, err := age.Append(nil, xsd.Nillable[int32]{Nil: true})
	fmt.Println(string(out), err)
	// Output: <age xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/> <nil>
}

func ExampleAny() {
	anything := xsd.Document(disks, xsd.Any(xsd.Wildcard{Process: xsd.Lax}))
	for _, doc := range []string{`<note xmlns="urn:disk">big</note>`, `<size xmlns="urn:disk">big</size>`} {
		n, err := anything.DecodeString(doc)
		fmt.Printf("%q %v\n", n.Text, err)
	}
	// Output:
	// "big" <nil>
	// "" 1:1: /size: at /size: "big" is not an integer
}

func ExampleMapped() {
	recent := xsd.Restrict(xsd.DateType, xsd.MinInclusive("2000-01-01"))
	day := xsd.Document(plain, xsd.Element("day", xsd.Mapped(recent, x.Date)))
	fmt.Println(day.DecodeString(`<day>2026-06-06</day>`))
	_, err := day.Append(nil, time.Time{})
	fmt.Println(err)
	// Output:
	// 2026-06-06 00:00:00 +0000 UTC <nil>
	// /day: "0001-01-01" is not at least 2000-01-01
}
