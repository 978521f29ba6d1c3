package rewrite_test

import (
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

func open(t testing.TB, path string) *source.File {
	t.Helper()
	file, err := source.Read(path, "")
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func compile(t testing.TB, file *source.File, resolve bool) *twolevel.Grammar {
	t.Helper()
	grammar, err := twolevel.Compile(t.Context(), file, twolevel.Options{Resolve: resolve})
	if err != nil {
		t.Fatal(err)
	}
	return grammar
}

// migrate returns a migration that has been proved.
func migrate(t testing.TB, grammar *twolevel.Grammar, options rewrite.MigrateOptions) *rewrite.Migration {
	t.Helper()
	migration, err := rewrite.Migrate(t.Context(), grammar, options)
	if err != nil {
		t.Fatal(err)
	}
	if migration.Proof.Verdict != equiv.Equivalent {
		t.Fatalf("%+v\n%s", migration.Proof, migration.Script)
	}
	return migration
}

func read(t testing.TB, text string) *rewrite.Script {
	t.Helper()
	script, err := rewrite.Compile(t.Context(), source.New("rules.xfst", text), rewrite.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return script
}

// answers returns the outputs of each word as the reference tool prints them.
func answers(t testing.TB, relation *fst.Relation, words []string) map[string][]string {
	t.Helper()
	table := map[string][]string{}
	for _, word := range words {
		switch outputs, err := relation.Apply(t.Context(), word); {
		case err != nil:
			t.Fatal(err)
		case outputs.Cut:
			table[word] = []string{"+MANY"}
		case len(outputs.Words) == 0:
			table[word] = []string{"+?"}
		default:
			table[word] = outputs.Words
		}
	}
	return table
}
