package beamio

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"testing"
)

func windowOn(t *testing.T, path string) io.ReaderAt {
	t.Helper()
	src, err := open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(src.close)
	return src.readerAt()
}

func TestWindowReadsAnywhere(t *testing.T) {
	for _, size := range []int64{0, pageSize, 80*pageSize + 7} {
		data := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{}).Read(data)
		path, random := saved(t, string(data)), rand.New(rand.NewPCG(1, 2))
		for _, scheme := range []string{"forward://", "seeking://"} {
			w := windowOn(t, scheme+path)
			for i := range 100 {
				offset, length := random.Int64N(size+3*pageSize), 1+random.IntN(3*pageSize)
				if i%25 == 0 {
					offset, length = 1<<40, 1
				}
				got, want := make([]byte, length), make([]byte, length)
				_, err := w.ReadAt(got, offset)
				if _, wantErr := bytes.NewReader(data).ReadAt(want, offset); err != wantErr || !bytes.Equal(got, want) {
					t.Fatalf("%s, %d bytes at %d of %d: got other bytes, or %v for %v", scheme, length, offset, size, err, wantErr)
				}
			}
		}
	}
}

func TestWindowStaysBroken(t *testing.T) {
	w := windowOn(t, "forward://"+saved(t, string(make([]byte, 4*pageSize))))
	breakAt.Store(pageSize + 1)
	for range 2 {
		if _, err := w.ReadAt(make([]byte, 1), 2*pageSize); !errors.Is(err, errBroken) {
			t.Errorf("got %v", err)
		}
	}
}

func TestBlocksTakeOnePassOverAStream(t *testing.T) {
	text := dump(100_000)
	w, count := windowOn(t, "forward://"+saved(t, text)), 0
	file := cutFile{Size: int64(len(text)), BlockSize: 300_000}
	for block := range file.blocks() {
		start, end := file.bounds(block)
		for _, err := range registered[items.name].streamRange(w, start, end) {
			if err != nil && !isMisfit(err) {
				t.Fatal(err)
			}
			count++
		}
	}
	if count != 100_000 || opened.Load() != 1 || bytesRead.Load() != file.Size {
		t.Errorf("%d records, %d readers, %d bytes read of %d", count, opened.Load(), bytesRead.Load(), file.Size)
	}
}
