package beamio

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
)

// The schemes "forward" and "seeking" are local files whose readers lack ReadAt, and the first also Seek.
func init() {
	for _, scheme := range []string{"forward://", "seeking://"} {
		filesystem.Register(strings.TrimSuffix(scheme, "://"), func(ctx context.Context) filesystem.Interface {
			return streams{local.New(ctx), scheme}
		})
	}
}

var (
	// opened and bytesRead count what those schemes have done.
	opened, bytesRead atomic.Int64
	// breakAt, if it is not 0, is the offset at which the next reader to get there fails.
	breakAt   atomic.Int64
	errBroken = errors.New("the connection broke")
)

type streams struct {
	filesystem.Interface
	scheme string
}

func (s streams) List(ctx context.Context, glob string) ([]string, error) {
	paths, err := s.Interface.List(ctx, strings.TrimPrefix(glob, s.scheme))
	for i := range paths {
		paths[i] = s.scheme + paths[i]
	}
	return paths, err
}

func (s streams) Size(ctx context.Context, path string) (int64, error) {
	return s.Interface.Size(ctx, strings.TrimPrefix(path, s.scheme))
}

func (s streams) OpenRead(_ context.Context, path string) (io.ReadCloser, error) {
	file, err := os.Open(strings.TrimPrefix(path, s.scheme))
	opened.Add(1)
	if s.scheme == "seeking://" {
		return seekingReader{forwardReader{file}}, err
	}
	return forwardReader{file}, err
}

type forwardReader struct{ file *os.File }

func (r forwardReader) Close() error { return r.file.Close() }

func (r forwardReader) Read(p []byte) (int, error) {
	at, _ := r.file.Seek(0, io.SeekCurrent)
	if limit := breakAt.Load(); limit > 0 && at >= limit && breakAt.CompareAndSwap(limit, 0) {
		return 0, errBroken
	}
	n, err := r.file.Read(p[:min(len(p), 10_000)])
	bytesRead.Add(int64(n))
	return n, err
}

type seekingReader struct{ forwardReader }

func (r seekingReader) Seek(offset int64, whence int) (int64, error) {
	return r.file.Seek(offset, whence)
}

// saved writes a file, in a directory of its own, and resets the counts.
func saved(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "dump.xml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	opened.Store(0)
	bytesRead.Store(0)
	return path
}
