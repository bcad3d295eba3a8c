package xtest_test

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

var amountPattern = regexp.MustCompile(`^(-?)([0-9]{1,12})\.([0-9]{2})$`)

func readCents(s string) (int64, error) {
	if !amountPattern.MatchString(s) {
		return 0, errors.New("not an amount")
	}
	return strconv.ParseInt(strings.Replace(s, ".", "", 1), 10, 64)
}

func writeCents(c int64) (string, error) {
	if c < 0 {
		return fmt.Sprintf("-%d.%02d", -c/100, -c%100), nil
	}
	return fmt.Sprintf("%d.%02d", c/100, c%100), nil
}

func writeCentsWithoutSmallSigns(c int64) (string, error) {
	return fmt.Sprintf("%d.%02d", c/100, max(c, -c)%100), nil
}

func timeIn(read, write string) x.Decoder[time.Time] {
	return x.Child("t", x.Convert(x.Trimmed,
		func(s string) (time.Time, error) { return time.Parse(read, s) },
		func(t time.Time) (string, error) { return t.Format(write), nil }))
}

func catches[T any](t *testing.T, name string, d x.Decoder[T], mentions ...string) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, d) }, append(mentions, "does not read back")...)
	})
}

func TestFaultsInNumbersAndDatesAreFound(t *testing.T) {
	catches(t, "a sign lost on writing", x.Child("p", x.Convert(x.Trimmed, readCents, writeCentsWithoutSmallSigns)), "value: -", "<p>0.")
	catches(t, "around an attribute", x.Child("p", x.Optional(x.Convert(x.Attr("a", x.Trimmed), readCents, writeCentsWithoutSmallSigns))))
	catches(t, "a sign lost on reading", x.Child("p", x.Convert(x.Trimmed, func(s string) (int64, error) {
		cents, err := readCents(s)
		if cents > -100 {
			cents = max(cents, -cents)
		}
		return cents, err
	}, writeCents)), "<p>-0.")
	catches(t, "a missing zero", x.Child("p", x.Convert(x.Trimmed, readCents, func(c int64) (string, error) {
		text, err := writeCents(c)
		return strings.Replace(text, ".0", ".", 1), err
	})))
	catches(t, "a notation of its own", x.Child("p", x.Convert(x.Trimmed,
		func(s string) (int64, error) {
			amount, ok := strings.CutSuffix(s, " kr")
			if !ok {
				return 0, errors.New("no unit")
			}
			return readCents(amount)
		},
		func(c int64) (string, error) {
			text, err := writeCentsWithoutSmallSigns(c)
			return text + " kr", err
		})))
	catches(t, "a float cut to cents", x.Child("p", x.Convert(x.Trimmed, func(s string) (int64, error) {
		f, err := strconv.ParseFloat(s, 64)
		return int64(f * 100), err
	}, writeCents)))
	catches(t, "day and month swapped", timeIn("2006-01-02", "2006-02-01"))
	catches(t, "a clock of twelve hours", timeIn("02.01.2006 15:04", "02.01.2006 03:04"))
	catches(t, "the year of the week", x.Child("d", x.Convert(x.Trimmed,
		func(s string) (time.Time, error) { return time.Parse("02.01.2006", s) },
		func(t time.Time) (string, error) {
			year, _ := t.ISOWeek()
			return fmt.Sprintf("%s%04d", t.Format("02.01."), year), nil
		})))
	catches(t, "a zone left out", timeIn(time.RFC3339, "2006-01-02T15:04:05Z"))
}

func TestConvertsThatNormalizePass(t *testing.T) {
	passes(t, "money", x.Child("p", x.Convert(x.Trimmed, readCents, writeCents)))
	passes(t, "rounding", x.Child("p", x.Convert(x.Trimmed, func(s string) (int64, error) {
		f, err := strconv.ParseFloat(s, 64)
		if err == nil && !(math.Abs(f) < 1e12) {
			err = errors.New("out of range")
		}
		return int64(math.Round(f*20)) * 5, err
	}, writeCents)))
	passes(t, "no sign", x.Child("p", x.Convert(x.Trimmed, func(s string) (int64, error) { return readCents(strings.TrimPrefix(s, "-")) }, writeCents)))
	passes(t, "one case", x.Child("c", x.Convert(x.Trimmed,
		func(s string) (string, error) { return strings.ToLower(s), nil }, func(s string) (string, error) { return s, nil })))
	passes(t, "two words", x.Child("b", x.Convert(x.Trimmed, func(s string) (bool, error) {
		if s != "on" && s != "off" {
			return false, errors.New("neither")
		}
		return s == "on", nil
	}, func(b bool) (string, error) { return map[bool]string{true: "on", false: "off"}[b], nil })))
	for _, layout := range []string{time.RFC3339, time.RFC3339Nano, time.RFC1123Z, time.DateOnly, time.Kitchen, "02 Jan 06 15h04"} {
		passes(t, layout, timeIn(layout, layout))
	}
}

func TestStarvedCheckIsReported(t *testing.T) {
	type code string
	d := x.Child("c", x.Convert(x.String, func(s string) (code, error) {
		if s != "" && !strings.HasPrefix(s, "INV-") {
			return "", errors.New("not a code")
		}
		return code(s), nil
	}, func(c code) (string, error) { return string(c), nil }))
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, d) }, "almost no draw was accepted", "not a code", "*rapid.Generator[xtest_test.code]")
	xtest.RoundTrip(t, d, xtest.Use(rapid.Map(xtest.Text(), func(s string) code { return code("INV-" + s) })))
}

func TestUseThatFitsNothingIsReported(t *testing.T) {
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, x.Child("n", x.Int), xtest.Use(rapid.Int64())) }, "Generator[int64] fits nothing")
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, x.Child("n", x.Int), xtest.Use(rapid.Ptr(rapid.Int(), false))) }, "(it has int)")
}

func TestSpellingsAreDocuments(t *testing.T) {
	d := x.Child("s", x.String)
	for seed := range 20 {
		text := xtest.Text().Example(seed)
		if got, err := d.DecodeString(xtest.Spellings(d, text).Example(seed)); err != nil || got != text {
			t.Errorf("got %q, %v; want %q", got, err, text)
		}
	}
}

func TestAFaultInANotationShrinks(t *testing.T) {
	unsigned := x.Convert(x.Int, func(n int) (int, error) { return n, nil }, func(n int) (int, error) { return max(n, -n), nil })
	catches(t, "to the shortest text", x.Child("n", unsigned), "value: -1\n")
}
