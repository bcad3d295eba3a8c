package peer

import (
	"io"

	"github.com/xmlcomb/x/internal/bench/model"
)

// GosaxGPX decodes a GPX file with gosax.
func GosaxGPX(r io.Reader) (model.GPX, error) { return withSAX(r, (*sax).gpx) }

func (s *sax) gpx(g *model.GPX) {
	for s.attr() {
		switch string(s.key) {
		case "creator":
			g.Creator = s.attrString()
		case "version":
			g.Version = s.attrString()
		}
	}
	for s.child() {
		switch string(s.name) {
		case "metadata":
			g.Metadata = new(model.Metadata)
			s.metadata(g.Metadata)
		case "wpt":
			s.point(grow(&g.Waypoints))
		case "rte":
			s.route(grow(&g.Routes))
		case "trk":
			s.track(grow(&g.Tracks))
		default:
			s.skip()
		}
	}
}

func (s *sax) metadata(m *model.Metadata) {
	for s.child() {
		switch string(s.name) {
		case "name":
			m.Name = s.textString()
		case "time":
			m.Time = s.time(s.textBytes())
		default:
			s.skip()
		}
	}
}

func (s *sax) route(r *model.Route) {
	for s.child() {
		switch string(s.name) {
		case "name":
			r.Name = s.textString()
		case "rtept":
			s.point(grow(&r.Points))
		default:
			s.skip()
		}
	}
}

func (s *sax) track(t *model.Track) {
	for s.child() {
		switch string(s.name) {
		case "name":
			t.Name = s.textString()
		case "type":
			t.Type = s.textString()
		case "trkseg":
			s.segment(grow(&t.Segments))
		default:
			s.skip()
		}
	}
}

func (s *sax) segment(segment *model.Segment) {
	for s.child() {
		if string(s.name) == "trkpt" {
			s.point(grow(&segment.Points))
		} else {
			s.skip()
		}
	}
}

func (s *sax) point(p *model.Point) {
	for s.attr() {
		switch string(s.key) {
		case "lat":
			p.Lat = s.float(s.value)
		case "lon":
			p.Lon = s.float(s.value)
		}
	}
	for s.child() {
		switch string(s.name) {
		case "ele":
			p.Elevation = s.float(s.textBytes())
		case "time":
			p.Time = s.time(s.textBytes())
		case "name":
			p.Name = s.textString()
		case "extensions":
			s.extensions(p)
		default:
			s.skip()
		}
	}
}

func (s *sax) extensions(p *model.Point) {
	for s.child() {
		if string(s.localName()) == "TrackPointExtension" {
			s.sensors(p)
		} else {
			s.skip()
		}
	}
}

func (s *sax) sensors(p *model.Point) {
	for s.child() {
		switch string(s.localName()) {
		case "hr":
			p.HeartRate = s.int(s.textBytes())
		case "cad":
			p.Cadence = s.int(s.textBytes())
		default:
			s.skip()
		}
	}
}
