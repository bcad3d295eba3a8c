package lexical

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestParseDateTime(t *testing.T) {
	for text, want := range map[string]string{
		"2021-11-14T10:22:18Z":               "2021-11-14T10:22:18Z",
		"2021-11-14T10:22:18":                "2021-11-14T10:22:18Z",
		"2020-08-04T13:00:00+0100":           "2020-08-04T13:00:00+01:00",
		"2020-08-04T13:00:00.5-0530":         "2020-08-04T13:00:00.5-05:30",
		"2020-08-04T13:00:00+01":             "2020-08-04T13:00:00+01:00",
		"2017-07-29T14:46:35.000-00:00":      "2017-07-29T14:46:35Z",
		"2000-02-29T00:00:00.1234567899999Z": "2000-02-29T00:00:00.123456789Z",
		"1999-12-31T24:00:00.0+14:00":        "2000-01-01T00:00:00+14:00",
		"-0044-03-15T12:00:00-05:30":         "-0044-03-15T12:00:00-05:30",
		"999999999-12-31T23:59:59Z":          "999999999-12-31T23:59:59Z",
		"-999999999-01-01T00:00:00Z":         "-999999999-01-01T00:00:00Z",
	} {
		got, err := ParseDateTime([]byte(text))
		back, _ := AppendDateTime(nil, got)
		if err != nil || string(back) != want || (got.Location() == time.UTC) != strings.HasSuffix(want, "Z") {
			t.Errorf("%s: got %v (%s), %v", text, got, back, err)
		}
	}
	for want, texts := range map[error][]string{
		errDateTime: {"", "2021-11-14", "2021-11-14 10:22:18", "2021-11-14T10:22", "2021-11-14T10:22:18.Z", "2021-11-14T10022:18",
			"2021-11-14T10;22:18", "02021-11-14T10:22:18", "+2021-11-14T10:22:18", "2021-11-14T10:22:18+010", "2021-11-14T10:22:18+0160", "2021-11-14T10:22:18 0100",
			"2021-11-14T10:22:18Zx"},
		errNoSuchDay: {"1900-02-29T00:00:00", "2020-02-30T00:00:00", "2021-04-31T00:00:00", "2021-13-01T00:00:00", "2021-01-00T00:00:00"},
		errClock:     {"2021-11-14T24:00:01", "2021-11-14T24:00:00.1", "2021-11-14T23:60:00", "2021-11-14T23:59:60"},
		errOffset:    {"2021-11-14T10:22:18+14:01"},
		errYearRange: {"1000000000-01-01T00:00:00"},
	} {
		for _, text := range texts {
			if _, err := ParseDateTime([]byte(text)); !errors.Is(err, want) {
				t.Errorf("%q: got %v, want %v", text, err, want)
			}
		}
	}
}

func TestDateTimeAgreesWithTime(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		offset := (random.IntN(1681) - 840) * 60
		v := time.Unix(random.Int64N(2*maxSecond/3)>>random.IntN(30)*(1-2*random.Int64N(2)), random.Int64N(1e9)).In(time.FixedZone("", offset))
		text, err := AppendDateTime(nil, v)
		if err != nil || string(text) != v.Format(time.RFC3339Nano) {
			t.Fatalf("%v: wrote %s, %v", v, text, err)
		}
		if back, err := ParseDateTime(text); err != nil || !back.Equal(v) {
			t.Fatalf("%s: read %v, %v", text, back, err)
		}
		text, _ = AppendDate(nil, v)
		year, month, day := v.Date()
		if back, err := ParseDate(text); err != nil || !back.Equal(time.Date(year, month, day, 0, 0, 0, 0, v.Location())) {
			t.Fatalf("%v: wrote %s, read %v, %v", v, text, back, err)
		}
	}
}

func TestAppendAwkwardTimes(t *testing.T) {
	local := time.FixedZone("LMT", 53*60+28)
	for _, c := range []struct {
		time           time.Time
		dateTime, date string // empty for an error
	}{
		{time.Time{}, "0001-01-01T00:00:00Z", "0001-01-01"},
		{time.Date(1850, 1, 1, 0, 0, 0, 0, local), "1849-12-31T23:06:32Z", ""},
		{time.Date(1850, 1, 1, 0, 30, 0, 0, local), "1849-12-31T23:36:32Z", "1850-01-01"},
		{time.Unix(0, 0).In(time.FixedZone("", -15*hour)), "1970-01-01T00:00:00Z", "1970-01-01"},
		{time.Unix(maxSecond+1, 0).UTC(), "", ""},
		{time.Unix(math.MinInt64, 0).UTC(), "", ""},
	} {
		if got, err := AppendDateTime(nil, c.time); string(got) != c.dateTime || (err != nil) != (c.dateTime == "") {
			t.Errorf("AppendDateTime(%v) = %s, %v", c.time, got, err)
		}
		if got, err := AppendDate(nil, c.time); string(got) != c.date || (err != nil) != (c.date == "") {
			t.Errorf("AppendDate(%v) = %s, %v", c.time, got, err)
		}
	}
}

func TestDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"P1DT2H3.5S": 26*time.Hour + 3500*time.Millisecond, "-PT1M": -time.Minute, "PT0S": 0, "P2D": 48 * time.Hour,
		"-P106751DT23H47M16.854775808S": math.MinInt64, "P106751DT23H47M16.854775807S": math.MaxInt64,
	} {
		if got, err := ParseDuration([]byte(text)); err != nil || got != want || string(AppendDuration(nil, want)) != text {
			t.Errorf("%s: read %v, %v; wrote %s", text, got, err, AppendDuration(nil, want))
		}
	}
	if got, err := ParseDuration([]byte("P0Y0M0DT90M.0000000019S")); err != nil || got != 90*time.Minute+1 {
		t.Errorf("got %v, %v", got, err)
	}
	for want, texts := range map[error][]string{
		errDuration:         {"", "P", "PT", "P1DT", "1D", "P1", "P1S", "PT1D", "PT1S1M", "PT1H1H", "PT1.5H", "PT.S", "P-1D", "P1W", "P1Yx", "1h"},
		errDurationCalendar: {"P1Y", "P0Y1M"},
		errDurationRange:    {"P106751DT23H47M16.854775808S", "PT18446744073709551616S", "P213504D"},
	} {
		for _, text := range texts {
			if _, err := ParseDuration([]byte(text)); !errors.Is(err, want) {
				t.Errorf("%q: got %v, want %v", text, err, want)
			}
		}
	}
	for seed := range 2000 {
		d := time.Duration(rapid.Int64().Example(seed))
		if back, err := ParseDuration(AppendDuration(nil, d)); err != nil || back != d {
			t.Fatalf("%v: read back %v, %v", d, back, err)
		}
	}
}

func TestLayoutsParse(t *testing.T) {
	layouts := NewLayouts([]string{time.RFC1123Z, time.RFC1123, time.RFC3339, time.UnixDate, time.DateOnly,
		"2 Jan 2006 15:04 -0700 (MST)", "Jan 2 2006 15:04 MST-0700", "MST 2006-01-02"})
	for text, want := range map[string]string{
		"Mon, 02 Jan 2006 15:04:05 -0700":    "2006-01-02T15:04:05-07:00",
		"Mon, 02 Jan 2006 15:04:05 EST":      "2006-01-02T15:04:05-05:00",
		"Mon, 02 Jan 2006 15:04:05 UT":       "2006-01-02T15:04:05Z",
		"Mon, 02 Jan 2006 15:04:05 CET":      "2006-01-02T15:04:05+01:00",
		"Sun, 02 Jul 2006 15:04:05 CEST":     "2006-07-02T15:04:05+02:00",
		"Mon Jan  2 15:04:05 ACDT 2006":      "2006-01-02T15:04:05+10:30",
		"Mon, 02 Jan 2012 15:04:05 MSK":      "2012-01-02T15:04:05+04:00",
		"Fri, 02 Jan 2015 15:04:05 MSK":      "2015-01-02T15:04:05+03:00",
		"2020-08-04T13:00:00+0100":           "2020-08-04T13:00:00+01:00",
		"mon, 02 jan 2006  15:04:05 pdt":     "2006-01-02T15:04:05-07:00",
		"Mon, 02 Jan 2006 15:04:05 GMT+3":    "2006-01-02T15:04:05+03:00",
		"Mon, 02 Jan 2006 15:04:05 UTC-5:30": "2006-01-02T15:04:05-05:30",
		"Mon Jan  2 15:04:05 +03 2006":       "2006-01-02T15:04:05+03:00",
		"Mon Jan  2 15:04:05 Z 2006":         "2006-01-02T15:04:05Z",
		"2 Jan 2006 15:04 +0100 (CET)":       "2006-01-02T15:04:00+01:00",
		"2 Jan 2006 15:04 +0800 (CST)":       "2006-01-02T15:04:00+08:00",
		"Jan 2 2006 15:04 GMT+0100":          "2006-01-02T15:04:00+01:00",
		"CDT 2006-01-02":                     "2006-01-02T00:00:00-05:00",
		"2006-01-02":                         "2006-01-02T00:00:00Z",
		"2006-01-02T15:04:05.5+20:00":        "2006-01-02T15:04:05.5+20:00",
	} {
		if got, err := layouts.Parse([]byte(text)); err != nil || got.Format(time.RFC3339Nano) != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"Mon, 02 Jan 2006 15:04:05 IST": `zone name "IST"`,
		"Mon, 02 Jan 2006 15:04:05 BST": `zone name "BST"`,
		"Mon, 31 Feb 2006 15:04:05 GMT": `layouts "Mon, 02 Jan 2006 15:04:05 -0700", "Mon`,
		"Mon, 02 Jan 2006 15:04:05":     "layouts",
		"2006-01-02T24:00:00Z":          "layouts",
		"":                              "layouts",
	} {
		if _, err := layouts.Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestQuickParsersAgreeWithGeneralPath(t *testing.T) {
	const alphabet = "0123459 +-:,.ZTGMa"
	random := rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{time.RFC3339, time.RFC1123, time.RFC1123Z} {
		quick, general := newLayout(text), newLayout(text)
		general.quick = nil
		for range 20000 {
			v := time.Unix(random.Int64N(4e9), 0).In(rfc822Zones[random.IntN(3)].location)
			b := v.AppendFormat(nil, text)
			b[random.IntN(len(b))] = alphabet[random.IntN(len(alphabet))]
			b = b[:len(b)-random.IntN(2)*random.IntN(len(b))]
			got, _, ok := quick.parse(b)
			want, _, wantOK := general.parse(b)
			if ok != wantOK || ok && got.Format(time.RFC3339Nano) != want.Format(time.RFC3339Nano) {
				t.Fatalf("%q: got %v, %t; want %v, %t", b, got, ok, want, wantOK)
			}
		}
	}
}

func TestLayoutsAppend(t *testing.T) {
	at := func(year int, name string, offset int) time.Time {
		return time.Date(year, 1, 11, 0, 30, 0, 0, time.FixedZone(name, offset))
	}
	for _, c := range []struct {
		layout string
		time   time.Time
		want   string // empty for an error
	}{
		{time.DateOnly, at(2006, "CET", hour), "2006-01-11"},
		{time.DateTime, at(2006, "CET", hour), "2006-01-10 23:30:00"},
		{time.TimeOnly, at(2006, "CEST", 2*hour), "00:30:00"},
		{time.Stamp, at(2006, "CEST", 2*hour), "Jan 11 00:30:00"},
		{"15:04Z", at(2006, "CEST", 2*hour), "22:30Z"},
		{"15:04 MST", at(2006, "BST", hour), "00:30 +0100"},
		{"2006-01-02 MST", at(2006, "CEST", 2*hour), "2006-01-11 +0200"},
		{time.RFC822, at(2006, "CET", hour), "10 Jan 06 23:30 UTC"},
		{time.RFC822, at(2006, "EST", -5*hour), "11 Jan 06 00:30 EST"},
		{time.RFC822, at(2006, "CST", 8*hour), "10 Jan 06 16:30 UTC"},
		{time.RFC822, at(2006, "", 5*hour+1800), "11 Jan 06 00:30 +0530"},
		{"2006-01-02 15:04-07", at(2006, "", 5*hour+1800), "2006-01-10 19:00+00"},
		{time.Kitchen, at(12345, "", 0), "12:30AM"},
		{time.RFC822, at(1968, "", 0), ""},
		{time.RFC3339, at(10000, "", 0), ""},
		{time.RFC3339, at(-1, "", 0), ""},
		{"200612", at(2006, "", 0), ""},
	} {
		if got, err := NewLayouts([]string{c.layout}).Append(nil, c.time); string(got) != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%s, %v: got %s, %v", c.layout, c.time, got, err)
		}
	}
	if _, err := NewLayouts(nil).Append(nil, time.Time{}); !errors.Is(err, errNoLayout) {
		t.Errorf("got %v", err)
	}
}

func TestLayoutsRoundTrip(t *testing.T) {
	names := []string{"", "UTC", "GMT", "EST", "CET", "+03", "GMT+3", "my zone", "Z"}
	offsets := []int{0, -1, -61, 1800, 3 * hour, -5 * hour, 15 * hour, -24 * hour, 100 * hour}
	for _, text := range []string{time.Layout, time.ANSIC, time.UnixDate, time.RubyDate, time.RFC850, time.RFC1123, time.RFC1123Z,
		time.RFC3339Nano, "2006-01-02 15:04:05 -0700 MST", "20060102150405Z07:00:00", "2006-002 15:04:05 Z07"} {
		layouts := NewLayouts([]string{text})
		for _, name := range names {
			for _, offset := range offsets {
				v := time.Unix(1709251199, 0).In(time.FixedZone(name, offset))
				out, err := layouts.Append(nil, v)
				if back, readErr := layouts.Parse(out); err != nil || readErr != nil || !back.Equal(v) {
					t.Errorf("%s, %v: wrote %s, %v; read %v, %v", text, v, out, err, back, readErr)
				}
			}
		}
	}
}
