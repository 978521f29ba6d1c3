//go:build unix

package outfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/twol2rx/twol2rx/cmd/twol2rx/internal/outfile"
)

func writing(text string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	}
}

func wantFolder(t *testing.T, path, text string, entries int) {
	t.Helper()
	data, err := os.ReadFile(path)
	all, _ := os.ReadDir(filepath.Dir(path))
	if err != nil || string(data) != text || len(all) != entries {
		t.Errorf("got %q, %v and the files %v; want %q and %d files", data, err, all, text, entries)
	}
}

func TestReplacesWholeOrNotAtAllAndKeepsTheMode(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "out"), errors.New("stopped")
	if err := errors.Join(outfile.Write(path, writing("old", nil)), os.Chmod(path, 0o662)); err != nil {
		t.Fatal(err)
	}
	if err := outfile.Write(path, writing("half", failure)); !errors.Is(err, failure) {
		t.Errorf("got %v, want the failure", err)
	}
	wantFolder(t, path, "old", 1)
	if err := outfile.Write(path, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	wantFolder(t, path, "new", 1)
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o662 {
		t.Errorf("got %v, %v; want the mode kept", info, err)
	}
}

func TestFollowsLinks(t *testing.T) {
	folder := t.TempDir()
	link, loop := filepath.Join(folder, "link"), filepath.Join(t.TempDir(), "loop")
	if err := errors.Join(os.Symlink("target", link), os.Symlink("loop", loop)); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"while it dangles", "once it does not"} {
		if err := outfile.Write(link, writing(text, nil)); err != nil {
			t.Fatal(err)
		}
		wantFolder(t, filepath.Join(folder, "target"), text, 2)
	}
	if outfile.Write(loop, writing("", nil)) == nil {
		t.Error("a link to itself was written")
	}
}
