package model

import (
	"encoding/xml"
	"strconv"
)

// This file has OpenStreetMap types with the XML methods that real programs give their types.

// Extract is an OSM whose nodes, ways and relations are of any types.
type Extract[N, W, R any] struct {
	Nodes     []N `xml:"node"`
	Ways      []W `xml:"way"`
	Relations []R `xml:"relation"`
}

// MapObject is a node, way or relation whose tags and node references are of any types.
type MapObject[T, N any] struct {
	ID  int64   `xml:"id,attr"`
	Lat float64 `xml:"lat,attr,omitempty"`
	Lon float64 `xml:"lon,attr,omitempty"`
	Edit
	Nodes   []N      `xml:"nd"`
	Members []Member `xml:"member"`
	Tags    []T      `xml:"tag"`
}

// MapObjects is an Extract with one type of MapObject.
type MapObjects[T, N any] = Extract[MapObject[T, N], MapObject[T, N], MapObject[T, N]]

// WritingOSM has a MarshalXML, and no UnmarshalXML.
type WritingOSM OSM

// MarshalXML implements xml.Marshaler.
func (o *WritingOSM) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement((*OSM)(o), start)
}

// ReadingOSM has an UnmarshalXML.
type ReadingOSM OSM

// UnmarshalXML implements xml.Unmarshaler.
func (o *ReadingOSM) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	return d.DecodeElement((*OSM)(o), &start)
}

// Reading is a T that reads itself.
type Reading[T any] struct{ Value T }

// UnmarshalXML implements xml.Unmarshaler.
func (r *Reading[T]) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	return d.DecodeElement(&r.Value, &start)
}

// WritingTag is a Tag that writes itself by tokens.
type WritingTag Tag

// MarshalXML implements xml.Marshaler.
func (t WritingTag) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return encodeEmpty(e, start, xml.Attr{Name: xml.Name{Local: "k"}, Value: t.Key}, xml.Attr{Name: xml.Name{Local: "v"}, Value: t.Value})
}

// WritingRef is a NodeRef that writes itself by tokens.
type WritingRef NodeRef

// MarshalXML implements xml.Marshaler.
func (r WritingRef) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return encodeEmpty(e, start, xml.Attr{Name: xml.Name{Local: "ref"}, Value: strconv.FormatInt(r.Ref, 10)})
}

func encodeEmpty(e *xml.Encoder, start xml.StartElement, attrs ...xml.Attr) error {
	start.Attr = attrs
	if err := e.EncodeToken(start); err != nil {
		return err
	}
	return e.EncodeToken(start.End())
}

// Unparsed is a node, way or relation that keeps its children as markup.
type Unparsed struct {
	Edit
	OnlyMarkup
}

// OnlyMarkup is an Unparsed with one attribute, so that nearly all of it is markup, which
// encoding/xml copies and Auto must check.
type OnlyMarkup struct {
	ID     int64  `xml:"id,attr"`
	Markup string `xml:",innerxml"`
}
