package main

import (
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/bench/corpus"
	"github.com/xmlcomb/x/internal/bench/peer"
)

// must returns v, and ends the test if there was an error: must(f())(t).
func must[T any](v T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return v
	}
}

func benchmark(b *testing.B, doc []byte, jobs []job) {
	for _, j := range jobs {
		b.Run(strings.ReplaceAll(j.name, "/", "-"), func(b *testing.B) {
			b.SetBytes(int64(len(doc)))
			b.ReportAllocs()
			for b.Loop() {
				if err := j.run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkDecode(b *testing.B) {
	for _, w := range append(workloads, wide) {
		b.Run(w.kind, func(b *testing.B) {
			doc := must(corpus.Load(w.kind))(b)
			benchmark(b, doc, w.decodeJobs(doc, described, derived, byHand, standard))
		})
	}
}

func BenchmarkCheck(b *testing.B) {
	for _, kind := range checkedKinds {
		b.Run(kind, func(b *testing.B) {
			doc := must(corpus.Load(kind))(b)
			jobs := []job{checkJob(doc)}
			for _, t := range peer.Tokenizers {
				jobs = append(jobs, tokenizeJob(t, doc))
			}
			benchmark(b, doc, jobs)
		})
	}
}

func BenchmarkEncode(b *testing.B) {
	for _, w := range allWorkloads {
		b.Run(w.kind, func(b *testing.B) {
			doc := must(corpus.Load(w.kind))(b)
			benchmark(b, doc, must(w.encodeJobs(doc))(b))
		})
	}
}

func BenchmarkSmall(b *testing.B) {
	doc := must(corpus.Load(small.kind))(b)
	benchmark(b, doc, small.decodeJobs(doc, described, inline, ruled, derived, standard))
}

func BenchmarkWorkers(b *testing.B) {
	doc := must(loadStream(streamSize))(b)
	benchmark(b, doc, streamJobs(doc))
}

func BenchmarkCliff(b *testing.B) {
	for _, v := range corpus.Variants {
		b.Run(v.Name, func(b *testing.B) {
			doc := must(v.Rewrite(must(corpus.Load(v.Kind))(b)))(b)
			benchmark(b, doc, workloadOf(v.Kind).decodeJobs(doc, described, standard))
		})
	}
}
