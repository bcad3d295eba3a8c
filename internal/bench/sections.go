package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/xmlcomb/x/internal/bench/corpus"
	"github.com/xmlcomb/x/internal/bench/peer"
)

type section struct {
	name string
	run  func(*report) error
}

// addSection adds a section after those below. A file calls it from its init function.
func addSection(name string, run func(*report) error) {
	sections = append(sections, section{name, run})
}

var sections = []section{
	{"decode", (*report).decode},
	{"check", (*report).check},
	{"encode", (*report).encode},
	{"small", (*report).small},
	{"calls", (*report).calls},
	{"features", (*report).features},
	{"workers", (*report).workers},
	{"cliffs", (*report).cliffs},
	{"purego", (*report).purego},
}

// eachDocument measures the contenders that enter returns for each chosen workload.
func (r *report) eachDocument(enter func(w workload, doc []byte) ([]job, error)) (results []result, err error) {
	for _, w := range workloads {
		if !r.wants(w.kind) {
			continue
		}
		// One document at a time: live memory would make the collector run less.
		doc, err := corpus.Load(w.kind)
		if err != nil {
			return nil, err
		}
		jobs, err := enter(w, doc)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", w.kind, err)
		}
		measured, err := r.measure(w.kind, len(doc), timed(jobs...))
		if err != nil {
			return nil, err
		}
		results = append(results, measured)
	}
	return results, nil
}

func (r *report) decode() error {
	results, err := r.eachDocument(func(w workload, doc []byte) ([]job, error) {
		return w.decodeJobs(doc, described, derived, byHand, standard), nil
	})
	if err != nil {
		return err
	}
	r.decoded = results
	r.print("## Typed decoding", "MB/s into the same structs. x, x.Auto and the hand-written gosax decoders read from an io.Reader.",
		resultTable(results,
			column{"x", described, ""}, column{"x.Auto", derived, ""}, column{"gosax", byHand, ""}, column{"xml.Unmarshal", standard, ""},
			column{"x ÷ xml.Unmarshal", described, standard}, column{"x ÷ gosax", described, byHand}, column{"x.Auto ÷ x", derived, described}))
	r.summarize("typed decoding", "xml.Unmarshal", results, described, standard)
	r.summarize("typed decoding", "hand-written on gosax", results, described, byHand)
	r.summarize("typed decoding with x.Auto", "a written description", results, derived, described)
	return nil
}

func (r *report) encode() error {
	results, err := r.eachDocument(workload.encodeJobs)
	if err != nil {
		return err
	}
	r.print("## Encoding", "MB/s, counted in the source document's size, of writing its value to a reused buffer.",
		resultTable(results,
			column{"x", described, ""}, column{"x.Auto", derived, ""}, column{"xml.Encoder", standard, ""},
			column{"x ÷ xml.Encoder", described, standard}, column{"x.Auto ÷ x", derived, described}))
	r.summarize("encoding", "xml.Encoder", results, described, standard)
	return nil
}

func (r *report) check() (err error) {
	dir, err := os.MkdirTemp("", "x-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()

	var programs []peer.Program
	columns := []column{{"x", described, ""}}
	var ratios []column
	unchecked := [][]string{{"Peer", "Does not check"}}
	for _, library := range peer.Libraries {
		program, err := library.Build(dir)
		if err != nil {
			unchecked = append(unchecked, []string{library.Name, "not measured: " + strings.Join(strings.Fields(err.Error()), " ")})
			continue
		}
		programs = append(programs, program)
		columns = append(columns, column{library.Name, library.Name, ""})
		ratios = append(ratios, column{"x ÷ " + library.Name, described, library.Name})
		unchecked = append(unchecked, []string{library.Name + " " + program.Version, library.Unchecked})
	}
	for _, t := range peer.Tokenizers {
		columns = append(columns, column{t.Name, t.Name, ""})
		unchecked = append(unchecked, []string{t.Name, t.Unchecked})
	}

	var results []result
	for _, kind := range checkedKinds {
		if r.wants(kind) {
			measured, err := r.checkDocument(kind, programs)
			if err != nil {
				return err
			}
			results = append(results, measured)
		}
	}
	r.print("## Checking only", "MB/s from memory; x runs `x.Child(\"*\", x.Ignore)`. A dash marks a peer that fails on the document or miscounts its elements.",
		resultTable(results, append(columns, ratios...)...), markdown(2, unchecked))
	for _, program := range programs {
		r.summarize("checking only", program.Name, results, described, program.Name)
	}
	return nil
}

func (r *report) checkDocument(kind string, programs []peer.Program) (_ result, err error) {
	doc, err := corpus.Load(kind)
	if err != nil {
		return result{}, err
	}
	elements, err := peer.CountElements(doc)
	if err != nil {
		return result{}, fmt.Errorf("%s: %w", kind, err)
	}
	contenders := timed(checkJob(doc))
	for _, program := range programs {
		process, startErr := program.Start(doc)
		if startErr != nil {
			return result{}, startErr
		}
		defer func() { err = errors.Join(err, process.Close()) }()
		if process.Elements == elements {
			contenders = append(contenders, contender{program.Name, process.Time})
		}
	}
	for _, t := range peer.Tokenizers {
		if n, err := t.Count(doc); err == nil && n == elements {
			contenders = append(contenders, timed(tokenizeJob(t, doc))...)
		}
	}
	return r.measure(kind, len(doc), contenders)
}

func (r *report) small() error {
	doc, err := corpus.Load(small.kind)
	if err != nil {
		return err
	}
	measured, err := r.measure(small.kind, len(doc), timed(small.decodeJobs(doc, described, inline, ruled, derived, standard)...))
	if err != nil {
		return err
	}
	rows := [][]string{{"Decoder", "µs", "÷ xml.Unmarshal"}}
	for _, c := range []column{
		{"x", described, standard}, {"x, described anew for each call", inline, standard},
		{"the same with a Check and a Default", ruled, standard},
		{"x.Auto", derived, standard}, {"xml.Unmarshal", standard, standard},
	} {
		rows = append(rows, []string{c.title, fmt.Sprintf("%.1f", measured.seconds[c.name]*1e6), formatRatio(measured.ratio(c.name, c.base))})
	}
	r.print("## One small document", fmt.Sprintf("An S3 listing of %d bytes.", len(doc)), markdown(1, rows))
	r.summarize("one small document", "xml.Unmarshal", []result{measured}, described, standard)
	r.summarize("the same, described anew for each call", "xml.Unmarshal", []result{measured}, inline, standard)
	r.summarize("the same with a Check and a Default", "xml.Unmarshal", []result{measured}, ruled, standard)
	return nil
}

func loadStream(size int) ([]byte, error) {
	osm, err := corpus.Load("osm")
	if err != nil {
		return nil, err
	}
	return corpus.RepeatNodes(osm, size)
}

func (r *report) workers() error {
	doc, err := loadStream(streamSize)
	if err != nil {
		return err
	}
	measured, err := r.measure("osm nodes", len(doc), timed(streamJobs(doc)...))
	if err != nil {
		return err
	}
	r.print("## Workers", fmt.Sprintf("MB/s of Stream over %d MB of osm nodes.", len(doc)/1e6), markdown(0, [][]string{
		{"Workers(1)", "Workers(2)", "Ratio"},
		{formatSpeed(measured.speed("1")), formatSpeed(measured.speed("2")), formatRatio(measured.ratio("2", "1"))},
	}))
	r.summarize("Stream with Workers(2)", "Workers(1)", []result{measured}, "2", "1")
	return nil
}

func (r *report) cliffs() error {
	const original = "original"
	rows := [][]string{{"Case", "Made from", "x", "xml.Unmarshal", "x ÷ xml.Unmarshal", "x ÷ x on the original"}}
	inOrder := corpus.Variant{Name: "200-fields", Kind: wide.kind}
	for _, v := range slices.Insert(slices.Clone(corpus.Variants), len(corpus.Variants)-1, inOrder) {
		if !r.wants(v.Kind) {
			continue
		}
		w := workloadOf(v.Kind)
		doc, err := corpus.Load(v.Kind)
		if err != nil {
			return err
		}
		var jobs []job
		originalSize := len(doc)
		if v.Rewrite != nil {
			jobs = append(jobs, job{original, w.decodeJobs(doc, described)[0].run})
			doc, err = v.Rewrite(doc)
			if err != nil {
				return fmt.Errorf("%s: %w", v.Name, err)
			}
		}
		m, err := r.measure(v.Name, len(doc), timed(append(jobs, w.decodeJobs(doc, described, standard)...)...))
		if err != nil {
			return err
		}
		rows = append(rows, []string{
			v.Name, v.Kind, formatSpeed(m.speed(described)), formatSpeed(m.speed(standard)), formatRatio(m.ratio(described, standard)),
			formatRatio(m.ratio(described, original) * float64(len(doc)) / float64(originalSize)),
		})
	}
	r.print("## Unexpected input", "MB/s of typed decoding. The last column compares bytes a second.", markdown(2, rows))
	return nil
}

// purego measures in this process if it was built with the tag, and otherwise
// has the go command build one that was.
func (r *report) purego() error {
	if !builtPureGo() {
		cmd := exec.Command("go", "run", "-tags", "purego", "github.com/xmlcomb/x/internal/bench", "-bare", "-sections", "purego",
			"-files", strings.Join(r.kinds, ","), "-time", r.total.String(), "-rounds", strconv.Itoa(r.rounds))
		cmd.Stderr = os.Stderr
		out, err := cmd.Output()
		if err != nil {
			return fmt.Errorf("running the purego build, which needs the go command and this module's directory: %w", err)
		}
		r.print(string(out))
		return nil
	}
	results, err := r.eachDocument(func(w workload, doc []byte) ([]job, error) {
		return w.decodeJobs(doc, described, standard), nil
	})
	if err != nil {
		return err
	}
	r.print("## Without assembly", "MB/s of typed decoding, built with `-tags purego`.", resultTable(results,
		column{"x", described, ""}, column{"xml.Unmarshal", standard, ""}, column{"x ÷ xml.Unmarshal", described, standard}))
	return nil
}
