package replace

import (
	"strings"
	"syscall"
)

// copyAttributes copies a file's extended attributes, its access control list among them, as far
// as this process may read and set them.
func copyAttributes(to, from string) {
	// Linux allows no longer list, and no longer value.
	buffer := make([]byte, 64<<10)
	n, err := syscall.Listxattr(from, buffer)
	if err != nil || n == 0 {
		return
	}
	for name := range strings.SplitSeq(string(buffer[:n-1]), "\x00") {
		// These two vouch for the old content.
		if name == "security.ima" || name == "security.evm" {
			continue
		}
		if size, err := syscall.Getxattr(from, name, buffer); err == nil {
			_ = syscall.Setxattr(to, name, buffer[:size], 0)
		}
	}
}
