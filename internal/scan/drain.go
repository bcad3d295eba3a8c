package scan

import (
	"errors"
	"io"

	"github.com/xmlcomb/x/internal/charset"
)

// drain drops the rest of the input, and reports whether its reader then ends in order. A
// decompressor may yet find that what it has delivered does not match a checksum.
func (in *input) drain() bool {
	err := in.source.stop
	if err == nil {
		_, err = io.Copy(io.Discard, in.source.reader)
	}
	_, badCharacter := errors.AsType[*characterError](err)
	_, badBytes := errors.AsType[*charset.BadBytes](err)
	if err == nil || err == io.EOF || badCharacter || badBytes { //nolint:errorlint // only io.EOF itself is an orderly end
		return true
	}
	in.source.stop = err
	in.failStarved()
	return false
}
