package scan_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/scan"
)

// benchmarkCorpus times read on each document of X_CORPUS.
func benchmarkCorpus(b *testing.B, read func(*scan.Scanner)) {
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("X_CORPUS"), "*.xml"))
	if len(paths) == 0 {
		b.Skip("X_CORPUS names no documents")
	}
	for _, path := range paths {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".xml"), func(b *testing.B) {
			data, err := os.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			document := string(data)
			b.SetBytes(int64(len(document)))
			for b.Loop() {
				s := scan.NewString(document, &scan.Options{})
				read(s)
				if s.Err() != nil {
					b.Fatal(s.Err())
				}
				s.Release()
			}
		})
	}
}

func BenchmarkSkip(b *testing.B) { benchmarkCorpus(b, func(s *scan.Scanner) { s.Skip() }) }

func BenchmarkText(b *testing.B) {
	var text []byte
	benchmarkCorpus(b, func(s *scan.Scanner) {
		for {
			var kind scan.Kind
			text, kind = s.NextText(text[:0], 0)
			if kind == scan.Failed || kind == scan.End && s.Depth() == 0 {
				return
			}
			if kind == scan.End {
				s.Pop()
			}
		}
	})
}
