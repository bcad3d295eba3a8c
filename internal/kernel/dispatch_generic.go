//go:build !(amd64 || arm64) || purego

package kernel

func classify(src, text, value, line []byte) bool { return classifyGo(src, text, value, line) }

func unescape(dst, buf, marks []byte, i int) (written, end int) {
	return unescapeGo(dst, buf, marks, i)
}

func countChars(b []byte) int { return countCharsGo(b) }

func appendLong(dst []byte, s string, e *escaping) ([]byte, int) { return appendEscapedGo(dst, s, e) }
