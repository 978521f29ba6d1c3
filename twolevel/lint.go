package twolevel

import (
	"context"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/twolevel/internal/inspect"
)

// LintOptions adjust what Lint looks for.
type LintOptions struct {
	// Lexicon, if not nil, limits the findings that have a witness to its words.
	Lexicon *corpus.Lexicon
	// Kinds, if not empty, are the only kinds wanted, besides [Undecided].
	Kinds []FindingKind
}

// Lint returns what is suspicious in the grammar, in the order of the text. Every
// finding is proved, or has a witness that was run. Each question has a fixed
// budget, and those that it does not settle are listed as [Undecided].
func (g *Grammar) Lint(ctx context.Context, options LintOptions) ([]Finding, error) {
	return inspect.Lint(ctx, g.compiled, options.Lexicon, options.Kinds)
}

// A Finding is something suspicious in a grammar. It has an embedded [source.Position], a Kind,
// a Severity, a Message of one line, a Hint that may be empty, the Rules involved, and a
// Witness, which is nil for a finding that no word can show.
type Finding = inspect.Finding

// A Witness is a word that shows a finding: its Input, the Analysis of that in the lexicon if there
// is one, and its Outputs. Pairs is an alignment of it, or empty; At indexes the pair concerned, or is -1.
type Witness = inspect.Witness

// A FindingKind says which check of a grammar made a finding.
type FindingKind = inspect.FindingKind

const (
	// Conflict is a place where rules demand different things of one symbol.
	Conflict = inspect.Conflict
	// DeadRule is a rule that never fires.
	DeadRule = inspect.DeadRule
	// DeadContext is a context that never fires, in a rule that does.
	DeadContext = inspect.DeadContext
	// ImpliedRule is a rule that forbids only what the others forbid.
	ImpliedRule = inspect.ImpliedRule
	// UndeclaredPair is a pair that is feasible only because a rule mentions it.
	UndeclaredPair = inspect.UndeclaredPair
	// MisspeltSet is a symbol whose name is close to that of a set or definition.
	MisspeltSet = inspect.MisspeltSet
	// UnpairedMember is a member of a set that is in no pair, so that the set does not match it.
	UnpairedMember = inspect.UnpairedMember
	// EmptyPairSet is a pair of sets that matches no feasible pair.
	EmptyPairSet = inspect.EmptyPairSet
	// UnboundedInsertion is an insertion that gives a word infinitely many outputs.
	UnboundedInsertion = inspect.UnboundedInsertion
	// NoOutput is a word that the rules leave without an output.
	NoOutput = inspect.NoOutput
	// EdgeInsertion is an insertion that may stand outside the edge of the word.
	EdgeInsertion = inspect.EdgeInsertion
	// ResolveMatters is a word whose outputs change when conflicts are resolved.
	ResolveMatters = inspect.ResolveMatters
	// XeroxDiffers is a word that Xerox's twolc is reported to treat otherwise than hfst-twolc.
	XeroxDiffers = inspect.XeroxDiffers
	// MisnamedTable is a PC-KIMMO table that does something else than the rule that its name quotes.
	MisnamedTable = inspect.MisnamedTable
	// ColumnTie is a pair that two columns of a table claim equally.
	ColumnTie = inspect.ColumnTie
	// UncoveredPair is a feasible pair that no column of a table covers.
	UncoveredPair = inspect.UncoveredPair
	// Reading is one of the grammar's [Grammar.Warnings] that no other kind covers.
	Reading = inspect.Reading
	// Undecided names the rules about which some question could not be settled.
	Undecided = inspect.Undecided
)

// A Severity says how much a finding matters.
type Severity = inspect.Severity

const (
	// Warning marks a likely mistake.
	Warning = inspect.Warning
	// Note marks something that is worth knowing and may be intended.
	Note = inspect.Note
)
