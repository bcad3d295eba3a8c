package beamio

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/fileio"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() { register.DoFn2x2[context.Context, fileio.FileMetadata, cutFile, error](&cutFn{}) }

// A cutFile is a file and its blocks. Every cut is at a multiple of the block size, whatever the
// runner decides, so a file that splits well once always does.
type cutFile struct {
	Path            string
	Size, BlockSize int64
	// ForwardOnly is set if a reader gets to an offset only by reading all that is before it.
	ForwardOnly bool
}

func (f cutFile) blocks() int64 { return max(f.Size-1, 0)/f.BlockSize + 1 }

// bounds returns the offsets of a block. The last has no end, so that nothing is lost if the
// file system has understated the size.
func (f cutFile) bounds(block int64) (start, end int64) {
	if block == f.blocks()-1 {
		return block * f.BlockSize, math.MaxInt64
	}
	return block * f.BlockSize, (block + 1) * f.BlockSize
}

// longestHead bounds what comes before the records of a file that is split, since each block reads it again.
const longestHead = 512 << 10

// cutFn decides whether a file is split.
type cutFn struct {
	Description string
	BlockSize   int64
}

func (fn *cutFn) ProcessElement(ctx context.Context, match fileio.FileMetadata) (cutFile, error) {
	file := cutFile{Path: match.Path, Size: match.Size, BlockSize: fn.BlockSize}
	f, err := formatNamed(fn.Description)
	if err != nil || file.blocks() == 1 {
		return file, err
	}
	src, err := open(ctx, file.Path)
	if err != nil {
		return file, err
	}
	defer src.close()
	head, err := io.ReadAll(io.LimitReader(src.reader, longestHead))
	if err != nil {
		return file, fmt.Errorf("%s: %w", file.Path, err)
	}
	file.ForwardOnly = src.isForwardOnly()
	// A range that does not start at 0 needs the head, and this one needs nothing else.
	// If the file itself is at fault, reading it in one piece says so once.
	for _, err := range f.streamRange(bytes.NewReader(head), 1, 2) {
		if err != nil {
			log.Infof(ctx, "%s is read in one piece, since its first %d bytes give this: %v", file.Path, len(head), err)
			file.BlockSize = file.Size
		}
	}
	return file, nil
}
