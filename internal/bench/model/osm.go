package model

import (
	"time"

	"github.com/xmlcomb/x"
)

// OSM is an OpenStreetMap extract.
type OSM struct {
	Version   string     `xml:"version,attr,omitempty"`
	Generator string     `xml:"generator,attr,omitempty"`
	Nodes     []Node     `xml:"node"`
	Ways      []Way      `xml:"way"`
	Relations []Relation `xml:"relation"`
}

// Node is a point on the map.
type Node struct {
	ID  int64   `xml:"id,attr"`
	Lat float64 `xml:"lat,attr,omitempty"`
	Lon float64 `xml:"lon,attr,omitempty"`
	Edit
	Tags []Tag `xml:"tag"`
}

// Way is a line through nodes.
type Way struct {
	ID int64 `xml:"id,attr"`
	Edit
	Nodes []NodeRef `xml:"nd"`
	Tags  []Tag     `xml:"tag"`
}

// Relation is a group of nodes, ways and relations.
type Relation struct {
	ID int64 `xml:"id,attr"`
	Edit
	Members []Member `xml:"member"`
	Tags    []Tag    `xml:"tag"`
}

// Edit is the last change to a node, way or relation.
type Edit struct {
	Version   int       `xml:"version,attr,omitempty"`
	Timestamp time.Time `xml:"timestamp,attr"`
	Changeset int64     `xml:"changeset,attr,omitempty"`
	UID       int64     `xml:"uid,attr,omitempty"`
	User      string    `xml:"user,attr,omitempty"`
}

// NodeRef names a node of a way.
type NodeRef struct {
	Ref int64 `xml:"ref,attr"`
}

// Member names a part of a relation.
type Member struct {
	Type string `xml:"type,attr"`
	Ref  int64  `xml:"ref,attr"`
	Role string `xml:"role,attr,omitempty"`
}

// Tag is a property of a node, way or relation.
type Tag struct {
	Key   string `xml:"k,attr"`
	Value string `xml:"v,attr"`
}

// OSMDocument describes a whole extract.
var OSMDocument = x.Child("osm", osm)

// OSMNodes describes an extract's nodes, for streaming.
var OSMNodes = x.Path("osm", x.Child("node", node))

var osm = x.Struct(func(o *OSM) x.Fields {
	return x.Fields{
		attrOrZero("version", x.String).Into(&o.Version),
		attrOrZero("generator", x.String).Into(&o.Generator),
		children("node", node).Into(&o.Nodes),
		children("way", way).Into(&o.Ways),
		children("relation", relation).Into(&o.Relations),
	}
})

var node = x.Struct(func(n *Node) x.Fields {
	return x.Fields{
		x.Attr("id", x.Int64).Into(&n.ID),
		attrOrZero("lat", x.Float64).Into(&n.Lat),
		attrOrZero("lon", x.Float64).Into(&n.Lon),
		edit.Into(&n.Edit),
		children("tag", tag).Into(&n.Tags),
	}
})

var way = x.Struct(func(w *Way) x.Fields {
	return x.Fields{
		x.Attr("id", x.Int64).Into(&w.ID),
		edit.Into(&w.Edit),
		children("nd", nodeRef).Into(&w.Nodes),
		children("tag", tag).Into(&w.Tags),
	}
})

var relation = x.Struct(func(r *Relation) x.Fields {
	return x.Fields{
		x.Attr("id", x.Int64).Into(&r.ID),
		edit.Into(&r.Edit),
		children("member", member).Into(&r.Members),
		children("tag", tag).Into(&r.Tags),
	}
})

var edit = x.Struct(func(e *Edit) x.Fields {
	return x.Fields{
		attrOrZero("version", x.Int).Into(&e.Version),
		attrOrZero("timestamp", x.DateTime).Into(&e.Timestamp),
		attrOrZero("changeset", x.Int64).Into(&e.Changeset),
		attrOrZero("uid", x.Int64).Into(&e.UID),
		attrOrZero("user", x.String).Into(&e.User),
	}
})

var nodeRef = x.Struct(func(r *NodeRef) x.Fields {
	return x.Fields{
		x.Attr("ref", x.Int64).Into(&r.Ref),
	}
})

var member = x.Struct(func(m *Member) x.Fields {
	return x.Fields{
		x.Attr("type", x.String).Into(&m.Type),
		x.Attr("ref", x.Int64).Into(&m.Ref),
		attrOrZero("role", x.String).Into(&m.Role),
	}
})

var tag = x.Struct(func(t *Tag) x.Fields {
	return x.Fields{
		x.Attr("k", x.String).Into(&t.Key),
		x.Attr("v", x.String).Into(&t.Value),
	}
})
