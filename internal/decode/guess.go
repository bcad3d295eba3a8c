package decode

import (
	"bytes"

	"github.com/xmlcomb/x/internal/plan"
)

// Workers and ranges both cut the input where a record seems to start, judging by a name alone.
// Every record's tag looks so, but so may one in a comment, in CDATA or in another element.

// likelyName returns the local name of the start tag that text, which follows a '<', seems to begin.
// It is empty if there is none.
func likelyName(text []byte) []byte {
	n := bytes.IndexAny(text, " \t\r\n/>!?<")
	if n <= 0 {
		return nil
	}
	_, local := plan.SplitName(text[:n])
	return local
}

// namesRecord reports whether an item of the streamed list may have the local name.
func namesRecord(list *plan.Part, local []byte) bool {
	for _, c := range list.Claims {
		if len(local) > 0 && c.Name.FitsLocal(local) {
			return true
		}
	}
	return false
}

// lastRecord returns where the last thing that looks like a record's start tag is, or 0.
func lastRecord(list *plan.Part, text []byte) int {
	for end := len(text); ; {
		start := bytes.LastIndexByte(text[:end], '<')
		if start <= 0 {
			return 0
		}
		if namesRecord(list, likelyName(text[start+1:end])) {
			return start
		}
		end = start
	}
}
