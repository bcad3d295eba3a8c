package main

import (
	"bytes"
	"fmt"
	"regexp"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/bench/corpus"
	"github.com/xmlcomb/x/internal/bench/model"
)

// calls compares the other ways to run a description with Decode.
func (r *report) calls() error {
	results, err := r.eachDocument(func(w workload, doc []byte) ([]job, error) {
		validate := job{validated, func() error { return w.validate(doc) }}
		return append(w.decodeJobs(doc, described, merged, watched), validate), nil
	})
	if err != nil {
		return err
	}
	r.print("## Validate, DecodeInto and OnUnknown", "Speed as a share of Decode's, with the same description.", resultTable(results,
		column{"Decode, MB/s", described, ""}, column{"Validate", validated, described},
		column{"DecodeInto", merged, described}, column{"OnUnknown", watched, described}))
	r.summarize("Validate", "Decode", results, validated, described)
	r.summarize("DecodeInto", "Decode", results, merged, described)
	r.summarize("OnUnknown", "Decode", results, watched, described)
	return nil
}

// A feature is one thing that a description or a document may have, and the same work without it.
type feature struct {
	name, kind string
	// prepare makes the document that both read from one of the kind. rewrite, if set, gives it the feature.
	prepare       func([]byte) ([]byte, error)
	rewrite       func([]byte) []byte
	with, without func(doc []byte) error
}

func features() []feature {
	plainSheet, ruledSheet := decoding(model.SheetDocument), decoding(model.RuledSheetDocument)
	plain, auto := decoding(model.PlainNodes), decoding(x.Child("osm", x.Auto[model.NodeList]()))
	prefix, byDefault := declaring(`xmlns:geo="http://www.w3.org/2003/01/geo/wgs84_pos#"`), declaring(`xmlns="http://openstreetmap.org/osm/0.6"`)
	return []feature{
		{"Check, Convert, Enum and Default", "sheet", unchanged, nil, ruledSheet, plainSheet},
		{"the same, every cell with a style and a type", "sheet", styleCells, nil, ruledSheet, plainSheet},
		{"OnUnknown, most of the document unknown", "osm", unchanged, nil, decoding(model.SparseOSMDocument, ignoreUnknown), decoding(model.SparseOSMDocument)},
		{"each record declares a prefix", "osm", onlyNodes, prefix, plain, plain},
		{"the same under Auto", "osm", onlyNodes, prefix, auto, auto},
		{"each record declares the default namespace", "osm", onlyNodes, byDefault, plain, plain},
		{"each record picks a variant", "osm", onlyNodes, nil, decoding(model.VariantNodes), plain},
		{"the same under Auto", "osm", onlyNodes, nil, decoding(model.AutoVariantNodes()), auto},
		{"OtherAttrs", "osm", onlyNodes, nil, decoding(model.OpenNodes), plain},
		{"the same under Auto", "osm", onlyNodes, nil, decoding(x.Child("osm", x.Auto[model.OpenNodeList]())), auto},
		{"a wildcard and its name", "osm", onlyNodes, nil, decoding(model.WildcardNodes), plain},
		{"the same under Auto", "osm", onlyNodes, nil, decoding(x.Child("osm", x.Auto[model.AnyNodeList]())), auto},
	}
}

func decoding[T any](d x.Decoder[T], opts ...x.Option) func([]byte) error {
	return func(doc []byte) error {
		_, err := d.Decode(newReader(doc), opts...)
		return err
	}
}

func unchanged(doc []byte) ([]byte, error) { return doc, nil }

func onlyNodes(osm []byte) ([]byte, error) { return corpus.RepeatNodes(osm, 1<<20) }

var cellTag = regexp.MustCompile(`<c (r="\w+")[^>/]*`)

func styleCells(sheet []byte) ([]byte, error) {
	return cellTag.ReplaceAll(sheet, []byte(`<c $1 s="12" t="s"`)), nil
}

func declaring(declaration string) func([]byte) []byte {
	return func(doc []byte) []byte {
		return bytes.ReplaceAll(doc, []byte("<node "), []byte("<node "+declaration+" "))
	}
}

func (r *report) features() error {
	const with, without = "with", "without"
	rows := [][]string{{"Feature", "Document", "Without, MB/s", "With ÷ without"}}
	for _, f := range features() {
		if !r.wants(f.kind) {
			continue
		}
		doc, err := corpus.Load(f.kind)
		if err == nil {
			doc, err = f.prepare(doc)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
		featured := doc
		if f.rewrite != nil {
			featured = f.rewrite(doc)
		}
		m, err := r.measure(f.name, len(doc), timed(
			job{with, func() error { return f.with(featured) }},
			job{without, func() error { return f.without(doc) }}))
		if err != nil {
			return err
		}
		rows = append(rows, []string{f.name, f.kind, formatSpeed(m.speed(without)), formatRatio(m.ratio(with, without))})
	}
	r.print("## Features", "Records a second with one feature, as a share of the same work without it.", markdown(2, rows))
	return nil
}
