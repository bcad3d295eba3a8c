package model

import (
	"io"

	"github.com/xmlcomb/x"
)

// ReadOSM reads an extract by hand, with a Cursor and descriptions that are built where they are used.
func ReadOSM(r io.Reader) (o OSM, err error) {
	c := x.NewCursor(r)
	c.Child("osm", func() {
		o.Version, _ = c.LookupAttr("version")
		o.Generator, _ = c.LookupAttr("generator")
		for name := range c.Children() {
			switch name.Local {
			case "node":
				o.Nodes = append(o.Nodes, readNode(c))
			case "way":
				o.Ways = append(o.Ways, readWay(c))
			case "relation":
				o.Relations = append(o.Relations, readRelation(c))
			default:
				c.Skip()
			}
		}
	})
	return o, c.Close()
}

func readNode(c *x.Cursor) Node {
	n := Node{
		ID:   x.Attr("id", x.Int64).Read(c),
		Lat:  x.Attr("lat", x.Float64).OrZero().Read(c),
		Lon:  x.Attr("lon", x.Float64).OrZero().Read(c),
		Edit: readEdit(c),
	}
	for range c.Children("tag") {
		n.Tags = append(n.Tags, readTag(c))
	}
	return n
}

func readWay(c *x.Cursor) Way {
	w := Way{ID: x.Attr("id", x.Int64).Read(c), Edit: readEdit(c)}
	for name := range c.Children("nd", "tag") {
		if name.Local == "nd" {
			w.Nodes = append(w.Nodes, NodeRef{x.Attr("ref", x.Int64).Read(c)})
		} else {
			w.Tags = append(w.Tags, readTag(c))
		}
	}
	return w
}

func readRelation(c *x.Cursor) Relation {
	r := Relation{ID: x.Attr("id", x.Int64).Read(c), Edit: readEdit(c)}
	for name := range c.Children("member", "tag") {
		if name.Local == "member" {
			role, _ := c.LookupAttr("role")
			r.Members = append(r.Members, Member{c.Attr("type"), x.Attr("ref", x.Int64).Read(c), role})
		} else {
			r.Tags = append(r.Tags, readTag(c))
		}
	}
	return r
}

func readEdit(c *x.Cursor) Edit {
	user, _ := c.LookupAttr("user")
	return Edit{
		Version:   x.Attr("version", x.Int).OrZero().Read(c),
		Timestamp: x.Attr("timestamp", x.DateTime).OrZero().Read(c),
		Changeset: x.Attr("changeset", x.Int64).OrZero().Read(c),
		UID:       x.Attr("uid", x.Int64).OrZero().Read(c),
		User:      user,
	}
}

func readTag(c *x.Cursor) Tag { return Tag{c.Attr("k"), c.Attr("v")} }
