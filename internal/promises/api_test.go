package promises

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"

	"github.com/twol2rx/twol2rx/internal/testenv"
)

var record = flag.String("record", "", "store the API of the checkout in this folder as the released one")

// summaries has the export data of each released package, as the apidiff command stores it.
const summaries = "testdata/api"

func publicPackages(t *testing.T, folder string) (public []*types.Package) {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: folder}, "./...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("cannot load the packages:", err)
	}
	for _, p := range loaded {
		if p.Name != "main" && !strings.Contains(p.PkgPath, "/internal") {
			public = append(public, p.Types)
		}
	}
	return public
}

// released returns the stored API. Its positions are dropped, since they name the folders of whoever stored it.
func released(t *testing.T) (old []*types.Package) {
	t.Helper()
	if *record != "" {
		for _, p := range publicPackages(t, *record) {
			var data bytes.Buffer
			name := strings.ReplaceAll(strings.TrimPrefix(p.Path(), module), "/", ".")
			if err := errors.Join(gcexportdata.Write(&data, token.NewFileSet(), p), os.WriteFile(filepath.Join(summaries, name), data.Bytes(), 0o644)); err != nil {
				t.Fatal(err)
			}
		}
	}
	files, err := os.ReadDir(summaries)
	if err != nil || len(files) == 0 {
		t.Fatal("no API is stored:", err)
	}
	for _, file := range files {
		stored, err := os.ReadFile(filepath.Join(summaries, file.Name()))
		if err != nil {
			t.Fatal(err)
		}
		p, err := gcexportdata.Read(bytes.NewReader(stored), token.NewFileSet(), map[string]*types.Package{}, module+strings.ReplaceAll(file.Name(), ".", "/"))
		if err != nil {
			t.Fatal(err)
		}
		old = append(old, p)
	}
	return old
}

func TestTheReleasedAPIKeepsWorking(t *testing.T) {
	for _, change := range breaks(released(t), publicPackages(t, testenv.Root(t))) {
		t.Error(change)
	}
}

func TestBreaksAreSeenThroughAliases(t *testing.T) {
	build := func(path, text string, imported *types.Package) *types.Package {
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, "p.go", text, 0)
		if err != nil {
			t.Fatal(err)
		}
		p, err := (&types.Config{Importer: only{imported}}).Check(path, files, []*ast.File{file}, nil)
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	old := build("m/p", "package p; type T struct{ N int }; func F(T) {}", nil)
	for _, c := range []struct {
		moved, function string
		breaks          bool
	}{{"N, More int", "F(T)", false}, {"N string", "F(T)", true}, {"N int", "F(*T)", true}, {"N int", "G(T)", true}} {
		now := build("m/p", `package p; import "m/q"; type T = q.U; func `+c.function+" {}", build("m/q", "package q; type U struct{"+c.moved+"}", nil))
		if got := breaks([]*types.Package{old}, []*types.Package{now}); len(got) > 0 != c.breaks {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

type only struct{ *types.Package }

func (o only) Import(string) (*types.Package, error) { return o.Package, nil }

var (
	changedType = regexp.MustCompile(`: changed from (.*) to (.*)$`)
	typeName    = regexp.MustCompile(`(?:[\w./-]+\.)?[A-Z]\w*`)
)

// breaks returns the changes that apidiff calls incompatible. It says so of every type that has moved
// behind an alias, which no program can notice, so such a type is compared with its successor instead.
func breaks(old, now []*types.Package) (messages []string) {
	var pairs [][2]*types.Package
	successors := map[string]string{}
	for _, before := range old {
		at := slices.IndexFunc(now, func(p *types.Package) bool { return p.Path() == before.Path() })
		if at < 0 {
			messages = append(messages, before.Path()+": removed")
			continue
		}
		pairs = append(pairs, [2]*types.Package{before, now[at]})
		for _, name := range before.Scope().Names() {
			was, wasType := before.Scope().Lookup(name).(*types.TypeName)
			is, isType := now[at].Scope().Lookup(name).(*types.TypeName)
			if wasType && isType && was.Exported() && is.IsAlias() && !was.IsAlias() {
				successors[before.Path()+"."+name] = types.Unalias(is.Type()).String()
				pairs = append(pairs, [2]*types.Package{alone(was), alone(is)})
			}
		}
	}
	for _, pair := range pairs {
		canonical := func(text string) string {
			return typeName.ReplaceAllStringFunc(text, func(name string) string {
				if !strings.Contains(name, ".") {
					name = pair[0].Path() + "." + name
				}
				return cmp.Or(successors[name], name)
			})
		}
		for _, change := range apidiff.Changes(pair[0], pair[1]).Changes {
			if sides := changedType.FindStringSubmatch(change.Message); !change.Compatible && (sides == nil || canonical(sides[1]) != canonical(sides[2])) {
				messages = append(messages, pair[0].Path()+": "+change.Message)
			}
		}
	}
	return messages
}

// alone returns a package that defines one type, with the fields and methods of the given one.
func alone(original *types.TypeName) *types.Package {
	p := types.NewPackage(original.Pkg().Path(), original.Pkg().Name())
	name := types.NewTypeName(token.NoPos, p, original.Name(), nil)
	var methods []*types.Func
	if named, ok := types.Unalias(original.Type()).(*types.Named); ok {
		methods = slices.Collect(named.Methods())
	}
	types.NewNamed(name, original.Type().Underlying(), methods)
	p.Scope().Insert(name)
	return p
}
