package lexical

import (
	"strconv"
	"testing"
	"time"
)

// A contest is one conversion, done here and by the standard library.
type contest struct {
	name         string
	lexical, std func() error
}

func errorOf[T any](_ T, err error) error { return err }

func parsing[T any](text string, lexical func([]byte) (T, error), std func(string) (T, error)) contest {
	b := []byte(text)
	return contest{"parse " + text, func() error { return errorOf(lexical(b)) }, func() error { return errorOf(std(text)) }}
}

func writing(lexical, std func([]byte) []byte) contest {
	dst := make([]byte, 0, 64)
	return contest{"write " + string(std(nil)), func() error { lexical(dst); return nil }, func() error { std(dst); return nil }}
}

func contests() (all []contest) {
	for _, text := range []string{"42", "12345", "4294967296"} {
		v, _ := strconv.ParseInt(text, 10, 64)
		all = append(all,
			parsing(text, func(b []byte) (int64, error) { return ParseInt(b, 64) },
				func(s string) (int64, error) { return strconv.ParseInt(s, 10, 64) }),
			writing(func(b []byte) []byte { return AppendInt(b, v) }, func(b []byte) []byte { return strconv.AppendInt(b, v, 10) }))
	}
	for _, text := range []string{"52.4733906", "-140.9723242335021495819091796875"} {
		v, _ := strconv.ParseFloat(text, 64)
		all = append(all,
			parsing(text, func(b []byte) (float64, error) { return ParseFloat(b, 64) },
				func(s string) (float64, error) { return strconv.ParseFloat(s, 64) }),
			writing(func(b []byte) []byte { return AppendFloat(b, v, 64) },
				func(b []byte) []byte { return strconv.AppendFloat(b, v, 'f', -1, 64) }))
	}
	for _, text := range []string{"2021-11-14T10:22:18Z", "2017-07-29T14:46:35.000Z", "2017-07-29T14:46:35+05:30"} {
		v, _ := time.Parse(time.RFC3339, text)
		all = append(all,
			parsing(text, ParseDateTime, func(s string) (time.Time, error) { return time.Parse(time.RFC3339, s) }),
			writing(func(b []byte) []byte { b, _ = AppendDateTime(b, v); return b },
				func(b []byte) []byte { return v.AppendFormat(b, time.RFC3339Nano) }))
	}
	return append(all, parsing("Mon, 02 Jan 2006 15:04:05 GMT", NewLayouts([]string{time.RFC1123Z, time.RFC1123}).Parse,
		func(s string) (time.Time, error) { return time.Parse(time.RFC1123, s) }))
}

func TestCommonFormsDoNotAllocate(t *testing.T) {
	for _, c := range contests() {
		var err error
		if n := testing.AllocsPerRun(10, func() { err = c.lexical() }); n != 0 || err != nil {
			t.Errorf("%s: %v allocations, %v", c.name, n, err)
		}
	}
}

func BenchmarkConversions(b *testing.B) {
	for _, c := range contests() {
		for i, convert := range []func() error{c.lexical, c.std} {
			b.Run(c.name+[]string{"/lexical", "/std"}[i], func(b *testing.B) {
				for b.Loop() {
					if err := convert(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
