package rewrite_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

// A fuse is a context that ends when it has been asked so many times, or never for 0.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	length int64
	asked  atomic.Int64
}

func newFuse(t *testing.T, length int64) *fuse {
	ctx, cancel := context.WithCancel(t.Context())
	return &fuse{Context: ctx, cancel: cancel, length: length}
}

func (f *fuse) Err() error {
	if f.asked.Add(1) == f.length {
		f.cancel()
	}
	return f.Context.Err()
}

const voicingTables = `ALPHABET a i s z + NULL 0 ANY @ BOUNDARY # SUBSET V a i
RULE "defaults" 1 6
    a i s z + @
    a i s z 0 @
 1: 1 1 1 1 1 1
RULE "voicing" 3 5
    V + s s @
    V 0 z @ @
 1: 2 1 0 1 1
 2: 2 3 0 1 1
 3: 2 1 1 0 1
END`

// raisingTables have the contexts a b _ c and c c _, and do not look back.
const raisingTables = `ALPHABET a b c x y NULL 0 ANY @
RULE "raising" 7 5
    a b c x x
    a b c x y
 1: 2 1 6 1 0
 2: 1 3 1 1 0
 3: 1 1 1 4 5
 4: 1 1 0 1 0
 5. 0 0 1 0 0
 6: 1 1 7 1 0
 7: 1 1 1 0 1
END`

// A workshop has what several jobs share, with all that each of them leaves in its caches.
type workshop struct {
	grammar, draft *twolevel.Grammar
	script         *fst.Relation
	// knowing and ignorant differ only in how they split a typed word.
	knowing, ignorant *fst.Relation
	tables            *twolevel.Tables
	lexicon           *corpus.Lexicon
}

func newWorkshop(t *testing.T) workshop {
	file := func(name string) *source.File {
		return open(t, filepath.Join(testenv.Root(t), "testdata", "jobs", name))
	}
	script, scriptErr := rewrite.Compile(t.Context(), file("spelling.xfst"), rewrite.Options{})
	tables, tablesErr := twolevel.CompileTables(t.Context(), source.New("voicing.rul", voicingTables))
	lexicon, lexiconErr := corpus.ReadLexicon(t.Context(), file("words.lexc"), nil)
	if err := errors.Join(scriptErr, tablesErr, lexiconErr); err != nil {
		t.Fatal(err)
	}
	return workshop{
		grammar: compile(t, file("spelling.twol"), false), draft: compile(t, file("draft.twol"), false), script: script.Relation(), tables: tables, lexicon: lexicon,
		knowing: read(t, "regex [? | tsh]* .o. a -> b || c t ?^3 _ ;").Relation(), ignorant: read(t, "regex a -> b || c t ?^3 _ ;").Relation(),
	}
}

// An ending is what a job has said. It is open if the job has said that it was cut short.
type ending struct {
	answer string
	open   bool
}

func verdict(result equiv.Result) (ending, error) {
	return ending{string(result.Verdict), result.Verdict == equiv.Undecided}, nil
}

// migrated checks the script of a migration afresh, whatever that says of itself.
func migrated(t *testing.T, reference *fst.Relation, options rewrite.MigrateOptions) func(*rewrite.Migration, error) (ending, error) {
	return func(m *rewrite.Migration, err error) (ending, error) {
		if err != nil {
			return ending{}, err
		}
		scope := equiv.Options{Lexicon: options.Lexicon}
		if options.Plain {
			scope.Domain = equiv.Left
		}
		if result := equiv.Check(t.Context(), reference, read(t, m.Script).Relation(), scope); result.Verdict != equiv.Equivalent || m.Proof.Verdict == equiv.Different {
			t.Errorf("said to be %s, and found to be %s:\n%s", m.Proof.Verdict, result.Verdict, m.Script)
		}
		return ending{fmt.Sprint(m.Script, len(m.Gained)), m.Proof.Verdict == equiv.Undecided || m.Shortfall != ""}, nil
	}
}

type endingJob func(context.Context, *testing.T, workshop) (ending, error)

func migrating(lexicon, plain bool) endingJob {
	return func(ctx context.Context, t *testing.T, w workshop) (ending, error) {
		options := rewrite.MigrateOptions{Plain: plain}
		if lexicon {
			options.Lexicon = w.lexicon
		}
		return migrated(t, w.draft.Relation(), options)(rewrite.Migrate(ctx, w.draft, options))
	}
}

var endingJobs = map[string]endingJob{
	"check": func(ctx context.Context, _ *testing.T, w workshop) (ending, error) {
		return verdict(equiv.Check(ctx, w.grammar.Relation(), w.script, equiv.Options{}))
	},
	"check with a lexicon": func(ctx context.Context, _ *testing.T, w workshop) (ending, error) {
		return verdict(equiv.Check(ctx, w.grammar.Relation(), w.script, equiv.Options{Lexicon: w.lexicon}))
	},
	"check of typed words": func(ctx context.Context, _ *testing.T, w workshop) (ending, error) {
		return verdict(equiv.Check(ctx, w.knowing, w.ignorant, equiv.Options{}))
	},
	"impact": func(ctx context.Context, _ *testing.T, w workshop) (ending, error) {
		impact, err := equiv.Measure(ctx, w.script, w.draft.Relation(), equiv.ImpactOptions{Lexicon: w.lexicon})
		return ending{fmt.Sprint(impact.Verdict, len(impact.Causes)), impact.Verdict == equiv.Undecided}, err
	},
	"impact on endless words": func(ctx context.Context, t *testing.T, _ workshop) (ending, error) {
		lexicon, err := corpus.ReadLexicon(t.Context(), source.New("loop.lexc", "LEXICON Root\nb Root ;\nd Root ;\n# ;\n"), nil)
		if err != nil {
			t.Fatal(err)
		}
		impact, err := equiv.Measure(ctx, read(t, "regex ?* ;").Relation(), read(t, "regex b -> p || _ .#. ;").Relation(), equiv.ImpactOptions{Lexicon: lexicon})
		return ending{fmt.Sprint(impact.Verdict, impact.Sum(), impact.MaxLength), impact.Verdict == equiv.Undecided}, err
	},
	"lint": func(ctx context.Context, _ *testing.T, w workshop) (ending, error) {
		findings, err := w.draft.Lint(ctx, twolevel.LintOptions{Lexicon: w.lexicon})
		return ending{answer: fmt.Sprint(len(findings))}, err
	},
	"migrate":                  migrating(false, false),
	"migrate plainly":          migrating(false, true),
	"migrate with a lexicon":   migrating(true, false),
	"migrate plainly with one": migrating(true, true),
	"migrate a long centre": func(ctx context.Context, t *testing.T, _ workshop) (ending, error) {
		grammar := compile(t, source.New("long.twol", withoutLongCentre+`"long" <[ k:t %+: ]> <==> a _ ;`), false)
		options := rewrite.MigrateOptions{Lexicon: listOf(t, "ake+a", "ak+s", "n+p")}
		return migrated(t, grammar.Relation(), options)(rewrite.Migrate(ctx, grammar, options))
	},
	"migrate tables with slips": func(ctx context.Context, t *testing.T, _ workshop) (ending, error) {
		tables, err := twolevel.CompileTables(t.Context(), source.New("raising.rul", raisingTables))
		if err != nil {
			t.Fatal(err)
		}
		return migrated(t, tables.Relation(), rewrite.MigrateOptions{})(rewrite.MigrateTables(ctx, tables, rewrite.MigrateOptions{}))
	},
	"migrate tables": func(ctx context.Context, t *testing.T, w workshop) (ending, error) {
		return migrated(t, w.tables.Relation(), rewrite.MigrateOptions{})(rewrite.MigrateTables(ctx, w.tables, rewrite.MigrateOptions{}))
	},
}

// After a budget has failed, constructions return meaningless values. None may be believed, kept or stumbled over.
func TestAJobThatEndsAtAnyPointSaysSoAndLeavesNoTrace(t *testing.T) {
	points := int64(120)
	if *everything {
		points = 1500
	}
	for name, job := range endingJobs {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			endless := newFuse(t, 0)
			want, err := job(endless, t, newWorkshop(t))
			if err != nil || want.open {
				t.Fatalf("%v, %+v", err, want)
			}
			for length, all := int64(1), endless.asked.Load(); length <= all; length += all/points + 1 {
				w := newWorkshop(t)
				if got, err := job(newFuse(t, length), t, w); !errors.Is(err, fst.ErrBudget) && (err != nil || !got.open && got != want) {
					t.Fatalf("ended at %d of %d: %v\n%s\nwant %s", length, all, err, got.answer, want.answer)
				}
				if got, err := job(t.Context(), t, w); err != nil || got != want {
					t.Fatalf("after one that ended at %d of %d: %v\n%s\nwant %s", length, all, err, got.answer, want.answer)
				}
			}
		})
	}
}

// A stall is a context that keeps the first who asks it waiting until it has ended.
type stall struct {
	context.Context
	asked atomic.Bool
}

func (s *stall) Err() error {
	if !s.asked.Swap(true) {
		<-s.Done()
	}
	return s.Context.Err()
}

func TestTablesWhoseRulesAreNotRecoveredInTimeLeaveAProvedSpare(t *testing.T) {
	tables := newWorkshop(t).tables
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		migration, err := rewrite.MigrateTables(&stall{Context: ctx}, tables, rewrite.MigrateOptions{})
		if _, err := migrated(t, tables.Relation(), rewrite.MigrateOptions{})(migration, err); err != nil {
			t.Fatal(err)
		}
		if migration.Proof.Verdict != equiv.Equivalent || !strings.Contains(migration.Shortfall, "--timeout") {
			t.Errorf("%+v", migration)
		}
	})
}
