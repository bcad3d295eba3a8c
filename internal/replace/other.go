//go:build !unix

package replace

import (
	"errors"
	"io/fs"
	"os"
)

func holdsDescriptors(string) bool { return false }

func openDescriptor(string) (*os.File, error) { return nil, errors.ErrUnsupported }

func takeIdentity(*os.File, string, fs.FileInfo) bool { return true }
