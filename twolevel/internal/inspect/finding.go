package inspect

import (
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
)

// A FindingKind says which check of a grammar made a finding.
type FindingKind string

// Package twolevel publishes these, and says what they mean.
const (
	Conflict           FindingKind = "conflict"
	DeadRule           FindingKind = "dead-rule"
	DeadContext        FindingKind = "dead-context"
	ImpliedRule        FindingKind = "implied-rule"
	UndeclaredPair     FindingKind = "undeclared-pair"
	MisspeltSet        FindingKind = "misspelt-set"
	EmptyPairSet       FindingKind = "empty-pair-set"
	UnboundedInsertion FindingKind = "unbounded-insertion"
	UnpairedMember     FindingKind = "unpaired-member"
	NoOutput           FindingKind = "no-output"
	EdgeInsertion      FindingKind = "edge-insertion"
	ResolveMatters     FindingKind = "resolve-matters"
	XeroxDiffers       FindingKind = "xerox-differs"
	MisnamedTable      FindingKind = "misnamed-table"
	ColumnTie          FindingKind = "column-tie"
	UncoveredPair      FindingKind = "uncovered-pair"
	Reading            FindingKind = "reading"
	Undecided          FindingKind = "undecided"
)

// A Severity says how much a finding matters.
type Severity string

// Package twolevel publishes these, and says what they mean.
const (
	Warning Severity = "warning"
	Note    Severity = "note"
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
