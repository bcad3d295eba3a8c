//go:build unix

package replace

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// holdsDescriptors reports whether a directory, its links resolved, lists a process's open files.
func holdsDescriptors(dir string) bool {
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd"
}

// openDescriptor opens an entry of such a directory. One of this process's own is duplicated, so
// that it shares its offset with all else that the program and its shell write there.
func openDescriptor(path string) (*os.File, error) {
	self, _ := filepath.EvalSymlinks("/proc/self")
	isOwn := strings.HasPrefix(path, "/dev/fd/") || self != "" && strings.HasPrefix(path, self+"/")
	number, err := strconv.Atoi(filepath.Base(path))
	if err != nil || !isOwn {
		return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	// The lock keeps a child process from inheriting the duplicate before it is marked.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	duplicate, err := syscall.Dup(number)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	syscall.CloseOnExec(duplicate)
	return os.NewFile(uintptr(duplicate), path), nil
}

// takeIdentity gives f the owner, group and extended attributes of the file old at path. It
// reports whether f can then stand in for it.
func takeIdentity(f *os.File, path string, old fs.FileInfo) bool {
	was, ok := old.Sys().(*syscall.Stat_t)
	if !ok {
		return true
	}
	if !hasOwner(f, was) && f.Chown(int(was.Uid), int(was.Gid)) != nil {
		return false
	}
	copyAttributes(f.Name(), path)
	return true
}

func hasOwner(f *os.File, want *syscall.Stat_t) bool {
	info, err := f.Stat()
	if err != nil {
		return false
	}
	is, ok := info.Sys().(*syscall.Stat_t)
	return ok && is.Uid == want.Uid && is.Gid == want.Gid
}
