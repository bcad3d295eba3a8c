package decode

import (
	"strings"

	"github.com/xmlcomb/x/internal/scan"
)

// Expanded returns text with the Expand option applied, as reading does.
func Expanded(text string, o *Options) string {
	if !strings.Contains(text, "${") {
		return text
	}
	m := newMachine(scan.NewString("", &o.Options), o)
	defer m.release()
	return string(m.expand([]byte(text)))
}
