package model

import (
	"encoding/xml"
	"errors"
	"fmt"
	"time"

	"github.com/xmlcomb/x"
)

// The descriptions in this file read the same documents as the plain ones, with one more feature each.

// RuledSheetDocument is SheetDocument with a Check, a Convert, an Enum and a Default on each cell's attributes.
var RuledSheetDocument = x.Child("worksheet", x.Struct(func(s *Sheet) x.Fields {
	return x.Fields{
		optionalChild("dimension", dimension).Into(&s.Dimension),
		x.Path("cols", children("col", column)).Into(&s.Columns),
		x.Path("sheetData", children("row", ruledRow)).Into(&s.Rows),
	}
}))

var ruledRow = x.Struct(func(r *Row) x.Fields {
	return x.Fields{
		attrOrZero("r", x.Int.Check(notNegative)).Into(&r.Number),
		attrOrZero("spans", x.String).Into(&r.Spans),
		children("c", ruledCell).Into(&r.Cells),
	}
})

var ruledCell = x.Struct(func(c *Cell) x.Fields {
	return x.Fields{
		attrOrZero("r", x.String.Check(isCellName)).Into(&c.Ref),
		attrOrZero("s", styleIndex).Into(&c.Style),
		x.Attr("t", cellType).Default("n").Into(&c.Type),
		childOrZero("f", x.String).Into(&c.Formula),
		childOrZero("v", x.String).Into(&c.Value),
		optionalChild("is", inlineString).Into(&c.Inline),
	}
})

var (
	styleIndex = x.Convert(x.Int64,
		func(n int64) (int, error) { return int(n), nil },
		func(n int) (int64, error) { return int64(n), nil })
	cellType = x.Enum(map[string]string{"b": "b", "d": "d", "e": "e", "inlineStr": "inlineStr", "n": "n", "s": "s", "str": "str"})
)

func notNegative(n int) error {
	if n < 0 {
		return errors.New("is negative")
	}
	return nil
}

func isCellName(name string) error {
	if len(name) < 2 || name[0] < 'A' || name[0] > 'Z' {
		return errors.New("is not the name of a cell")
	}
	return nil
}

// RuledListingDocument is ListingDocument with a Default, and a Check that captures its limit.
func RuledListingDocument(maxSize int64) x.Decoder[Listing] {
	size := x.Int64.Check(func(n int64) error {
		if n > maxSize {
			return fmt.Errorf("is more than %d", maxSize)
		}
		return nil
	})
	return listing(size, x.Child("MaxKeys", x.Int).Default(1000))
}

// SparseOSMDocument reads only the ids and places of nodes, so most of an extract is unknown to it.
var SparseOSMDocument = x.Child("osm", children("node", x.Struct(func(n *Node) x.Fields {
	return x.Fields{x.Attr("id", x.Int64).Into(&n.ID), attrOrZero("lat", x.Float64).Into(&n.Lat), attrOrZero("lon", x.Float64).Into(&n.Lon)}
})))

// Ways to read the nodes of an extract that has nothing else.
var (
	// PlainNodes is what the others are compared with.
	PlainNodes = x.Child("osm", children("node", node))
	// VariantNodes picks an inside by an attribute.
	VariantNodes = x.Child("osm", children("node", x.OneOf(x.When("version", "1", node), x.When("version", "2", node), node)))
	// WildcardNodes takes children of any name, and keeps the name.
	WildcardNodes = x.Child("osm", children("*", x.Struct(func(n *NamedNode) x.Fields {
		return x.Fields{x.Name.Into(&n.Name), node.Into(&n.Node)}
	})))
	// OpenNodes leaves two attributes of each node to OtherAttrs.
	OpenNodes = x.Child("osm", children("node", x.Struct(func(n *OpenNode) x.Fields {
		return x.Fields{
			x.Attr("id", x.Int64).Into(&n.ID),
			attrOrZero("lat", x.Float64).Into(&n.Lat),
			attrOrZero("lon", x.Float64).Into(&n.Lon),
			attrOrZero("version", x.Int).Into(&n.Version),
			attrOrZero("timestamp", x.DateTime).Into(&n.Timestamp),
			attrOrZero("changeset", x.Int64).Into(&n.Changeset),
			x.OtherAttrs.Into(&n.Others),
			children("tag", tag).Into(&n.Tags),
		}
	})))
)

// NamedNode is a node and the name of its element.
type NamedNode struct {
	Name string
	Node
}

// OpenNode is a node whose author is among its other attributes.
type OpenNode struct {
	ID        int64      `xml:"id,attr"`
	Lat       float64    `xml:"lat,attr,omitempty"`
	Lon       float64    `xml:"lon,attr,omitempty"`
	Version   int        `xml:"version,attr,omitempty"`
	Timestamp time.Time  `xml:"timestamp,attr"`
	Changeset int64      `xml:"changeset,attr,omitempty"`
	Others    []xml.Attr `xml:",any,attr"`
	Tags      []Tag      `xml:"tag"`
}

// The same by Auto.
type (
	// NodeList has the nodes of an extract.
	NodeList struct {
		Nodes []Node `xml:"node"`
	}
	// OpenNodeList keeps the nodes' other attributes.
	OpenNodeList struct {
		Nodes []OpenNode `xml:"node"`
	}
	// AnyNodeList takes children of any name, and keeps the name.
	AnyNodeList struct {
		Nodes []struct {
			XMLName xml.Name
			Node
		} `xml:",any"`
	}
)

// AutoVariantNodes is Auto with an inside that an attribute picks.
func AutoVariantNodes() x.Decoder[NodeList] {
	inside := x.Auto[Node]()
	return x.Child("osm", x.Auto[NodeList](x.Use(x.OneOf(x.When("version", "1", inside), x.When("version", "2", inside), inside))))
}
