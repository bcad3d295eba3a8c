package lexical

import (
	"sync/atomic"
	"time"
)

const (
	hour      = 60 * 60
	maxOffset = 14 * hour // XML Schema's limit, in seconds
)

// fixedZones caches a location for each whole minute of offset.
var fixedZones [2*maxOffset/60 + 1]atomic.Pointer[time.Location]

// IsSchemaOffset reports whether XML Schema can spell an offset of so many seconds.
func IsSchemaOffset(offset int) bool {
	return offset%60 == 0 && -maxOffset <= offset && offset <= maxOffset
}

// FixedZone returns a location without a name, or UTC for the offset zero.
func FixedZone(offset int) *time.Location {
	if offset == 0 {
		return time.UTC
	}
	if !IsSchemaOffset(offset) {
		return time.FixedZone("", offset)
	}
	slot := &fixedZones[(offset+maxOffset)/60]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, time.FixedZone("", offset))
	}
	return slot.Load()
}

// A zone is a location with the offset that it always has.
type zone struct {
	location *time.Location
	offset   int
}

// at returns the time at which the zone's clocks show what UTC's show at the given Unix time.
func (z zone) at(seconds, nanos int64) time.Time {
	if z == moscow && moscowAheadFrom <= seconds && seconds < moscowAheadUntil {
		z = moscowAhead
	}
	return time.Unix(seconds-int64(z.offset), nanos).In(z.location)
}

// splitZoneName returns the letters that start b, and the signed number that follows them.
// Either may be empty: "EST", "+03", "GMT+5:30".
func splitZoneName(b []byte) (letters, number []byte) {
	i := 0
	for i < len(b) && b[i]|0x20-'a' < 26 {
		i++
	}
	end := i
	signed := i+1 < len(b) && (b[i] == '+' || b[i] == '-') && isDigit(b[i+1])
	if signed && (i == 0 || isUniversal(b[:i]) || isWord(b[:i], "GMT")) {
		end = skipDigits(b, i+1)
		if end+1 < len(b) && b[end] == ':' && isDigit(b[end+1]) {
			end = skipDigits(b, end+1)
		}
	}
	return b[:i], b[i:end]
}

func isUniversal(name []byte) bool {
	return isWord(name, "UTC") || isWord(name, "UT") || isWord(name, "Z")
}

// lookupZone returns the zone that all of name means on every machine, if there is one.
func lookupZone(name []byte) (zone, bool) {
	if z, ok := standardZone(name); ok {
		return z, true
	}
	return findZone(commonZones[:], name)
}

// standardZone is lookupZone for what any reader knows: offsets, and the names of RFC 822.
func standardZone(name []byte) (zone, bool) {
	letters, number := splitZoneName(name)
	switch {
	case len(letters)+len(number) != len(name):
		return zone{}, false
	case len(number) > 0:
		return numericZone(number)
	case isUniversal(name):
		return zone{time.UTC, 0}, true
	}
	return findZone(rfc822Zones[:], name)
}

func findZone(zones []zone, name []byte) (zone, bool) {
	for _, z := range zones {
		if isWord(name, z.location.String()) {
			return z, true
		}
	}
	return zone{}, false
}

// numericZone reads a sign, one or two digits of hours, and optional minutes with or without a colon.
func numericZone(b []byte) (zone, bool) {
	negative, b := cutSign(b)
	minutes := 0
	if n := len(b); n > 2 {
		minutes, b = twoDigits(b[n-2], b[n-1]), b[:n-2]
		if b[n-3] == ':' {
			b = b[:n-3]
		}
	}
	hours, ok, _ := magnitude(b)
	if !ok || len(b) > 2 || hours > 23 || minutes < 0 || minutes > 59 {
		return zone{}, false
	}
	offset := int(hours)*hour + minutes*60
	if negative {
		offset = -offset
	}
	return zone{FixedZone(offset), offset}, true
}
