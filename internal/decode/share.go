package decode

import "sync/atomic"

// share is the state of a machine that reads only part of a document: a worker's piece, or a range.
type share struct {
	// abandoned is set when a worker's records are no longer wanted.
	abandoned *atomic.Bool
}

// handScratch is the memory that cursors and trees reuse from run to run.
type handScratch struct{}

func (h *handScratch) recycled() handScratch { return *h }
