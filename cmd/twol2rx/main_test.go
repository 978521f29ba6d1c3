package main

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/twol2rx/twol2rx/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite the transcripts in the README and docs/ that differ")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"twol2rx": main}) }

func jobsFolder(t *testing.T) string { return filepath.Join(testenv.Root(t), "testdata", "jobs") }

// TestScripts runs testdata/*.txtar, each in a copy of the files in the repository's testdata/jobs.
func TestScripts(t *testing.T) {
	jobs, binaries := jobsFolder(t), filepath.Join(testenv.Root(t), "fst", "testdata", "binaries")
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { return os.CopyFS(env.WorkDir, os.DirFS(jobs)) },
		Condition: func(condition string) (bool, error) {
			if condition == "root" {
				return os.Geteuid() == 0, nil
			}
			return false, errors.New("unknown condition " + condition)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// binaries copies in the compiled transducers that package fst is tested on.
			"binaries": func(script *testscript.TestScript, _ bool, _ []string) {
				script.Check(os.CopyFS(script.MkAbs("."), os.DirFS(binaries)))
			},
			// exits STATUS PROGRAM ARG... is exec for one exact status.
			"exits": func(script *testscript.TestScript, _ bool, args []string) {
				if got := exitStatus(script.Exec(args[1], args[2:]...)); strconv.Itoa(got) != args[0] {
					script.Fatalf("the exit status is %d, want %s", got, args[0])
				}
			},
		},
	})
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func program(t *testing.T, args ...string) (*exec.Cmd, *strings.Builder) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix pipes and signals")
	}
	command, stderr := exec.CommandContext(t.Context(), "twol2rx", args...), new(strings.Builder)
	command.Dir, command.Stderr = jobsFolder(t), stderr
	return command, stderr
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestClosedPipeIsQuietAndKeepsTheVerdict(t *testing.T) {
	for line, want := range map[string]int{
		"apply spelling.twol fox+s": 0, "compile spelling.twol": 0, "migrate spelling.twol": 0, "--help": 0,
		"check spelling.twol draft.twol": 1, "lint --strict draft.twol": 1, "test spelling.twol plurals.tsv": 1,
		"explain spelling.twol fox+s": 0, "audit .": 0,
	} {
		command, stderr := program(t, strings.Fields(line)...)
		reading, writing, err := os.Pipe()
		if err = errors.Join(err, reading.Close()); err != nil {
			t.Fatal(err)
		}
		command.Stdout = writing
		if got := exitStatus(command.Run()); got != want || stderr.Len() > 0 || writing.Close() != nil {
			t.Errorf("%s: status %d, want %d; standard error: %s", line, got, want, stderr)
		}
	}
}

func TestApplyAnswersEachWordAsItComesAndStopsOnInterrupt(t *testing.T) {
	command, stderr := program(t, "apply", "spelling.twol")
	words, answers := must(command.StdinPipe())(t), bufio.NewReader(must(command.StdoutPipe())(t))
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"fox+s\tfoxes\n", "cat+s\tcats\n"} {
		must(io.WriteString(words, strings.Fields(want)[0]+"\n"))(t)
		if got := must(answers.ReadString('\n'))(t); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if got := exitStatus(command.Wait()); got != 3 || stderr.String() != "twol2rx: interrupted\n" {
		t.Errorf("status %d; standard error: %s", got, stderr)
	}
}

func TestInterruptedCheckIsUndecided(t *testing.T) {
	command, _ := program(t, "check", "spelling.twol", "-")
	var stdout strings.Builder
	command.Stdout = &stdout
	rules := must(command.StdinPipe())(t)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	// More than a pipe holds, so the write returns only once the program is reading.
	must(rules.Write(slices.Repeat([]byte("! a comment\n"), 1<<17)))(t)
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if got := exitStatus(command.Wait()); got != 3 || !strings.HasPrefix(stdout.String(), "undecided") {
		t.Errorf("status %d; standard output: %s", got, &stdout)
	}
}

func TestInterruptionKeepsTheOldOutput(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(interruptedError{})
	j := &job{options: options{output: filepath.Join(t.TempDir(), "rules.xfst")}}
	if err := os.WriteFile(j.output, []byte("proved"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := j.deliver(ctx, func(io.Writer) error { return nil })
	if kept := string(must(os.ReadFile(j.output))(t)); kept != "proved" || statusOfError(err) != undecided {
		t.Errorf("the file has %q, and the error is %v", kept, err)
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{
		"1GiB": 1 << 30, "512m": 512 << 20, "1.5 GB": 3 << 29, "4096": 4096, "10B": 10,
		"": 0, "GiB": 0, "0": 0, "-1G": 0, "1MG": 0, "nan": 0, "1e30T": 0,
	} {
		if got, err := parseSize(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestEveryFlagIsDocumented(t *testing.T) {
	page := string(must(os.ReadFile(filepath.Join(testenv.Root(t), "docs", "commands.md")))(t))
	for _, c := range commands() {
		for word := range strings.FieldsSeq(c.flagSet(new(options)).FlagUsages()) {
			if name, _, _ := strings.Cut(word, "["); strings.HasPrefix(name, "--") && !strings.Contains(page, "`"+name) {
				t.Errorf("docs/commands.md lacks %s of %s", name, c.name)
			}
		}
	}
}
