package rewrite_test

import (
	"encoding/json"
	"math"
	"sync"
	"testing"

	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/rewrite"
)

// A score is how much a script asks of its reader, by a tool that shares no code with the project.
type score struct {
	Burden, Size, Longest float64
	Guesses               int
}

func scoreOf(t *testing.T, grammar string, migration *rewrite.Migration) (s score) {
	t.Helper()
	testenv.Peer(t, "python3")
	printed := testenv.Run(t, "", "python3", testenv.Shared(t, "tools", "score"), testenv.Shared(t, "grammars", grammar, "rules.twol"), saved(t, migration.Script))
	if err := json.Unmarshal([]byte(printed), &s); err != nil {
		t.Fatal(err)
	}
	return s
}

// A target bounds the scores of the real grammars.
type target struct{ mean, worst score }

var (
	forAllWords      = target{score{Burden: 0.7, Size: 1.8}, score{Burden: 1.5, Size: 3, Longest: 4, Guesses: math.MaxInt}}
	plainForALexicon = target{score{Burden: 0.15, Size: 1.2}, score{Burden: 0.4, Size: 1.8, Longest: 2}}
)

// A tally holds migrations to a target. The means count only once it has seen all the grammars.
type tally struct {
	sync.Mutex
	target
	count, burden, logSize float64
}

func newTally(t *testing.T, all int, want target) *tally {
	y := &tally{target: want}
	t.Cleanup(func() {
		burden, size := y.burden/y.count, math.Exp(y.logSize/y.count)
		if t.Logf("mean burden %.2f, size %.2f", burden, size); int(y.count) == all && (burden > want.mean.Burden || size > want.mean.Size) {
			t.Errorf("want at most %+v", want.mean)
		}
	})
	return y
}

func (y *tally) add(t *testing.T, grammar string, migration *rewrite.Migration) {
	t.Helper()
	s := scoreOf(t, grammar, migration)
	if t.Logf("%+v", s); s.Burden > y.worst.Burden || s.Size > y.worst.Size || s.Longest > y.worst.Longest || s.Guesses > y.worst.Guesses {
		t.Errorf("want at most %+v", y.worst)
	}
	y.Lock()
	defer y.Unlock()
	y.count, y.burden, y.logSize = y.count+1, y.burden+s.Burden, y.logSize+math.Log(s.Size)
}
