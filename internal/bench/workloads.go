package main

import (
	"bytes"
	"encoding/xml"
	"io"
	"slices"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/bench/model"
	"github.com/xmlcomb/x/internal/bench/peer"
)

// The contenders' names, in tables and in benchmarks.
const (
	described = "x"
	derived   = "auto"
	inline    = "inline"
	standard  = "std"
	byHand    = "gosax"
	ruled     = "ruled"
	merged    = "into"
	watched   = "unknown"
	validated = "validate"
)

// A workload is one kind of document and the ways to read and write its value.
// The value's type is erased, at the cost of one allocation a document.
type workload struct {
	kind     string
	decoders map[string]func(doc []byte) (any, error)
	encoders map[string]func(w io.Writer, value any) error
	validate func(doc []byte) error
}

var (
	workloads = []workload{
		newWorkload("osm", "osm", model.OSMDocument).with(byHand, fromReader(peer.GosaxOSM)),
		newWorkload("wiki", "mediawiki", model.WikiDocument).with(byHand, fromReader(peer.GosaxWiki)),
		newWorkload("gpx", "gpx", model.GPXDocument).with(byHand, fromReader(peer.GosaxGPX)),
		newWorkload("sheet", "worksheet", model.SheetDocument).with(byHand, fromReader(peer.GosaxSheet)),
		newWorkload("junit", "testsuites", model.JUnitDocument),
		newWorkload("medline", "MedlineCitationSet", model.MedlineDocument),
		newWorkload("rss", "rss", model.RSSDocument),
	}
	small = newWorkload("s3-list", "ListBucketResult", model.ListingDocument()).with(inline,
		fromReader(func(r io.Reader) (model.Listing, error) { return model.ListingDocument().Decode(r) })).with(ruled,
		fromReader(func(r io.Reader) (model.Listing, error) { return model.RuledListingDocument(1 << 40).Decode(r) }))
	wide = newWorkload("wide", "table", model.TableDocument)

	allWorkloads = append(slices.Clip(workloads), small, wide)

	// checkedKinds are the documents that are read without being decoded.
	checkedKinds = []string{"osm", "wiki", "gpx", "sheet", "junit", "medline", "rss", "tei"}
)

var ignoreUnknown = x.OnUnknown(func(string) {})

func newWorkload[T any](kind, root string, d x.Decoder[T]) workload {
	w := workload{
		kind: kind,
		decoders: map[string]func([]byte) (any, error){
			standard: func(doc []byte) (any, error) {
				var v T
				err := xml.Unmarshal(doc, &v)
				return v, err
			},
		},
		encoders: map[string]func(io.Writer, any) error{
			standard: func(out io.Writer, v any) error {
				return xml.NewEncoder(out).EncodeElement(v, xml.StartElement{Name: xml.Name{Local: root}})
			},
		},
	}
	add := func(name string, d x.Decoder[T]) {
		w.decoders[name] = fromReader(func(r io.Reader) (T, error) { return d.Decode(r) })
		w.encoders[name] = func(out io.Writer, v any) error { return d.Encode(out, v.(T)) }
	}
	add(described, d)
	w.decoders[merged] = fromReader(func(r io.Reader) (v T, err error) {
		err = d.DecodeInto(r, &v)
		return v, err
	})
	w.decoders[watched] = fromReader(func(r io.Reader) (T, error) { return d.Decode(r, ignoreUnknown) })
	w.validate = func(doc []byte) error { return d.Validate(newReader(doc)) }
	add(derived, x.Child(root, x.Auto[T]()))
	return w
}

func (w workload) with(name string, decode func([]byte) (any, error)) workload {
	w.decoders[name] = decode
	return w
}

func workloadOf(kind string) workload {
	return allWorkloads[slices.IndexFunc(allWorkloads, func(w workload) bool { return w.kind == kind })]
}

// newReader returns a reader with no method but Read, so that no decoder can
// find the memory behind it.
func newReader(doc []byte) io.Reader { return struct{ io.Reader }{bytes.NewReader(doc)} }

func fromReader[T any](decode func(io.Reader) (T, error)) func([]byte) (any, error) {
	return func(doc []byte) (any, error) { return decode(newReader(doc)) }
}

// decodeJobs returns a job for each of the named decoders that the workload has.
func (w workload) decodeJobs(doc []byte, names ...string) (jobs []job) {
	for _, name := range names {
		if decode, ok := w.decoders[name]; ok {
			jobs = append(jobs, job{name, func() error {
				_, err := decode(doc)
				return err
			}})
		}
	}
	return jobs
}

// encodeJobs returns a job for each encoder, which writes doc's value to a reused buffer.
func (w workload) encodeJobs(doc []byte) (jobs []job, err error) {
	value, err := w.decoders[standard](doc)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	for _, name := range []string{described, derived, standard} {
		encode := w.encoders[name]
		jobs = append(jobs, job{name, func() error {
			out.Reset()
			return encode(&out, value)
		}})
	}
	return jobs, nil
}

var anyDocument = x.Child("*", x.Ignore)

func checkJob(doc []byte) job {
	return job{described, func() error {
		_, err := anyDocument.DecodeBytes(doc)
		return err
	}}
}

func tokenizeJob(t peer.Tokenizer, doc []byte) job {
	return job{t.Name, func() error {
		_, err := t.Count(doc)
		return err
	}}
}

// streamSize is the size of the extract that workers share.
const streamSize = 100_000_000

// streamNodes calls visit with each node of an extract.
func streamNodes(doc []byte, workers int, visit func(model.Node)) error {
	for node, err := range model.OSMNodes.Stream(newReader(doc), x.Workers(workers)) {
		if err != nil {
			return err
		}
		visit(node)
	}
	return nil
}

func streamJobs(doc []byte) []job {
	stream := func(workers int) func() error {
		return func() error { return streamNodes(doc, workers, func(model.Node) {}) }
	}
	return []job{{"1", stream(1)}, {"2", stream(2)}}
}
