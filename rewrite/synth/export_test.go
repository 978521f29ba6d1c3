package synth

import (
	"testing"

	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel"
)

// Attempts returns a migration for each ambition, the lowest first. Migrate would hide a faulty one behind the next.
func Attempts(t *testing.T, grammar *twolevel.Grammar, options Options) (migrations []*Migration) {
	t.Helper()
	m := migrator{Options: options, grammar: grammar, compiled: twolc.Open((*twolc.Handle)(grammar))}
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
