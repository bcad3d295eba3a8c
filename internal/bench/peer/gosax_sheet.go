package peer

import (
	"io"

	"github.com/xmlcomb/x/internal/bench/model"
)

// GosaxSheet decodes a worksheet with gosax.
func GosaxSheet(r io.Reader) (model.Sheet, error) { return withSAX(r, (*sax).sheet) }

func (s *sax) sheet(sheet *model.Sheet) {
	for s.child() {
		switch string(s.name) {
		case "dimension":
			sheet.Dimension = new(model.Dimension)
			s.dimension(sheet.Dimension)
		case "cols":
			for s.child() {
				s.column(grow(&sheet.Columns))
			}
		case "sheetData":
			for s.child() {
				s.row(grow(&sheet.Rows))
			}
		default:
			s.skip()
		}
	}
}

func (s *sax) dimension(d *model.Dimension) {
	for s.attr() {
		if string(s.key) == "ref" {
			d.Ref = s.attrString()
		}
	}
	s.skip()
}

func (s *sax) column(c *model.Column) {
	for s.attr() {
		switch string(s.key) {
		case "min":
			c.Min = s.int(s.value)
		case "max":
			c.Max = s.int(s.value)
		case "width":
			c.Width = s.float(s.value)
		}
	}
	s.skip()
}

func (s *sax) row(r *model.Row) {
	for s.attr() {
		switch string(s.key) {
		case "r":
			r.Number = s.int(s.value)
		case "spans":
			r.Spans = s.attrString()
		}
	}
	for s.child() {
		if string(s.name) == "c" {
			s.cell(grow(&s.cells))
		} else {
			s.skip()
		}
	}
	r.Cells = take(&s.cells)
}

func (s *sax) cell(c *model.Cell) {
	for s.attr() {
		switch string(s.key) {
		case "r":
			c.Ref = s.attrString()
		case "s":
			c.Style = s.int(s.value)
		case "t":
			c.Type = s.attrString()
		}
	}
	for s.child() {
		switch string(s.name) {
		case "v":
			c.Value = s.textString()
		case "f":
			c.Formula = s.textString()
		case "is":
			c.Inline = new(model.InlineString)
			s.inlineString(c.Inline)
		default:
			s.skip()
		}
	}
}

func (s *sax) inlineString(i *model.InlineString) {
	for s.child() {
		if string(s.name) == "t" {
			i.Text = s.textString()
		} else {
			s.skip()
		}
	}
}
