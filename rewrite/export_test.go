package rewrite

import (
	"testing"

	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel"
)

// Attempts returns a migration for each ambition, the lowest first. Migrate would hide a faulty one behind the next.
func Attempts(t *testing.T, grammar *twolevel.Grammar, options MigrateOptions) (migrations []*Migration) {
	t.Helper()
	m := migrator{MigrateOptions: options, grammar: grammar, compiled: grammar.Compiled(engine.Key{})}
	m.readLexicon(t.Context())
	for ambition := range plan.Polished + 1 {
		migration, err := m.attempt(t.Context(), ambition)
		if err != nil {
			t.Fatalf("at ambition %d: %v", ambition, err)
		}
		migrations = append(migrations, migration)
	}
	return migrations
}
