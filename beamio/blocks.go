package beamio

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/sdf"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/xmlcomb/x"
)

func init() {
	register.DoFn5x1[context.Context, *sdf.LockRTracker, cutFile, func(beam.T), func(Misfit), error](&readFn{})
	register.Emitter1[beam.T]()
	register.Emitter1[Misfit]()
}

// readFn is the splittable DoFn. Its restrictions count blocks, not bytes: a range must know its
// end to check the seam there, so a block is claimed whole before it is read.
type readFn struct{ Description string }

const (
	// blocksPerRestriction is for the splits that are made before the run.
	blocksPerRestriction = 16
	// mostForwardRestrictions bounds those of a file in which each must read all that is before it.
	mostForwardRestrictions = 16
)

func (fn *readFn) CreateInitialRestriction(file cutFile) offsetrange.Restriction {
	return offsetrange.Restriction{End: file.blocks()}
}

func (fn *readFn) SplitRestriction(file cutFile, blocks offsetrange.Restriction) []offsetrange.Restriction {
	count := (blocks.End - blocks.Start + blocksPerRestriction - 1) / blocksPerRestriction
	if file.ForwardOnly {
		count = min(count, mostForwardRestrictions)
	}
	return blocks.EvenSplits(count)
}

func (fn *readFn) RestrictionSize(file cutFile, blocks offsetrange.Restriction) float64 {
	return blocks.Size() * float64(min(file.BlockSize, file.Size))
}

func (fn *readFn) CreateTracker(blocks offsetrange.Restriction) *sdf.LockRTracker {
	return sdf.NewLockRTracker(offsetrange.NewTracker(blocks))
}

// ProcessElement keeps nothing from one call to the next, so a runner may retry it.
func (fn *readFn) ProcessElement(ctx context.Context, tracker *sdf.LockRTracker, file cutFile, emit func(beam.T), reject func(Misfit)) error {
	f, err := formatNamed(fn.Description)
	if err != nil {
		return err
	}
	src, err := open(ctx, file.Path)
	if err != nil {
		return err
	}
	defer src.close()
	anywhere := src.readerAt()
	for block := tracker.GetRestriction().(offsetrange.Restriction).Start; tracker.TryClaim(block); block++ {
		start, end := file.bounds(block)
		records := f.streamRange(anywhere, start, end)
		if file.blocks() == 1 {
			records = f.stream(src.reader)
		}
		if err := deliver(ctx, records, file.Path, emit, reject); err != nil {
			return explained(err, file.Path, start)
		}
	}
	return nil
}

// deliver sends each record and each misfit to its output, and returns any other error.
func deliver(ctx context.Context, records iter.Seq2[any, error], path string, emit func(beam.T), reject func(Misfit)) error {
	for record, err := range records {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err == nil {
			emit(record)
			continue
		}
		located, ok := errors.AsType[*x.Error](err)
		if !ok || !isMisfit(err) {
			return err
		}
		reject(Misfit{File: path, Offset: located.Offset, Path: located.Path, Message: located.Err.Error()})
	}
	return nil
}

// isMisfit reports whether a stream goes on after the error.
func isMisfit(err error) bool {
	return !errors.Is(err, x.ErrSplit) && (errors.Is(err, x.ErrValue) || errors.Is(err, x.ErrMissing) || errors.Is(err, x.ErrUnexpected))
}

// explained completes the error that ends the block at an offset.
func explained(err error, path string, start int64) error {
	const remedy = "give beamio.Read the option beamio.OnePiece()"
	if located, ok := errors.AsType[*x.Error](err); ok {
		located.File = path
	} else {
		err = fmt.Errorf("%s: %w", path, err)
	}
	switch {
	case errors.Is(err, x.ErrSplit):
		return fmt.Errorf("%w; %s", err, remedy)
	case start > 0 && errors.Is(err, x.ErrSyntax):
		// Only the block before a wrong seam can tell, and the one after it may fail first.
		return fmt.Errorf("%w; if the file is well-formed, it was split in the wrong place: %s", err, remedy)
	}
	return err
}
