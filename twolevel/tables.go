package twolevel

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/edit"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/internal/inspect"
	"github.com/twol2rx/twol2rx/twolevel/internal/recovery"
)

// Tables are the compiled state tables of a PC-KIMMO rule file. They are immutable and safe for concurrent use.
type Tables struct{ file *kimmo.File }

// CompileTables reads a rule file of PC-KIMMO. A fault in the file is [source.Errors].
func CompileTables(ctx context.Context, file *source.File) (*Tables, error) {
	read, err := kimmo.Read(budget.New(ctx), file)
	if err != nil {
		return nil, err
	}
	return &Tables{read}, nil
}

// Warnings returns what reading found suspicious.
func (t *Tables) Warnings() []source.Diagnostic { return slices.Clone(t.file.Warnings) }

// Relation returns what the tables together make of words. As in pckimmo, a word with a character outside the alphabet has no output.
func (t *Tables) Relation() *fst.Relation {
	return fst.FromText(t.file.Relation(), &edit.Text{Notation: source.Tables, Parts: t.parts, Compile: t.compileParts})
}

// Test is [Grammar.Test] for tables. A test in their comments has its marker after the
// comment character, as in ";!@ a b:c". Tables have no contexts, so the outcome has no gaps.
func (t *Tables) Test(ctx context.Context, tests corpus.Tests) (corpus.Outcome, error) {
	return inspect.TestTables(ctx, t.file, tests)
}

// Explain is [Grammar.Explain] for tables. A change is licensed by the tables that restrict it, and by those that allow nothing else in its place.
func (t *Tables) Explain(ctx context.Context, word string, expected *string) (fst.Explanation, error) {
	return inspect.ExplainTables(ctx, t.file, word, expected)
}

// Lint is [Grammar.Lint] for tables.
func (t *Tables) Lint(ctx context.Context, options LintOptions) ([]Finding, error) {
	return inspect.LintTables(ctx, t.file, options.Lexicon, options.Kinds)
}

// WriteRules writes one transducer for each table, as [Grammar.WriteRules] does for each rule.
func (t *Tables) WriteRules(ctx context.Context, w io.Writer) error {
	b := budget.New(ctx)
	return writeRules(b, w, t.file.Transducers(b))
}

// WriteArchive writes one transducer for each table, under its name, for the tools that take the output of hfst-twolc. Unjoined has no effect.
func (t *Tables) WriteArchive(ctx context.Context, w io.Writer, options ArchiveOptions) error {
	b := budget.New(ctx)
	return writeArchive(b, w, options.Format, t.file.Transducers(b))
}

// Recovered is for this module's synthesis, which alone can make its argument. It returns rules that say what
// the tables do with all words, or with those of inputs if that is not nil.
func (t *Tables) Recovered(ctx context.Context, _ engine.Key, inputs *sparse.Graph) (*twolc.Compiled, error) {
	b := budget.New(ctx)
	recovered := recovery.Recover(b, t.file, inputs)
	if err := b.Err(); err != nil {
		return nil, err
	}
	return t.compiled(b, recovered)
}

// Outlined is for the synthesis too. It returns a grammar that has only the pairs, names and comments of the tables.
func (t *Tables) Outlined(engine.Key) (*twolc.Compiled, error) {
	b := budget.New(context.Background())
	return t.compiled(b, recovery.Outline(b, t.file))
}

// File is for the synthesis too. It returns the tables as they were read.
func (t *Tables) File(engine.Key) *kimmo.File { return t.file }

func (t *Tables) compiled(b *budget.Budget, recovered recovery.Grammar) (*twolc.Compiled, error) {
	grammar, err := recovered.Read()
	if faults, ok := errors.AsType[source.Errors](err); ok {
		return nil, source.Errors{t.file.Source.Error(0, "the tables cannot be put as rules: "+faults[0].Message, "")}
	}
	return twolc.Compile(b, grammar, false), b.Err()
}
