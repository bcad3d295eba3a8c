package replace

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writing(text string, succeeds bool) func(io.Writer) bool {
	return func(w io.Writer) bool {
		_, err := io.WriteString(w, text)
		return err == nil && succeeds
	}
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	if err != nil || string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
	if left, _ := filepath.Glob(filepath.Join(filepath.Dir(path), ".*.tmp")); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func staysALink(t *testing.T, path string) {
	t.Helper()
	if _, err := os.Readlink(path); err != nil {
		t.Error(err)
	}
}

func TestDanglingLinksCreateTheirTarget(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("real/deep", 0o777))
	must(t, os.Symlink("real/deep", "alias"))
	must(t, os.Symlink("../new.xml", "real/deep/second"))
	must(t, os.Symlink("alias/second", "first"))
	must(t, File("first", writing("new", true)))
	holds(t, "real/new.xml", "new")
	staysALink(t, "first")
	staysALink(t, "real/deep/second")

	must(t, File("alias/../up.xml", writing("up", true)))
	holds(t, "real/up.xml", "up")
}

func TestWhatCannotBeWrittenIsLeftAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Symlink("loop", "loop"))
	must(t, os.Symlink("missing/a.xml", "lost"))
	must(t, syscall.Mkfifo("pipe", 0o666))
	for _, path := range []string{"loop", "lost", "pipe", ".", "", "absent/"} {
		if err := File(path, writing("new", true)); err == nil {
			t.Errorf("%q is written", path)
		}
	}
	if err := File("lost", writing("new", true)); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	staysALink(t, "loop")
	staysALink(t, "lost")
}

func TestDescriptorIsWrittenTo(t *testing.T) {
	for _, unlinked := range []bool{false, true} {
		t.Chdir(t.TempDir())
		log, err := os.Create("log")
		must(t, err)
		if unlinked {
			must(t, os.Remove("log"))
		}
		descriptor := fmt.Sprint("/proc/self/fd/", log.Fd())
		must(t, os.Symlink(descriptor, "stdout"))
		writing("before ", true)(log)
		must(t, File("stdout", writing("failed ", false)))
		must(t, File("stdout", writing("document", true)))
		writing(" after", true)(log)
		holds(t, descriptor, "before document after")
		staysALink(t, "stdout")
		must(t, log.Close())
	}
}

func TestOverwriteGrowsAndShrinksTheSameFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a", []byte("medium"), 0o666))
	must(t, os.Link("a", "b"))
	for _, text := range []string{"a longer text", "short"} {
		content, err := os.Create("content")
		must(t, err)
		writing(text, true)(content)
		_, err = overwrite("a", content)
		must(t, errors.Join(err, content.Close()))
		holds(t, "b", text)
	}
}

func TestModeOwnerAndAttributesCarryOver(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a", []byte("old"), 0o600))
	if os.Getuid() == 0 {
		// A container may map no other user.
		_ = os.Chown("a", 1234, 5678)
	}
	must(t, os.Chmod("a", 0o775|fs.ModeSetgid))
	hasAttribute := syscall.Setxattr("a", "user.note", []byte("kept"), 0) == nil
	var before, after syscall.Stat_t
	must(t, syscall.Stat("a", &before))

	must(t, File("a", writing("new", true)))
	holds(t, "a", "new")
	must(t, syscall.Stat("a", &after))
	if after.Uid != before.Uid || after.Gid != before.Gid || after.Mode != before.Mode || after.Ino == before.Ino {
		t.Errorf("%+v is replaced by %+v", before, after)
	}
	if _, err := syscall.Getxattr("a", "user.note", nil); hasAttribute && err != nil {
		t.Errorf("the attribute is lost: %v", err)
	}
}
