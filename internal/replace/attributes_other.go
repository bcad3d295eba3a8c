//go:build unix && !linux

package replace

// copyAttributes does nothing where package syscall has no extended attributes.
func copyAttributes(string, string) {}
