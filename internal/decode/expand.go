package decode

import (
	"bytes"
)

// expand applies the Expand option. The result is valid until the next call.
func (m *machine) expand(text []byte) []byte {
	if m.Expand == nil || !bytes.Contains(text, []byte("${")) {
		return text
	}
	out := m.expanded[:0]
	for {
		before, rest, found := bytes.Cut(text, []byte("${"))
		out = append(out, before...)
		if !found {
			m.expanded = out
			return out
		}
		value, known := "", false
		end := bytes.IndexAny(rest, "$}")
		if end >= 0 && rest[end] == '}' {
			value, known = m.Expand(string(rest[:end]))
		}
		if !known {
			value, end = "${", -1
		}
		out, text = append(out, value...), rest[end+1:]
		if int64(len(out)) > m.s.Limits.Value {
			m.s.FailTooLong()
			return nil
		}
	}
}
