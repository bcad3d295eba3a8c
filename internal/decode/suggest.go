package decode

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// suggestion says what an unknown name might have been.
func suggestion(claims []*plan.Claim, seen *plan.Seen, label func(*plan.Claim) string) string {
	for _, c := range claims {
		if detail := nearMiss(c, seen); detail != "" {
			return ", expected " + label(c) + detail
		}
	}
	for _, c := range claims {
		if isTypo(c.Name.Local, seen.Local) {
			return " (did you mean " + label(c) + "?)"
		}
	}
	if len(claims) == 0 {
		return ""
	}
	return ", expected " + shape.Choices(claims, label)
}

// nearMiss explains why a name that resembles a claim's is not taken, or returns "".
func nearMiss(c *plan.Claim, seen *plan.Seen) string {
	name := &c.Name
	switch {
	case name.Local == plan.Wildcard:
		return ""
	case name.Fits(seen):
		return " (its attributes do not fit the When)"
	case !name.Resembles(seen.Local, true):
		return ""
	case !name.FitsSpace(seen):
		return otherSpace(name, seen)
	case name.Untuned:
		return " (a tag must spell the name exactly)"
	case name.Resembles(seen.Local, false):
		return " (IgnoreCase would match it)"
	}
	return " (Style can respell the names)"
}

// otherSpace is nearMiss for a name that is in the wrong namespace.
func otherSpace(name *plan.Name, seen *plan.Seen) string {
	// An ordinary namespace stays whole, so that the remedy can be pasted.
	const longestSpace = 200
	found, space := "no namespace", seen.Space
	if len(space) > longestSpace {
		space = fault.Cut(space)
	}
	if space != "" {
		found = "the namespace " + strconv.Quote(space)
	}
	if name.Form == plan.Exact && name.Space != "" {
		found += ", not " + strconv.Quote(name.Space)
	}
	local := fault.Cut(seen.Local)
	if name.Local == string(seen.Local) {
		local = name.Local // whole, however long
	}
	switch {
	case space == "" && len(seen.Prefix) > 0:
		return fmt.Sprintf(" (its prefix is not declared; %q would match it)", fault.Cut(seen.Prefix)+":"+local)
	case name.Derived:
		return fmt.Sprintf(" (it is in %s; the tag %q would match it)", found, strings.TrimPrefix(space+" "+local, " "))
	case (name.Prefix != "" || name.AsDefault) && space != "" && name.FitsLocal(seen.Local):
		return fmt.Sprintf(" (it is in %s; Namespace(%q, %q) would match it)", found, name.Prefix, space)
	}
	return fmt.Sprintf(" (it is in %s; %q would match it)", found, "{"+space+"}"+local)
}

// isTypo reports whether one slip of the fingers turns a into b: a letter added, dropped,
// changed, or swapped with the next.
func isTypo(a string, b []byte) bool {
	const shortest = 3
	if min(len(a), len(b)) < shortest {
		return false
	}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a)+len(b) > 0 && len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
