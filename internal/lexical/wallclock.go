package lexical

import (
	"fmt"
	"time"
)

// AtWallClock returns the first time at which the clocks of a zone show what those of UTC show at
// wall. If they skip it, the result is as long after the jump as wall is after its start.
// Package time leaves both cases open.
func AtWallClock(wall time.Time, in *time.Location) (t time.Time, exists bool) {
	if in == time.UTC {
		return wall, true
	}
	// No offset reaches a day, so these are the offsets on either side of any change nearby.
	_, before := wall.Add(-24 * time.Hour).In(in).Zone()
	_, after := wall.Add(24 * time.Hour).In(in).Zone()
	for _, offset := range [...]int{before, after} {
		t = wall.Add(-time.Duration(offset) * time.Second).In(in)
		if _, actual := t.Zone(); actual == offset {
			return t, true
		}
	}
	return wall.Add(-time.Duration(before) * time.Second).In(in), false
}

// existingTime is AtWallClock for a parser.
func existingTime(wall time.Time, in *time.Location) (time.Time, error) {
	t, exists := AtWallClock(wall, in)
	if !exists {
		return time.Time{}, fmt.Errorf("names a time that the clocks of %s skip", in)
	}
	return t, nil
}

// startOfDay is existingTime for a date, which exists even if its midnight does not.
func startOfDay(midnight time.Time, in *time.Location) (time.Time, error) {
	t, exists := AtWallClock(midnight, in)
	if !exists && t.Day() != midnight.Day() {
		return time.Time{}, fmt.Errorf("names a day that the calendar of %s skips", in)
	}
	return t, nil
}

// isRepeat reports whether the clocks of t's zone have shown t's time before.
func isRepeat(t time.Time) bool {
	_, offset := t.Zone()
	first, _ := AtWallClock(t.UTC().Add(time.Duration(offset)*time.Second), t.Location())
	return first.Before(t)
}
