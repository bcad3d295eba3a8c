package streams_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x"
)

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var out strings.Builder
	w := gzip.NewWriter(&out)
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal("cannot compress")
	}
	return out.String()
}

// The two halves of the numbers' document, as bzip2 writes them.
const (
	bzippedHead = "BZh91AY\x26SY\x89\x08\xd1b\x00\x00\x02\x99\x80\x00\x00\xa0\x05\x00\x01\x10\x00\x20\x00\x21\xa7\xa9\x80\xc0\x3d\xb3\xa5\x14\xa2\xc2\xeeH\xa7\x0a\x12\x11\x21\x1a\x2c\x40"
	bzippedTail = "BZh91AY\x26SY\x7b9\x3bB\x00\x00\x01\x19\x80\x00\x00\x90\x05\x00\x01\x10\x00\x20\x000\xc0\x06LjEo\x00\xbc\x5d\xc9\x14\xe1BA\xec\xe4\xed\x08"
)

const numbersHead, numbersTail = "<r><n>1</n><n>", "2</n></r>"

var numbers = x.Child("r", x.Many(x.Child("n", x.Int)))

func compressedNumbers(t *testing.T) map[string]string {
	return map[string]string{"gzip": gzipped(t, numbersHead) + gzipped(t, "") + gzipped(t, numbersTail), "bzip2": bzippedHead + bzippedTail}
}

func TestDecompressOnEveryWayIn(t *testing.T) {
	inputs := compressedNumbers(t)
	inputs["plain"] = numbersHead + numbersTail
	inputs["UTF-16 in gzip"] = gzipped(t, "\xff\xfe"+strings.Join(strings.Split(inputs["plain"], ""), "\x00")+"\x00")
	option := x.Decompress()
	for format, data := range inputs {
		check := func(got []int, err error) {
			t.Helper()
			if err != nil || !slices.Equal(got, []int{1, 2}) {
				t.Errorf("%s: %v, %v", format, got, err)
			}
		}
		check(numbers.DecodeString(data, option))
		check(numbers.DecodeBytes([]byte(data), option))
		check(numbers.Decode(iotest.OneByteReader(strings.NewReader(data)), option))
		check(numbers.Decode(iotest.DataErrReader(strings.NewReader(data)), option, x.Context(t.Context())))
		path := filepath.Join(t.TempDir(), "numbers")
		wantEqual(t, os.WriteFile(path, []byte(data), 0o666), nil)
		check(numbers.DecodeFile(path, option))
		c := x.NewCursor(strings.NewReader(data), option)
		check(numbers.Read(c), c.Close())
		wantEqual(t, numbers.Validate(strings.NewReader(data), option), nil)
	}
	for _, short := range []string{"", "B", "BZ", "\x1f"} {
		_, err := numbers.DecodeString(short, option)
		wantError(t, err, x.ErrSyntax)
	}
}

func TestDecompressWithWorkers(t *testing.T) {
	doc := flatDump(10_000)
	data := gzipped(t, doc)
	want := collect(t, flatRecords.Stream(strings.NewReader(doc)))
	got := collect(t, flatRecords.Stream(strings.NewReader(data), x.Decompress(), x.Workers(2)))
	wantEqual(t, difference(got.items, want.items), "")
	wantEqual(t, got.fatal, nil)
	got = collect(t, flatRecords.Stream(strings.NewReader(data[:len(data)-1]), x.Decompress(), x.Workers(2)))
	wantError(t, got.fatal, io.ErrUnexpectedEOF, "gzip data is cut short")
}

func TestDamagedDataIsAnError(t *testing.T) {
	for format, data := range compressedNumbers(t) {
		for i := range len(data) {
			if _, err := numbers.DecodeString(data[:i], x.Decompress()); err == nil {
				t.Errorf("%s cut to %d of %d bytes gives no error", format, i, len(data))
			}
			damaged := []byte(data)
			damaged[i] ^= 0x55
			// Some bytes, such as those of a time stamp, mean nothing.
			if got, err := numbers.DecodeBytes(damaged, x.Decompress()); err == nil && !slices.Equal(got, []int{1, 2}) {
				t.Errorf("%s with byte %d damaged gives %v", format, i, got)
			}
		}
		for _, mode := range []x.Option{{}, x.Lenient()} {
			_, err := numbers.DecodeString(data[:len(data)-2], x.Decompress(), mode)
			wantError(t, err, io.ErrUnexpectedEOF, format+" data is cut short")
			damaged := []byte(data)
			damaged[len(data)-3] ^= 1
			if _, err = numbers.DecodeBytes(damaged, x.Decompress(), mode); err == nil || !strings.Contains(err.Error(), format+" data is damaged") {
				t.Errorf("%s with a wrong checksum: %v", format, err)
			}
		}
		_, err := numbers.Decode(io.MultiReader(strings.NewReader(data[:20]), iotest.ErrReader(errOwn)), x.Decompress())
		wantError(t, err, errOwn)
	}
}

func TestCompressedInputNamesTheOption(t *testing.T) {
	for format, data := range compressedNumbers(t) {
		for _, mode := range []x.Option{{}, x.Strict(), x.Lenient()} {
			_, err := numbers.DecodeString(data, mode)
			wantError(t, err, x.ErrSyntax, format, "Decompress()")
		}
	}
}

func TestDecompressIsLinkedOnlyIfUsed(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	decompressors := regexp.MustCompile(`compress/(gzip|bzip2|flate)\.\(\*(Reader|reader|decompressor)\)`)
	for tags, want := range map[string]bool{"": false, "decompress": true} {
		binary := filepath.Join(t.TempDir(), "program")
		if out, err := exec.Command("go", "build", "-tags", tags, "-o", binary, "./testdata/program").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		// A binary has the name of each of its functions.
		content, err := os.ReadFile(binary)
		if err != nil {
			t.Fatal(err)
		}
		linked := slices.ContainsFunc(bytes.Split(content, []byte{0}), func(name []byte) bool {
			return bytes.HasPrefix(name, []byte("compress/")) && decompressors.Match(name)
		})
		wantEqual(t, linked, want)
	}
}

// Lenient ignores what follows the root, but the checksum of what precedes it lies beyond that.
func TestChecksumAfterJunk(t *testing.T) {
	data := []byte(gzipped(t, numbersHead+numbersTail+strings.Repeat("junk ", 50_000)))
	_, err := numbers.DecodeBytes(data, x.Decompress(), x.Lenient())
	wantEqual(t, err, nil)
	data[len(data)-6] ^= 1
	_, err = numbers.DecodeBytes(data, x.Decompress(), x.Lenient())
	wantError(t, err, gzip.ErrChecksum)
}
