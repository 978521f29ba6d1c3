package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/twol2rx/twol2rx/internal/testenv"
)

// Each case says in its comments what is right, and why.
func TestSharedCommands(t *testing.T) {
	testenv.Peer(t, "sh", "python3", "git")
	cases := testenv.Shared(t, "commands")
	for _, entry := range must(os.ReadDir(cases))(t) {
		t.Run(entry.Name(), func(t *testing.T) {
			if !entry.IsDir() {
				t.Skip("no case")
			}
			folder := t.TempDir()
			if err := os.CopyFS(folder, os.DirFS(filepath.Join(cases, entry.Name()))); err != nil {
				t.Fatal(err)
			}
			run := exec.CommandContext(t.Context(), filepath.Join(folder, "run"))
			run.Env = append(os.Environ(), "TWOL2RX="+must(exec.LookPath("twol2rx"))(t))
			if output, err := run.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}
