package scan

import (
	"strings"
	"testing"
)

func TestIndentEndIsSpaceEnd(t *testing.T) {
	blank := strings.Repeat("\r\n\t  ", 4)
	for _, after := range []string{"", "!", "<", "\x7f", "\u0080", "\u00a0", "é", "\uFFFD", "😀"} {
		for n := range len(blank) {
			w := windowOf([]byte(blank[:n] + after + strings.Repeat(" ", len(after))))
			if got := w.View().IndentEnd(w.pos) - w.pos; got != n {
				t.Errorf("%d blanks before %q: got %d", n, after, got)
			}
		}
	}
}
