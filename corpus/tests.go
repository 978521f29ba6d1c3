package corpus

import (
	"github.com/twol2rx/twol2rx/corpus/internal/pairtest"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
)

// Tests says which tests to run, besides those in the comments of the rule file itself.
type Tests struct {
	// Files may be grammars or scripts with tests in their comments, tables of
	// word<TAB>output, or strings of pairs as hfst-pair-test reads them.
	Files []*source.File
	// Negative means that the strings of pairs in Files must be rejected, as with hfst-pair-test -N.
	Negative bool
	// Lexicon, if not nil, is tried first on each word of a table, which may then be an analysis.
	// Suggested tests are words of it.
	Lexicon *Lexicon
	// Suggest asks for a test that closes each [Gap].
	Suggest bool
}

// PairString writes pairs as a test, in the notation of hfst-pair-test: a b:c d:0.
func PairString(pairs []fst.Pair) string { return pairtest.Write(pairs) }
