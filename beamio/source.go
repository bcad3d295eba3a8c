package beamio

import (
	"context"
	"fmt"
	"io"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// A source is an open file on one of Beam's file systems.
type source struct {
	system filesystem.Interface
	reader io.ReadCloser
	open   func() (io.ReadCloser, error)
}

func open(ctx context.Context, path string) (*source, error) {
	system, err := filesystem.New(ctx, path)
	if err != nil {
		return nil, err
	}
	s := &source{system: system, open: func() (io.ReadCloser, error) { return system.OpenRead(ctx, path) }}
	s.reader, err = s.open()
	if err != nil {
		_ = system.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// close has no error to report, since nothing was written.
func (s *source) close() {
	_ = s.reader.Close()
	_ = s.system.Close()
}

func (s *source) isForwardOnly() bool {
	switch s.reader.(type) {
	case io.ReaderAt, io.Seeker:
		return false
	}
	return true
}

func (s *source) readerAt() io.ReaderAt {
	if r, ok := s.reader.(io.ReaderAt); ok {
		return r
	}
	return &window{source: s}
}

// move takes the reader from one offset to another, or returns io.EOF if the file ends first.
func (s *source) move(from, to int64) error {
	if seeker, ok := s.reader.(io.Seeker); ok {
		_, err := seeker.Seek(to, io.SeekStart)
		return err
	}
	if to < from {
		fresh, err := s.open()
		if err != nil {
			return err
		}
		_ = s.reader.Close()
		s.reader, from = fresh, 0
	}
	_, err := io.CopyN(io.Discard, s.reader, to-from)
	return err
}
