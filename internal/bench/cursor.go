package main

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"github.com/beevik/etree"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/bench/corpus"
	"github.com/xmlcomb/x/internal/bench/model"
)

func init() {
	addSection("cursor", (*report).cursor)
	addSection("tokens", (*report).tokens)
	addSection("tree", (*report).tree)
}

func (r *report) cursor() error {
	results, err := r.eachKind([]string{"osm"}, func(doc []byte) []job {
		handWritten := job{described, func() error {
			_, err := model.ReadOSM(newReader(doc))
			return err
		}}
		return append(workloadOf("osm").decodeJobs(doc, standard), handWritten)
	})
	if err != nil {
		return err
	}
	r.print("## Reading by hand", "MB/s into the structs of typed decoding, with Children, Attr and `x.Attr(\"id\", x.Int64).Read(c)`.",
		resultTable(results, column{"Cursor", described, ""}, column{"xml.Unmarshal", standard, ""}, column{"Cursor ÷ xml.Unmarshal", described, standard}))
	r.summarize("reading by hand with a Cursor", "xml.Unmarshal", results, described, standard)
	return nil
}

func (r *report) tokens() error {
	results, err := r.eachKind(checkedKinds, func(doc []byte) []job {
		return []job{
			{described, func() error {
				c := x.NewCursor(newReader(doc))
				return errors.Join(drain(c), c.Close())
			}},
			{standard, func() error { return drain(xml.NewDecoder(newReader(doc))) }},
		}
	})
	if err != nil {
		return err
	}
	r.print("## Tokens", "MB/s of reading every token. Those of a Cursor may be kept; those of an xml.Decoder are not copied.",
		resultTable(results, column{"Cursor.Token", described, ""}, column{"xml.Decoder.Token", standard, ""}, column{"Ratio", described, standard}))
	r.summarize("Cursor.Token", "xml.Decoder.Token", results, described, standard)
	return nil
}

func drain(tokens xml.TokenReader) error {
	for {
		_, err := tokens.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

var anyTree = x.Child("*", x.Tree)

func (r *report) tree() error {
	const peer = "etree"
	results, err := r.eachKind(checkedKinds, func(doc []byte) []job {
		return []job{
			{described, func() error { return decoding(anyTree)(doc) }},
			{peer, func() error {
				_, err := etree.NewDocument().ReadFrom(newReader(doc))
				return err
			}},
		}
	})
	if err != nil {
		return err
	}
	r.print("## Trees", "MB/s of reading a whole document into a tree.",
		resultTable(results, column{"Tree", described, ""}, column{peer, peer, ""}, column{"Ratio", described, peer}))
	r.summarize("Tree", peer, results, described, peer)
	return nil
}

// eachKind measures the jobs on each chosen document of the kinds.
func (r *report) eachKind(kinds []string, jobs func(doc []byte) []job) (results []result, err error) {
	for _, kind := range kinds {
		if !r.wants(kind) {
			continue
		}
		doc, err := corpus.Load(kind)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", kind, err)
		}
		measured, err := r.measure(kind, len(doc), timed(jobs(doc)...))
		if err != nil {
			return nil, err
		}
		results = append(results, measured)
	}
	return results, nil
}
