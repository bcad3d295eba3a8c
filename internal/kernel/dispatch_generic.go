//go:build !amd64 || purego

package kernel

func classify(src, text, value, line []byte) bool { return classifyGo(src, text, value, line) }

func countChars(b []byte) int { return countCharsGo(b) }

func appendLong(dst []byte, s string, e *escaping) ([]byte, int) { return appendEscapedGo(dst, s, e) }
