package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"reflect"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/bench/corpus"
	"github.com/xmlcomb/x/internal/bench/model"
)

func init() { addSection("auto", (*report).auto) }

// An autoCase is one type that Auto and encoding/xml both read, or both write.
type autoCase struct {
	name, work string
	jobs       func(doc []byte) ([]job, error)
}

var autoCases = []autoCase{
	{"MarshalXML on the root, no UnmarshalXML", "read", autoReading[model.WritingOSM]},
	{"MarshalXML on the leaves, no UnmarshalXML", "read", autoReading[model.MapObjects[model.WritingTag, model.WritingRef]]},
	{"UnmarshalXML on the root", "read", autoReading[model.ReadingOSM]},
	{"UnmarshalXML on each record", "read", autoReading[model.Extract[model.Reading[model.Node], model.Reading[model.Way], model.Reading[model.Relation]]]},
	{"UnmarshalXML on the leaves", "read", autoReading[model.MapObjects[model.Reading[model.Tag], model.Reading[model.NodeRef]]]},
	{"MarshalXML on the root", "write", autoWriting[model.WritingOSM]},
	{"MarshalXML on the leaves", "write", autoWriting[model.MapObjects[model.WritingTag, model.WritingRef]]},
	{"innerxml in each record", "write", autoWriting[model.Extract[model.Unparsed, model.Unparsed, model.Unparsed]]},
	{"innerxml and little else", "write", autoWriting[model.Extract[model.OnlyMarkup, model.OnlyMarkup, model.OnlyMarkup]]},
}

func autoReading[T any](doc []byte) ([]job, error) {
	d := x.Child("osm", x.Auto[T]())
	var want T
	got, err := d.DecodeBytes(doc)
	if err := errors.Join(err, xml.Unmarshal(doc, &want)); err != nil {
		return nil, err
	}
	if !reflect.DeepEqual(got, want) {
		return nil, errors.New("the two read different values")
	}
	return []job{
		{derived, func() error { return decoding(d)(doc) }},
		{standard, func() error { return xml.Unmarshal(doc, new(T)) }},
	}, nil
}

func autoWriting[T any](doc []byte) ([]job, error) {
	d := x.Child("osm", x.Auto[T]())
	v, err := d.DecodeBytes(doc)
	var out bytes.Buffer
	return []job{
		{derived, func() error {
			out.Reset()
			return d.Encode(&out, v)
		}},
		{standard, func() error {
			out.Reset()
			return xml.NewEncoder(&out).EncodeElement(&v, xml.StartElement{Name: xml.Name{Local: "osm"}})
		}},
	}, err
}

func (r *report) auto() error {
	if !r.wants("osm") {
		return nil
	}
	doc, err := corpus.Load("osm")
	if err != nil {
		return err
	}
	rows := [][]string{{"Type", "Work", "encoding/xml, MB/s", "x.Auto ÷ encoding/xml"}}
	for _, c := range autoCases {
		jobs, err := c.jobs(doc)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		m, err := r.measure(c.name, len(doc), timed(jobs...))
		if err != nil {
			return err
		}
		rows = append(rows, []string{c.name, c.work, formatSpeed(m.speed(standard)), formatRatio(m.ratio(derived, standard))})
	}
	r.print("## Types with XML methods", "The osm document, with the same types on both sides.", markdown(2, rows))
	return nil
}
