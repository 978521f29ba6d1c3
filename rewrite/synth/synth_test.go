package synth_test

import (
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite/synth" //nolint:staticcheck // the forwarder is what is tested
	"github.com/twol2rx/twol2rx/twolevel"
)

func TestTheOldImportPathStillMigrates(t *testing.T) {
	grammar, err := twolevel.Compile(t.Context(), source.New("g.twol", `Alphabet a b ; Rules "r" a:b <=> _ b ;`), twolevel.Options{})
	if err != nil {
		t.Fatal(err)
	}
	migration, err := synth.Migrate(t.Context(), grammar, synth.Options{Onto: "Words"}) //nolint:staticcheck // likewise
	if err != nil || migration.Rules[0].Form != synth.Replace || !strings.Contains(migration.Script, "regex Words .o.") {
		t.Errorf("got %+v, %v", migration, err)
	}
}
