package model

import (
	"time"

	"github.com/xmlcomb/x"
)

// GPX is a file of GPS recordings.
type GPX struct {
	Creator   string    `xml:"creator,attr,omitempty"`
	Version   string    `xml:"version,attr,omitempty"`
	Metadata  *Metadata `xml:"metadata"`
	Waypoints []Point   `xml:"wpt"`
	Routes    []Route   `xml:"rte"`
	Tracks    []Track   `xml:"trk"`
}

// Metadata describes a GPX file.
type Metadata struct {
	Name string    `xml:"name,omitempty"`
	Time time.Time `xml:"time"`
}

// Route is a planned journey.
type Route struct {
	Name   string  `xml:"name,omitempty"`
	Points []Point `xml:"rtept"`
}

// Track is a recorded journey.
type Track struct {
	Name     string    `xml:"name,omitempty"`
	Type     string    `xml:"type,omitempty"`
	Segments []Segment `xml:"trkseg"`
}

// Segment is an unbroken part of a track.
type Segment struct {
	Points []Point `xml:"trkpt"`
}

// Point is a position, with what Garmin's sensors measured there.
type Point struct {
	Lat       float64   `xml:"lat,attr"`
	Lon       float64   `xml:"lon,attr"`
	Elevation float64   `xml:"ele,omitempty"`
	Time      time.Time `xml:"time"`
	Name      string    `xml:"name,omitempty"`
	HeartRate int       `xml:"extensions>TrackPointExtension>hr,omitempty"`
	Cadence   int       `xml:"extensions>TrackPointExtension>cad,omitempty"`
}

// GPXDocument describes a whole file.
var GPXDocument = x.Child("gpx", gpx).Namespace("tpx",
	"http://www.garmin.com/xmlschemas/TrackPointExtension/v1",
	"http://www.garmin.com/xmlschemas/TrackPointExtension/v2")

var gpx = x.Struct(func(g *GPX) x.Fields {
	return x.Fields{
		attrOrZero("creator", x.String).Into(&g.Creator),
		attrOrZero("version", x.String).Into(&g.Version),
		optionalChild("metadata", metadata).Into(&g.Metadata),
		children("wpt", point).Into(&g.Waypoints),
		children("rte", route).Into(&g.Routes),
		children("trk", track).Into(&g.Tracks),
	}
})

var metadata = x.Struct(func(m *Metadata) x.Fields {
	return x.Fields{
		childOrZero("name", x.String).Into(&m.Name),
		childOrZero("time", x.DateTime).Into(&m.Time),
	}
})

var route = x.Struct(func(r *Route) x.Fields {
	return x.Fields{
		childOrZero("name", x.String).Into(&r.Name),
		children("rtept", point).Into(&r.Points),
	}
})

var track = x.Struct(func(t *Track) x.Fields {
	return x.Fields{
		childOrZero("name", x.String).Into(&t.Name),
		childOrZero("type", x.String).Into(&t.Type),
		children("trkseg", segment).Into(&t.Segments),
	}
})

var segment = x.Struct(func(s *Segment) x.Fields {
	return x.Fields{
		children("trkpt", point).Into(&s.Points),
	}
})

var point = x.Struct(func(p *Point) x.Fields {
	return x.Fields{
		x.Attr("lat", x.Float64).Into(&p.Lat),
		x.Attr("lon", x.Float64).Into(&p.Lon),
		childOrZero("ele", x.Float64).Into(&p.Elevation),
		childOrZero("time", x.DateTime).Into(&p.Time),
		childOrZero("name", x.String).Into(&p.Name),
		x.Path("extensions/tpx:TrackPointExtension", childOrZero("tpx:hr", x.Int)).Into(&p.HeartRate),
		x.Path("extensions/tpx:TrackPointExtension", childOrZero("tpx:cad", x.Int)).Into(&p.Cadence),
	}
})
