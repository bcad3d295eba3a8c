package main

import (
	"regexp"
	"time"

	"github.com/xmlcomb/x"
)

// Date keeps its text, so that one odd spelling costs neither the date nor the feed.
type Date struct {
	Text string
	Time time.Time // zero if Text is in no known spelling
}

func (d Date) String() string {
	if d.Time.IsZero() {
		return d.Text
	}
	return d.Time.UTC().Format("2006-01-02 15:04 MST")
}

// Unlike time.Parse, x.Time gives EST and its kin their real offsets on every machine.
var spellings = x.Time(layouts()...)

func layouts() (all []string) {
	for _, day := range []string{"2 Jan 2006 ", "2006-01-02T", "2006-01-02 ", "2 January 2006 ", "2 Jan 06 ", "Jan 2, 2006 "} {
		for _, clock := range []string{"15:04:05", "15:04"} {
			for _, zone := range []string{" Z0700", "Z07:00", " MST", " Z07:00", "Z0700", ""} {
				all = append(all, day+clock+zone)
			}
		}
	}
	return append(all, time.DateOnly, "2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006")
}

// redundant is a leading weekday, however it is spelled, or a trailing comment such as "(UTC)".
var redundant = regexp.MustCompile(`^\pL+\.?, *|^(?i:mon|tue|wed|thu|fri|sat|sun)\pL* | \(.*\)$`)

func parseDate(text string) (Date, error) {
	// A fragment may be bare text. On an error the time is zero.
	parsed, _ := spellings.DecodeString(redundant.ReplaceAllString(text, ""), x.Fragment())
	return Date{text, parsed}, nil
}
