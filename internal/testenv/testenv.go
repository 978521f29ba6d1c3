// Package testenv finds what tests need outside the repository: the folder
// "shared" beside it, with real grammars, and the peers HFST and foma. Where one
// is absent, the test is skipped with the reason.
package testenv

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Grammars names the folders of shared/grammars, quickest for hfst-twolc first.
var Grammars = []string{"uzb", "udm", "nob", "kpv", "crh", "sma", "fao", "tur", "kaz", "tat", "fkv", "est", "sme", "kir", "smn", "tyv"}

// Lexicons names the Grammars that have a lexicon.lexc.
var Lexicons = []string{"uzb", "nob", "crh", "fao", "tur", "kaz", "tat", "fkv", "kir", "tyv"}

// Root returns the folder of go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above the working directory")
	return ""
}

// Shared returns the path of a file in the shared folder, or skips the test.
func Shared(t testing.TB, parts ...string) string {
	t.Helper()
	shared := filepath.Join(Root(t), "..", "shared")
	if _, err := os.Stat(shared); err != nil {
		t.Skipf("needs ../shared/%s beside the repository", strings.Join(parts, "/"))
	}
	return filepath.Join(shared, filepath.Join(parts...))
}

// Peer skips the test unless all the named programs are installed.
func Peer(t testing.TB, names ...string) {
	t.Helper()
	for _, name := range names {
		if _, err := exec.LookPath(name); err != nil {
			t.Skipf("needs %s, which is not installed", name)
		}
	}
}

// Run returns the standard output of a peer for the given input. The test is
// skipped if the peer is absent, and fails if the peer does.
func Run(t testing.TB, input, name string, args ...string) string {
	t.Helper()
	Peer(t, name)
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), name, args...)
	command.Stdin, command.Stderr = strings.NewReader(input), &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, &complaints)
	}
	return string(output)
}

// Reference returns the sorted outputs that a peer gives each word, "+?" for
// none. The kind is "twolc", "foma" or "hfst-xfst".
func Reference(t testing.TB, kind, file string, words []string, flags ...string) map[string][]string {
	t.Helper()
	script := Shared(t, "tools", "reference")
	if kind == "twolc" {
		Peer(t, "hfst-twolc", "hfst-compose-intersect")
	} else {
		Peer(t, kind)
	}
	return table(Run(t, strings.Join(words, "\n")+"\n", "python3", append([]string{script, kind, file}, flags...)...))
}

// Answers reads lines of word<TAB>output, in the form that Reference returns.
func Answers(t testing.TB, path string) map[string][]string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return table(string(data))
}

func table(text string) map[string][]string {
	outputs := map[string][]string{}
	for line := range strings.SplitSeq(text, "\n") {
		if word, output, ok := strings.Cut(line, "\t"); ok {
			outputs[word] = append(outputs[word], output)
		}
	}
	return outputs
}

// Lookup builds a script with foma or hfst-xfst, and gives words as text to flookup or hfst-lookup.
// It returns the sorted outputs of each word that has any.
func Lookup(t testing.TB, peer, script string, words []string) map[string][]string {
	t.Helper()
	folder := t.TempDir()
	text, built := filepath.Join(folder, "rules.xfst"), filepath.Join(folder, "rules.bin")
	if err := os.WriteFile(text, []byte(script+"save stack "+built+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	lookup := []string{"flookup", "-i", built}
	if peer == "foma" {
		Run(t, "", peer, "-q", "-f", text)
	} else {
		Run(t, "", peer, "-q", "-F", text)
		lookup = []string{"hfst-lookup", "-q", built}
	}
	outputs := map[string][]string{}
	for word, lines := range table(Run(t, strings.Join(words, "\n")+"\n", lookup[0], lookup[1:]...)) {
		for _, line := range lines {
			if output, _, _ := strings.Cut(line, "\t"); !strings.HasSuffix(output, "+?") {
				outputs[word] = append(outputs[word], output)
			}
		}
		if outputs[word] != nil {
			outputs[word] = slices.Compact(slices.Sorted(slices.Values(outputs[word])))
		}
	}
	return outputs
}
