package model

import "github.com/xmlcomb/x"

// Sheet is a worksheet of an xlsx file.
type Sheet struct {
	Dimension *Dimension `xml:"dimension"`
	Columns   []Column   `xml:"cols>col"`
	Rows      []Row      `xml:"sheetData>row"`
}

// Dimension is the range of cells in use.
type Dimension struct {
	Ref string `xml:"ref,attr"`
}

// Column is the layout of a range of columns.
type Column struct {
	Min   int     `xml:"min,attr"`
	Max   int     `xml:"max,attr"`
	Width float64 `xml:"width,attr,omitempty"`
}

// Row is a row of cells.
type Row struct {
	Number int    `xml:"r,attr,omitempty"`
	Spans  string `xml:"spans,attr,omitempty"`
	Cells  []Cell `xml:"c"`
}

// Cell is a cell. Its value is a string, since Type says how to read it.
type Cell struct {
	Ref     string        `xml:"r,attr,omitempty"`
	Style   int           `xml:"s,attr,omitempty"`
	Type    string        `xml:"t,attr,omitempty"`
	Formula string        `xml:"f,omitempty"`
	Value   string        `xml:"v,omitempty"`
	Inline  *InlineString `xml:"is"`
}

// InlineString is a cell's text where it is not in the shared table.
type InlineString struct {
	Text string `xml:"t,omitempty"`
}

// SheetDocument describes a whole worksheet.
var SheetDocument = x.Child("worksheet", sheet)

var sheet = x.Struct(func(s *Sheet) x.Fields {
	return x.Fields{
		optionalChild("dimension", dimension).Into(&s.Dimension),
		x.Path("cols", children("col", column)).Into(&s.Columns),
		x.Path("sheetData", children("row", row)).Into(&s.Rows),
	}
})

var dimension = x.Struct(func(d *Dimension) x.Fields {
	return x.Fields{
		x.Attr("ref", x.String).Into(&d.Ref),
	}
})

var column = x.Struct(func(c *Column) x.Fields {
	return x.Fields{
		x.Attr("min", x.Int).Into(&c.Min),
		x.Attr("max", x.Int).Into(&c.Max),
		attrOrZero("width", x.Float64).Into(&c.Width),
	}
})

var row = x.Struct(func(r *Row) x.Fields {
	return x.Fields{
		attrOrZero("r", x.Int).Into(&r.Number),
		attrOrZero("spans", x.String).Into(&r.Spans),
		children("c", cell).Into(&r.Cells),
	}
})

var cell = x.Struct(func(c *Cell) x.Fields {
	return x.Fields{
		attrOrZero("r", x.String).Into(&c.Ref),
		attrOrZero("s", x.Int).Into(&c.Style),
		attrOrZero("t", x.String).Into(&c.Type),
		childOrZero("f", x.String).Into(&c.Formula),
		childOrZero("v", x.String).Into(&c.Value),
		optionalChild("is", inlineString).Into(&c.Inline),
	}
})

var inlineString = x.Struct(func(s *InlineString) x.Fields {
	return x.Fields{
		childOrZero("t", x.String).Into(&s.Text),
	}
})
