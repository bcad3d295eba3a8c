// Package replace replaces a file in one step.
package replace

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// File gives write a temporary file, and renames that to path if write reports success.
// A symbolic link is followed, and an existing file's permissions carry over.
func File(path string, write func(io.Writer) bool) (err error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	perm := fs.FileMode(0o666)
	old, statErr := os.Stat(path)
	if statErr == nil {
		if perm = old.Mode().Perm(); !old.Mode().IsRegular() {
			return &fs.PathError{Op: "replace", Path: path, Err: errors.New("not a regular file")}
		}
	}
	f, err := os.OpenFile(filepath.Join(filepath.Dir(path), "."+rand.Text()+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return &fs.PathError{Op: "create", Path: path, Err: errors.Unwrap(err)}
	}
	renamed := false
	defer func() {
		if !renamed {
			// The first failure is the one to report.
			_, _ = f.Close(), os.Remove(f.Name())
		}
	}()
	if !write(f) {
		return nil
	}
	if statErr == nil {
		// The umask applied when the file was created.
		err = f.Chmod(perm)
	}
	if err = errors.Join(err, f.Sync(), f.Close()); err == nil {
		err = os.Rename(f.Name(), path)
	}
	renamed = err == nil
	return err
}
