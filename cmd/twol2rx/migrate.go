package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/reports"
	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

func migrateCommand() command {
	return command{
		name: "migrate", operands: "GRAMMAR", fewest: 1, most: 1,
		summary: "write a grammar as replace rules, with a proof",
		details: `Writes a script for foma and hfst-xfst, reads it back, and proves it equivalent
to the grammar. With -o, a report goes to standard output. A script that could
not be proved is still written, and the exit status is 3.`,
		examples: []string{
			"migrate rules.twol -o rules.xfst",
			"migrate rules.twol -o rules.xfst --format html > report.html",
			"migrate rules.twol --lexicon words.lexc --plain --onto Lexicon",
			"migrate rules.twol --onto words.lexc -o rules.xfst",
		},
		flags: func(flags *pflag.FlagSet, o *options) {
			o.defineOutput(flags)
			define(flags, &o.onto, "onto", "", parseName, "put the network `NAME`, which you define, first in the script's chain; a lexicon's file is saved for foma as Lexicon")
			o.defineLexicon(flags, "simplify further, and prove only for the words of")
			flags.BoolVar(&o.plain, "plain", false, "let words that the grammar blocks have outputs, for a plainer script")
			o.defineReportFormat(flags)
		},
		run: (*job).migrate,
	}
}

func (j *job) migrate(ctx context.Context, operands []string) (status, error) {
	scriptOnly := j.toStandardOutput() && j.format != string(reports.JSON)
	if j.format != string(reports.Text) && (j.output == "" || j.output == "-") && scriptOnly {
		return badInput, usageError{"the script and the report cannot both go to standard output", "name a file for the script with -o", "migrate"}
	}
	lenient, release := j.lenient(ctx)
	defer release()
	files, words, err := j.load(lenient, j.loadTwoLevel, operands...)
	if err == nil {
		err = j.checkOutput()
	}
	onto, saveLexicon := j.onto, func(context.Context) error { return nil }
	if err == nil && j.namesLexicon() {
		onto = lexiconNetwork
		saveLexicon, err = j.lexiconForFoma(ctx)
	}
	if err != nil {
		return badInput, err
	}
	report := reports.Migrate{Grammar: files[0].Name()}
	findingsIn := func(ctx context.Context) func() ([]twolevel.Finding, error) {
		return sync.OnceValues(func() ([]twolevel.Finding, error) { return j.uncovered(ctx, files[0].twoLevel, words) })
	}
	findings := findingsIn(ctx)
	// The search leaves a core idle at times. With a lexicon, the two together would need too much memory.
	if !scriptOnly && words == nil {
		go findings() //nolint:errcheck // they are asked for again below
	}
	asked := rewrite.MigrateOptions{Lexicon: words, Onto: onto, Plain: j.plain}
	if report.Migration, err = files[0].migrate(ctx, asked); err != nil {
		return badInput, err
	}
	if words != nil && report.Migration.Proof.Verdict == equiv.Undecided && isOutOfMemory(ctx) {
		if proved := j.migrateThriftily(files[0], asked); proved != nil {
			again, stop := j.watched()
			defer stop()
			ctx, findings, report.Migration = again, findingsIn(again), proved
		}
	}
	result := statusOf(report.Migration.Proof.Verdict)
	if scriptOnly || !j.toStandardOutput() {
		report.Script = j.output
		err = j.deliver(ctx, func(w io.Writer) error {
			_, err := io.WriteString(w, report.Migration.Script)
			return err
		})
	}
	if err == nil {
		err = saveLexicon(ctx)
	}
	if scriptOnly && (err == nil || errors.Is(err, errClosedPipe) && result != done) {
		j.console.warn(report.Migration.Warnings...)
		j.console.remark(verdictLine(report))
		if report.Migration.Shortfall != "" {
			j.console.remark("twol2rx: " + report.Migration.Shortfall)
		}
	}
	if scriptOnly || err != nil {
		return result, err
	}
	if report.Findings, err = findings(); err != nil {
		j.console.remark("twol2rx: the search for conflicts, dead rules and words with no output was given up; twol2rx lint goes further")
	}
	return result, j.report(report)
}

func (f *ruleFile) migrate(ctx context.Context, options rewrite.MigrateOptions) (*rewrite.Migration, error) {
	if tables, ok := f.twoLevel.(*twolevel.Tables); ok {
		return rewrite.MigrateTables(ctx, tables, options)
	}
	return rewrite.Migrate(ctx, f.grammar, options)
}

// thriftyShares are the parts of --max-memory that further attempts plan for. The paths of a lexicon then outgrow
// their own limit before the process outgrows that of all, and the migration sets the lexicon aside.
var thriftyShares = []int64{4, 12}

// migrateThriftily returns a proved migration where one with a lexicon has run out of memory, or nil.
func (j *job) migrateThriftily(file *ruleFile, options rewrite.MigrateOptions) *rewrite.Migration {
	for _, share := range thriftyShares {
		runtime.GC()
		ctx, stop := j.watched()
		migration, err := file.migrate(fst.WithLimits(ctx, fst.Limits{States: j.maxStates, Memory: j.maxMemory / share}), options)
		stop()
		if err == nil && migration.Proof.Verdict == equiv.Equivalent {
			return migration
		}
		if !isOutOfMemory(ctx) {
			break
		}
	}
	return nil
}

// readingGrace is how long reading may go on after --timeout. The largest real grammar takes a fifth of a second.
const readingGrace = 10 * time.Second

// lenient returns a context for reading the grammar, so that there is a script however tight the budget of its proof.
func (j *job) lenient(ctx context.Context) (context.Context, func()) {
	lenient, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() {
		delay := time.Duration(0)
		if !isInterrupted(ctx) && !isOutOfMemory(ctx) {
			delay = readingGrace
		}
		time.AfterFunc(delay, func() { cancel(context.Cause(ctx)) })
	})
	limits := fst.Limits{States: max(j.maxStates, fst.DefaultLimits().States), Memory: max(j.maxMemory, fst.DefaultLimits().Memory)}
	return fst.WithLimits(lenient, limits), func() { stop(); cancel(nil) }
}

// uncoveredStates caps the look for findings, which must not hold up a migration. Only a very large lexicon needs more.
const uncoveredStates = 500_000

// uncovered returns the findings that bear on what the script does.
func (j *job) uncovered(ctx context.Context, grammar twoLevelRules, words *corpus.Lexicon) ([]twolevel.Finding, error) {
	ctx = fst.WithLimits(fst.WithProgress(ctx, nil), fst.Limits{States: min(j.maxStates, uncoveredStates), Memory: j.maxMemory})
	return grammar.Lint(ctx, twolevel.LintOptions{Lexicon: words, Kinds: []twolevel.FindingKind{
		twolevel.Conflict, twolevel.DeadRule, twolevel.NoOutput, twolevel.ResolveMatters, twolevel.MisspeltSet, twolevel.XeroxDiffers, twolevel.MisnamedTable,
	}})
}

func verdictLine(report reports.Migrate) string {
	proof := report.Migration.Proof
	switch proof.Verdict {
	case equiv.Different:
		return fmt.Sprintf("different: the script differs from %s; with -o, the report shows where", report.Grammar)
	case equiv.Undecided:
		return fmt.Sprintf("undecided: the script for %s is unproved: %s", report.Grammar, proof.Stopped)
	}
	line := fmt.Sprintf("equivalent: the script is proved to agree with %s on every word", report.Grammar)
	if proof.Lexicon != "" {
		line += " of " + proof.Lexicon
	}
	if proof.Domain != "" {
		line += " that has an output there; with -o, the report shows words that gained one"
	}
	return line
}
