package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/internal/testenv"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	// A step is a command, which a backslash continues, and the lines up to the next one.
	step  = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?:[^$\n].*|\$[^ \n].*|\$)?\n)*)`)
	peers = regexp.MustCompile(`(?:^|[|;&] *)(git|foma|flookup|dot|hfst-[a-z0-9-]+)\b`)
)

// TestTranscripts runs the console blocks of the README and docs/, each page in one
// shell session in a copy of testdata/. Standard error counts as output, and a
// line "..." stands for any lines. Of the go commands, only `go run` is run.
func TestTranscripts(t *testing.T) {
	testenv.Peer(t, "sh")
	root := testenv.Root(t)
	pages := append(must(filepath.Glob(filepath.Join(root, "docs", "*.md")))(t), must(filepath.Glob(filepath.Join(root, "README.md")))(t)...)
	for _, path := range pages {
		page := string(must(os.ReadFile(path))(t))
		if !consoleBlock.MatchString(page) {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			s := newShell(t)
			replayed := consoleBlock.ReplaceAllStringFunc(page, func(block string) string {
				return "```console\n" + step.ReplaceAllStringFunc(consoleBlock.FindStringSubmatch(block)[1], s.replay) + "```"
			})
			if *update && replayed != page {
				if err := os.WriteFile(path, []byte(replayed), 0o644); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

// A shell runs commands one by one, and keeps the folder and the exit status between them.
type shell struct {
	*testing.T
	home, folder string
	status       int
}

func newShell(t *testing.T) *shell {
	s := &shell{T: t, home: t.TempDir()}
	s.folder = filepath.Join(s.home, "twol2rx")
	if err := os.CopyFS(filepath.Join(s.folder, "testdata"), os.DirFS(filepath.Join(testenv.Root(t), "testdata"))); err != nil {
		t.Fatal(err)
	}
	return s
}

// replay returns a step with the output that it really has.
func (s *shell) replay(text string) string {
	parts := step.FindStringSubmatch(text)
	command, want := strings.ReplaceAll(parts[1], "go run ./cmd/twol2rx", "twol2rx"), parts[2]
	if strings.HasPrefix(command, "go ") || strings.HasPrefix(command, "git clone ") {
		return text
	}
	for _, peer := range peers.FindAllStringSubmatch(command, -1) {
		testenv.Peer(s, peer[1])
	}
	if strings.Contains(command, "../shared") {
		s.linkShared()
	}
	got := s.run(command)
	pattern := strings.ReplaceAll(regexp.QuoteMeta("\n"+want), "\n"+regexp.QuoteMeta("...")+"\n", `\n(?s:.*\n)?`)
	if regexp.MustCompile(`\A` + pattern + `\z`).MatchString("\n" + got) {
		return text
	}
	if !*update {
		s.Errorf("$ %s\n%s\nbut the page has\n%s\n(go test ./cmd/twol2rx -run Transcripts -update rewrites it)", command, got, want)
	}
	return "$ " + parts[1] + "\n" + got
}

func (s *shell) linkShared() {
	if err := os.Symlink(testenv.Shared(s), filepath.Join(s.home, "shared")); err != nil && !os.IsExist(err) {
		s.Fatal(err)
	}
}

func (s *shell) run(command string) string {
	sh := exec.CommandContext(s.Context(), "sh", "-c", fmt.Sprintf("trap 'pwd > \"$HOME/folder\"' EXIT; (exit %d); %s", s.status, command))
	sh.Dir = s.folder
	sh.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + s.home, "LC_ALL=C.UTF-8", "GOCOVERDIR=" + os.Getenv("GOCOVERDIR"), "GIT_CONFIG_NOSYSTEM=1"}
	for _, role := range []string{"AUTHOR", "COMMITTER"} {
		sh.Env = append(sh.Env, "GIT_"+role+"_NAME=Reader", "GIT_"+role+"_EMAIL=reader@example.org")
	}
	output, err := sh.CombinedOutput()
	s.status = exitStatus(err)
	s.folder = strings.TrimSuffix(string(must(os.ReadFile(filepath.Join(s.home, "folder")))(s.T)), "\n")
	if len(output) > 0 && output[len(output)-1] != '\n' {
		output = append(output, '\n')
	}
	return string(output)
}
