package promises

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

// TestStoredFilesKeepTheirVerdicts reads what the release wrote for the grammars beside them. Each was proved equivalent then.
func TestStoredFilesKeepTheirVerdicts(t *testing.T) {
	grammars, _ := filepath.Glob("testdata/31f9bfb/*.twol")
	if len(grammars) == 0 {
		t.Fatal("no grammars")
	}
	for _, path := range grammars {
		t.Run(filepath.Base(path), func(t *testing.T) {
			ctx, stem := t.Context(), strings.TrimSuffix(path, ".twol")
			open := func(extension string) *source.File { return must(source.Read(stem+extension, ""))(t) }
			grammar := must(twolevel.Compile(ctx, open(".twol"), twolevel.Options{}))(t)
			for name, stored := range map[string]*fst.Relation{
				"script": must(rewrite.Compile(ctx, open(".xfst"), rewrite.Options{}))(t).Relation(),
				"whole":  must(fst.ReadATT(ctx, open(".att")))(t),
				"rules":  must(fst.ReadATT(ctx, open(".rules.att")))(t),
			} {
				if result := equiv.Check(ctx, grammar.Relation(), stored, equiv.Options{}); result.Verdict != equiv.Equivalent {
					t.Errorf("%s: %+v", name, result)
				}
			}
		})
	}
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
