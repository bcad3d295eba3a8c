// Package replace writes a file so that a failure leaves what was there.
package replace

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// File makes what write produces the content of path, if write reports success.
//
// A regular file is replaced in one step by a new one, which has its permissions, owner, group and
// extended attributes. Symbolic links are followed, also to a file that does not exist yet.
// A path that stands for an open descriptor, as /dev/stdout does, is written to and not replaced.
// So is a file whose owner or group this process cannot give to a new one; that happens only once
// the whole content is safe beside it.
func File(path string, write func(io.Writer) bool) error {
	target, isDescriptor, err := follow(path)
	if err != nil {
		return err
	}
	if isDescriptor {
		return toDescriptor(target, write)
	}
	old, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(target, nil, write)
	case err != nil:
		return err
	case !old.Mode().IsRegular():
		return &fs.PathError{Op: "replace", Path: path, Err: errors.New("not a regular file (Encode writes to a device or a pipe)")}
	}
	return replace(target, old, write)
}

// follow returns the end of the chain of symbolic links that starts at path. It need not exist.
// A descriptor's link is not followed: its text is only the name that the open file once had.
func follow(path string) (target string, isDescriptor bool, err error) {
	const mostLinks = 255
	target = path
	for range mostLinks {
		// The directory is resolved before anything is joined to it, since ".." after a link
		// leads out of the link's target.
		dir, name := filepath.Split(target)
		dir, err = filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", false, failedTo("create", path, err)
		}
		target = filepath.Join(dir, name)
		if holdsDescriptors(dir) {
			return target, true, nil
		}
		info, err := os.Lstat(target)
		if err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return target, false, nil
		}
		target, err = os.Readlink(target)
		if err != nil {
			return "", false, err
		}
		if !filepath.IsAbs(target) {
			target = dir + string(filepath.Separator) + target
		}
	}
	return "", false, &fs.PathError{Op: "replace", Path: path, Err: errors.New("too many levels of symbolic links")}
}

// failedTo words an error about a directory or a temporary file as one about the path that was asked for.
func failedTo(op, path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: op, Path: path, Err: err}
}

// toDescriptor writes to an open file, once there is all of the content.
func toDescriptor(path string, write func(io.Writer) bool) error {
	var content bytes.Buffer
	if !write(&content) {
		return nil
	}
	f, err := openDescriptor(path)
	if err != nil {
		return err
	}
	_, err = content.WriteTo(f)
	return errors.Join(err, f.Close())
}

// replace writes the regular file at path, which is old if there is one.
func replace(path string, old fs.FileInfo, write func(io.Writer) bool) error {
	perm := fs.FileMode(0o666)
	if old != nil {
		// No one else may open it until it has the old file's group.
		perm = 0o600
	}
	f, err := os.OpenFile(filepath.Join(filepath.Dir(path), "."+rand.Text()+".tmp"), os.O_RDWR|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return failedTo("create", path, err)
	}
	isWanted := false
	defer func() {
		// The first failure is the one to report.
		_ = f.Close()
		if !isWanted {
			_ = os.Remove(f.Name())
		}
	}()
	if !write(f) {
		return nil
	}
	if old != nil && !takeIdentity(f, path, old) {
		isWanted, err = overwrite(path, f)
		return err
	}
	if old != nil {
		// This comes last, as a change of owner clears the set-ID bits.
		err = f.Chmod(old.Mode())
	}
	err = errors.Join(err, f.Sync(), f.Close())
	if err == nil {
		err = os.Rename(f.Name(), path)
	}
	isWanted = err == nil
	return err
}

// overwrite copies content into the file at path. If that stops halfway, the copy is still wanted,
// and the error says where it is.
func overwrite(path string, content *os.File) (isWanted bool, err error) {
	if err := content.Sync(); err != nil {
		return false, err
	}
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return false, err
	}
	defer f.Close() //nolint:errcheck // Sync reports what Close could
	oldSize, oldErr := f.Seek(0, io.SeekEnd)
	size, newErr := content.Seek(0, io.SeekEnd)
	if err := errors.Join(oldErr, newErr); err != nil {
		return false, err
	}
	// The file grows first: a full disk is then met while the old content is still whole.
	if _, err := io.Copy(f, io.NewSectionReader(content, oldSize, max(size-oldSize, 0))); err != nil {
		return false, errors.Join(err, f.Truncate(oldSize))
	}
	_, err = io.Copy(io.NewOffsetWriter(f, 0), io.NewSectionReader(content, 0, min(size, oldSize)))
	if err == nil {
		err = errors.Join(f.Truncate(size), f.Sync())
	}
	if err != nil {
		return true, failedTo("copy "+content.Name()+" to", path, err)
	}
	return false, nil
}
