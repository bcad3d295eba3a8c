package scan_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x/internal/scan"
)

// readTo reads up to the End of the element named b.
func readTo(t *testing.T, s *scan.Scanner) {
	t.Helper()
	for {
		kind := s.NextTag()
		switch {
		case kind == scan.Failed:
			t.Fatal(s.Err())
		case kind == scan.End && string(s.Name()) == "b":
			return
		case kind == scan.End:
			s.Pop()
		}
	}
}

func TestBufferedIsTheRestAsItCame(t *testing.T) {
	const tls = "\x16\x03\x01\xff\x00<é\xe2\x82"
	type input struct{ head, rest string }
	inputs := []input{
		{"<a><b/>", ""}, {"<a><b></b>", "<?xml version='1.0'?>\xe2\x82"}, {"<a><b/>", tls},
		{"<!DOCTYPE a [<!ENTITY e '<b/>x'>]><a>&e;", "rest"},
	}
	for _, label := range []string{"UTF-16", "Shift_JIS", "ISO-2022-JP"} {
		head := "<?xml version='1.0' encoding='" + label + "'?><a>日<b/>"
		size := len(encoded(t, label, head))
		for _, rest := range []string{"", "本x" + strings.Repeat("語", 20_000)} {
			whole := string(encoded(t, label, head+rest)) + "\xd8\xd8\xff\xff\xff"
			inputs = append(inputs, input{whole[:size], whole[size:]})
		}
	}
	check := func(in input, mode scan.Mode) {
		for _, cut := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, func(r io.Reader) io.Reader { return r }} {
			r := strings.NewReader(in.head + in.rest)
			s := scan.New(cut(r), &scan.Options{Mode: mode})
			readTo(t, s)
			unread, _ := io.ReadAll(r)
			if got := string(s.Buffered()) + string(unread); got != in.rest {
				t.Errorf("mode %d, after %q: got %.40q, want %.40q", mode, in.head, got, in.rest)
			}
			s.Release()
		}
	}
	for _, in := range inputs {
		check(in, scan.Default)
		check(in, scan.Lenient)
	}
	check(input{"<a>\x93\x01<b/>", "\x01\x94" + tls}, scan.Lenient)
}

func TestATagIsReturnedWithNoFurtherRead(t *testing.T) {
	for _, packet := range []string{"<a>", "<body>", "<table>", "<?xml version='1.0'?><s:s xmlns:s='u'>", "\uFEFF<a>", "<!--c--><a>"} {
		for _, mode := range []scan.Mode{scan.Strict, scan.Default, scan.Lenient} {
			waited := false
			s := scan.New(io.MultiReader(strings.NewReader(packet), readerFunc(func([]byte) (int, error) {
				waited = true
				return 0, io.EOF
			})), &scan.Options{Mode: mode})
			if kind := s.NextTag(); kind != scan.Start || waited {
				t.Errorf("%q in mode %d: token %d, waited %t", packet, mode, kind, waited)
			}
		}
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestContextIsCheckedAboveWrap(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reads := 0
	endless := readerFunc(func(p []byte) (int, error) {
		reads++
		if reads == 3 {
			cancel()
		}
		return copy(p, bytes.Repeat([]byte("<b/>"), len(p)/4)), nil
	})
	wrap := func(r io.Reader) io.Reader { return io.MultiReader(r, endless) }
	s := scan.New(strings.NewReader("<a>"), &scan.Options{Context: ctx, Wrap: wrap})
	if s.Skip() || !errors.Is(s.Err(), context.Canceled) || reads != 3 {
		t.Errorf("after %d reads: %v", reads, s.Err())
	}
}
