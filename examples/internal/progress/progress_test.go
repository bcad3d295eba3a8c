package progress

import (
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestMeter(t *testing.T) {
	const path = "progress.go"
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	var terminal strings.Builder
	m := newMeter(&terminal, file)
	data, err := io.ReadAll(iotest.OneByteReader(m))
	m.erase()
	if err != nil || string(data) != exampletest.File(t, path) {
		t.Fatalf("read %q, %v", data, err)
	}
	exampletest.Contains(t, terminal.String(), "\r0 MB, 50%\r0 MB, 51%\r", "\r0 MB, 100%\r          \r")
}
