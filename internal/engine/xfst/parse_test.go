package xfst_test

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

// folder maps paths to texts.
type folder map[string]string

func (f folder) open(path string) (*source.File, error) {
	if text, ok := f[filepath.ToSlash(path)]; ok {
		return source.New(path, text), nil
	}
	return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
}

// wantReading checks an example, `input>output`, and the start of the script's only warning, if it has one.
func wantReading(t *testing.T, file *source.File, files folder, example, warning string) {
	t.Helper()
	script, err := xfst.Parse(file, xfst.Files{Open: files.open})
	if err != nil {
		t.Fatal(err)
	}
	b := budget.New(t.Context())
	r, warnings, err := xfst.Compile(b, script)
	if err != nil {
		t.Fatal(err)
	}
	input, want, _ := strings.Cut(example, ">")
	if got, _ := r.Runner(b).Apply(b, input); !slices.Equal(got, strings.Fields(want)) {
		t.Errorf("%s: %s gives %q, want %q", file.Text(), input, got, want)
	}
	if said := source.Errors(warnings).Error(); len(warnings) != min(len(warning), 1) || !strings.HasPrefix(filepath.ToSlash(said), warning) {
		t.Errorf("%s: want the warning %q, got %q", file.Text(), warning, said)
	}
}

const twoRules = "define R a -> e ;\ndefine V t -> d ;\n"

var readings = []struct{ text, example, warning string }{
	{`regex a -> b || ".#." _ ;`, "aa>ba", ""},
	{`regex a -> b || _ %.%#%. ;`, "aa>ab", ""},
	{"define E \".#.\" | c ;\nregex a -> b || E _ ;", "aaca>bacb", ""},
	{"define F(X) a -> b || X _ ;\nregex F(\".#.\") ;", "aa>ba", ""},
	{`regex a => ".#." _ ;`, "ab>ab", ""},
	{`regex a -> b || {.#.} _ ;`, "a.#.a>a.#.b", ""},
	{`regex ".#.":x a ;`, ".#.a>xa", ""},
	{"define E \".#.\" ;\nregex E:x a ;", ".#.a>xa", ""},

	{twoRules + "regex R o V ;", "kata>", "s:3:9: warning: this o beside a rule"},
	{twoRules + "define Both R .o. V ;\nregex {kata} O Both ;", "kata>", "s:4:14: warning: this O beside a rule"},
	{"regex [a => b _] o [t -> d] ;", "t>", "s:1:18: warning: this o beside a rule"},
	{twoRules + "regex R %o V ;", "aot>eod", ""},
	{"define C k | t ;\nregex C o C ;", "kot>kot", ""},

	{"regex a:b::-1.5+ ;", "aa>bb", "s:1:10: warning: hfst-xfst keeps this weight"},
	{"regex a^> 1 ;", "aa>aa", "s:1:8: warning: foma misreads a count"},
}

func TestScriptsMeanWhatTheyMeanToThePeers(t *testing.T) {
	for _, c := range readings {
		wantReading(t, source.New("s", c.text), nil, c.example, c.warning)
	}
}

func TestSourceLooksFromTheWorkingFolderAndThenFromTheScript(t *testing.T) {
	const x, y = "regex a:x ;", "regex a:y ;"
	for _, c := range []struct {
		name, text string
		files      folder
		warning    string
	}{
		{"src/s", "source src/v", folder{"src/v": x}, ""},
		{"src/s", "source v", folder{"src/v": x}, ""},
		{"src/s", "source v", folder{"v": x, "src/v": x}, ""},
		{"src/s", "source v", folder{"v": x, "src/v": y}, "src/s:1:1: warning: this could mean v or src/v"},
		{"s", "source src/v", folder{"src/v": "source s", "s": y, "src/s": x}, ""},
		{"HEAD:src/s", "source src/v", folder{"HEAD:./src/v": x, "src/v": y}, ""},
		{"HEAD:src/s", "source a/v", folder{"HEAD:./a/v": "source ../../w", "HEAD:../w": x}, ""},
		{"main@{10:30}:src/s", "source src/v", folder{"main@{10:30}:./src/v": x}, ""},
	} {
		wantReading(t, source.New(c.name, c.text), c.files, "a>x", c.warning)
	}
}

// Any text gives a script, or errors with places. The script may source itself.
func FuzzParse(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text)
	}
	f.Add("source v\nsource src/s\ndefine F(X, Y) X^{1,2} Y ;\npush F\nregex { a @> b ... c // _ } ; ! end")
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Skip("decoding never gives this text")
		}
		_, err := xfst.Parse(source.New("src/s", text), xfst.Files{Open: folder{"src/s": text, "v": text}.open})
		var faults source.Errors
		if err != nil && (!errors.As(err, &faults) || faults[0].Line < 1) {
			t.Errorf("an error without a place: %v", err)
		}
	})
}
