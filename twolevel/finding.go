package twolevel

import (
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
)

// A FindingKind says which check of a grammar made a finding.
type FindingKind string

const (
	// Conflict is a place where rules demand different things of one symbol.
	Conflict FindingKind = "conflict"
	// DeadRule is a rule that never fires.
	DeadRule FindingKind = "dead-rule"
	// DeadContext is a context that never fires, in a rule that does.
	DeadContext FindingKind = "dead-context"
	// ImpliedRule is a rule that forbids only what the others forbid.
	ImpliedRule FindingKind = "implied-rule"
	// UndeclaredPair is a pair that is feasible only because a rule mentions it.
	UndeclaredPair FindingKind = "undeclared-pair"
	// MisspeltSet is a symbol whose name is close to that of a set or definition.
	MisspeltSet FindingKind = "misspelt-set"
	// EmptyPairSet is a pair of sets that matches no feasible pair.
	EmptyPairSet FindingKind = "empty-pair-set"
	// UnboundedInsertion is an insertion that gives a word infinitely many outputs.
	UnboundedInsertion FindingKind = "unbounded-insertion"
	// NoOutput is a word that the rules leave without an output.
	NoOutput FindingKind = "no-output"
	// EdgeInsertion is an insertion that may stand outside the edge of the word.
	EdgeInsertion FindingKind = "edge-insertion"
	// ResolveMatters is a word whose outputs change when conflicts are resolved.
	ResolveMatters FindingKind = "resolve-matters"
	// Reading is one of the grammar's [Grammar.Warnings] that no other kind covers.
	Reading FindingKind = "reading"
	// Undecided names the rules about which some question could not be settled.
	Undecided FindingKind = "undecided"
)

// A Severity says how much a finding matters.
type Severity string

const (
	// Warning marks a likely mistake.
	Warning Severity = "warning"
	// Note marks something that is worth knowing and may be intended.
	Note Severity = "note"
)

// A Finding is something suspicious in a grammar.
type Finding struct {
	source.Position
	Kind     FindingKind
	Severity Severity
	// Message stands alone, on one line.
	Message string
	// Hint says what to do about it, or is empty.
	Hint string
	// Rules are the rules involved.
	Rules []fst.Rule
	// Witness is nil for a finding that no word can show.
	Witness *Witness
}

// A Witness is a word that shows a finding, with what the grammar makes of it.
type Witness struct {
	Input string
	// Analysis is the upper side of the lexicon's entry for Input, if there is a lexicon.
	Analysis string
	Outputs  fst.Outputs
	// Pairs is an alignment of Input, or empty. At indexes the pair concerned, or is -1.
	Pairs []fst.Pair
	At    int
}
