package beamio

import (
	"errors"
	"fmt"
	"math"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/fileio"
)

// Misfit is a record that is well-formed but does not fit the description, or a wrong root.
type Misfit struct {
	File string
	// Offset is where the mistake is, in bytes from the start of the file after any decompression.
	Offset int64
	// Path leads to the element or attribute. Only near the start of a file does it number the record.
	Path    string
	Message string
}

// String returns "file: byte offset: path: message".
func (m Misfit) String() string {
	return fmt.Sprintf("%s: byte %d: %s: %s", m.File, m.Offset, m.Path, m.Message)
}

// Option changes how [Read] cuts files.
type Option struct{ blockSize int64 }

// defaultBlockSize is large beside what is read twice at each end of a block.
const defaultBlockSize = 4 << 20

// BlockSize sets the bytes in a block, which is the least work that a runner can move to another
// worker. The default is 4 MiB.
func BlockSize(bytes int64) Option { return Option{bytes} }

// OnePiece has each file read by one worker, from start to end.
func OnePiece() Option { return Option{math.MaxInt64} }

// Read returns the records of the files that match a glob, in no order, and a collection of
// [Misfit]. A file that is compressed with gzip or bzip2, or that cannot be split, is read in one piece.
//
// The job fails if no file matches, if a file is not well-formed or cannot be read, or if a
// block turns out to start in the wrong place, which [OnePiece] avoids. Like Beam's own
// transforms, Read panics if the pipeline cannot be built, as when the description is faulty.
func Read(s beam.Scope, glob string, d Description, opts ...Option) (records, misfits beam.PCollection) {
	return read(s.Scope("beamio.Read"), glob, d, &readFn{Description: d.name}, opts)
}

// read takes the DoFn, so that a test can stand between it and the runner.
func read(s beam.Scope, glob string, d Description, doFn any, opts []Option) (records, misfits beam.PCollection) {
	f, err := formatNamed(d.name)
	if err == nil {
		err = errors.Join(f.fault(), checkCoder(f.recordType))
	}
	if err != nil {
		panic(err)
	}
	blockSize := int64(defaultBlockSize)
	for _, o := range opts {
		blockSize = o.blockSize
	}
	if blockSize <= 0 {
		panic(fmt.Errorf("beamio: a block cannot have %d bytes", blockSize))
	}
	matches := fileio.MatchFiles(s, glob, fileio.MatchEmptyDisallow())
	files := beam.ParDo(s, &cutFn{Description: d.name, BlockSize: blockSize}, matches)
	return beam.ParDo2(s, doFn, files, beam.TypeDefinition{Var: beam.TType, T: f.recordType})
}
