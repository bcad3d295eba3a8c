package peer

import (
	"io"

	"github.com/xmlcomb/x/internal/bench/model"
)

// GosaxOSM decodes an OpenStreetMap extract with gosax.
func GosaxOSM(r io.Reader) (model.OSM, error) { return withSAX(r, (*sax).osm) }

func (s *sax) osm(o *model.OSM) {
	for s.attr() {
		switch string(s.key) {
		case "version":
			o.Version = s.attrString()
		case "generator":
			o.Generator = s.attrString()
		}
	}
	for s.child() {
		switch string(s.name) {
		case "node":
			s.node(grow(&o.Nodes))
		case "way":
			s.way(grow(&o.Ways))
		case "relation":
			s.relation(grow(&o.Relations))
		default:
			s.skip()
		}
	}
}

func (s *sax) node(n *model.Node) {
	for s.attr() {
		switch string(s.key) {
		case "id":
			n.ID = s.int64(s.value)
		case "lat":
			n.Lat = s.float(s.value)
		case "lon":
			n.Lon = s.float(s.value)
		default:
			s.editAttr(&n.Edit)
		}
	}
	for s.child() {
		if string(s.name) == "tag" {
			s.tag(grow(&s.tags))
		} else {
			s.skip()
		}
	}
	n.Tags = take(&s.tags)
}

func (s *sax) way(w *model.Way) {
	for s.attr() {
		if string(s.key) == "id" {
			w.ID = s.int64(s.value)
		} else {
			s.editAttr(&w.Edit)
		}
	}
	for s.child() {
		switch string(s.name) {
		case "nd":
			s.nodeRef(grow(&s.refs))
		case "tag":
			s.tag(grow(&s.tags))
		default:
			s.skip()
		}
	}
	w.Nodes, w.Tags = take(&s.refs), take(&s.tags)
}

func (s *sax) relation(r *model.Relation) {
	for s.attr() {
		if string(s.key) == "id" {
			r.ID = s.int64(s.value)
		} else {
			s.editAttr(&r.Edit)
		}
	}
	for s.child() {
		switch string(s.name) {
		case "member":
			s.member(grow(&r.Members))
		case "tag":
			s.tag(grow(&s.tags))
		default:
			s.skip()
		}
	}
	r.Tags = take(&s.tags)
}

func (s *sax) editAttr(e *model.Edit) {
	switch string(s.key) {
	case "version":
		e.Version = s.int(s.value)
	case "timestamp":
		e.Timestamp = s.time(s.value)
	case "changeset":
		e.Changeset = s.int64(s.value)
	case "uid":
		e.UID = s.int64(s.value)
	case "user":
		e.User = s.attrString()
	}
}

func (s *sax) nodeRef(n *model.NodeRef) {
	for s.attr() {
		if string(s.key) == "ref" {
			n.Ref = s.int64(s.value)
		}
	}
	s.skip()
}

func (s *sax) member(m *model.Member) {
	for s.attr() {
		switch string(s.key) {
		case "type":
			m.Type = s.attrString()
		case "ref":
			m.Ref = s.int64(s.value)
		case "role":
			m.Role = s.attrString()
		}
	}
	s.skip()
}

func (s *sax) tag(t *model.Tag) {
	for s.attr() {
		switch string(s.key) {
		case "k":
			t.Key = s.attrString()
		case "v":
			t.Value = s.attrString()
		}
	}
	s.skip()
}
