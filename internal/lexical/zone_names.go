package lexical

import "time"

func namedZone(name string, hours float64) zone {
	offset := int(hours * hour)
	return zone{time.FixedZone(name, offset), offset}
}

// rfc822Zones are read and written. CST and PST also name zones in Asia, but not in the formats that use RFC 822's dates.
var rfc822Zones = [...]zone{
	namedZone("GMT", 0),
	namedZone("EST", -5), namedZone("EDT", -4),
	namedZone("CST", -6), namedZone("CDT", -5),
	namedZone("MST", -7), namedZone("MDT", -6),
	namedZone("PST", -8), namedZone("PDT", -7),
}

// commonZones are read, and not written, since few other readers know them. Names with several
// meanings are left out: AST, BST, GST, IST, SST and their like.
var commonZones = [...]zone{
	// Europe
	namedZone("CET", 1), namedZone("CEST", 2), namedZone("MET", 1), namedZone("MEST", 2), namedZone("MEZ", 1), namedZone("MESZ", 2),
	namedZone("WET", 0), namedZone("WEST", 1), namedZone("EET", 2), namedZone("EEST", 3), namedZone("TRT", 3), moscow,
	// Africa
	namedZone("WAT", 1), namedZone("CAT", 2), namedZone("SAST", 2), namedZone("EAT", 3),
	// Asia
	namedZone("PKT", 5), namedZone("NPT", 5.75), namedZone("ICT", 7), namedZone("WIB", 7), namedZone("WITA", 8), namedZone("WIT", 9),
	namedZone("HKT", 8), namedZone("SGT", 8), namedZone("MYT", 8), namedZone("PHT", 8), namedZone("JST", 9), namedZone("KST", 9),
	// Oceania
	namedZone("AWST", 8), namedZone("ACST", 9.5), namedZone("ACDT", 10.5), namedZone("AEST", 10), namedZone("AEDT", 11),
	namedZone("NZST", 12), namedZone("NZDT", 13),
	// The Americas
	namedZone("HST", -10), namedZone("HDT", -9), namedZone("AKST", -9), namedZone("AKDT", -8), namedZone("NST", -3.5), namedZone("NDT", -2.5),
	namedZone("BRT", -3), namedZone("BRST", -2), namedZone("ART", -3), namedZone("UYT", -3), namedZone("CLST", -3),
	namedZone("COT", -5), namedZone("PET", -5),
}

// MSK meant +04:00 between these two readings of Moscow's clocks.
var (
	moscow, moscowAhead = namedZone("MSK", 3), namedZone("MSK", 4)
	moscowAheadFrom     = dayNumber(2011, 3, 27)*secondsPerDay + 3*hour
	moscowAheadUntil    = dayNumber(2014, 10, 26)*secondsPerDay + 2*hour
)
