// Package corpus holds what rules are tried on: lexicons, and the results of tests.
package corpus

import (
	"context"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/lexicon"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

// A Lexicon relates analyses to the words that rules take as input. It is safe for concurrent use.
type Lexicon lexicon.Handle

// ReadLexicon reads lexc, AT&T text or a word list, whichever the file is. The
// words of a list are split by longest match against symbols. A fault in the file is [source.Errors].
func ReadLexicon(ctx context.Context, file *source.File, symbols []string) (*Lexicon, error) {
	l, err := lexicon.Read(budget.New(ctx), file, xfst.Regex, cascade.NewSplitter(symbols).Split)
	if err != nil {
		return nil, err
	}
	l.Warnings = slices.Concat(file.Warnings(), l.Warnings)
	if lexicon.IsWordList(file.Text()) {
		l.Warnings = append(l.Warnings, paddedWord(file)...)
	}
	return (*Lexicon)(lexicon.Wrap(l)), nil
}

// paddedWord warns of the first word of a list that ends in a space. Nobody
// sees that space, yet it keeps the rules for the end of a word from firing.
func paddedWord(file *source.File) []source.Diagnostic {
	offset := 0
	for line := range strings.Lines(file.Text()) {
		if word, _, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t"); strings.HasSuffix(word, " ") {
			return []source.Diagnostic{file.Warning(offset+len(word)-1, "this word ends in a space, which counts as a symbol", "")}
		}
		offset += len(line)
	}
	return nil
}

func (l *Lexicon) open() *lexicon.Lexicon { return lexicon.Open((*lexicon.Handle)(l)) }

// Warnings returns what reading found suspicious.
func (l *Lexicon) Warnings() []source.Diagnostic { return slices.Clone(l.open().Warnings) }

// Words returns the relation from analyses to their words, with flag diacritics obeyed.
func (l *Lexicon) Words(ctx context.Context) (*fst.Relation, error) {
	b := budget.New(ctx)
	entries := l.open().Entries(b)
	if err := b.Err(); err != nil {
		return nil, err
	}
	return (*fst.Relation)(cascade.Wrap(cascade.FromGraph(entries, l.origin()))), nil
}

// Then returns the relation from analyses to what rules make of their words.
// Flag diacritics are obeyed, and the rules do not see them.
func (l *Lexicon) Then(ctx context.Context, rules *fst.Relation) (*fst.Relation, error) {
	b := budget.New(ctx)
	r := cascade.Open((*cascade.Handle)(rules)).Following(l.open().Entries(b), l.origin())
	if err := b.Err(); err != nil {
		return nil, err
	}
	return (*fst.Relation)(cascade.Wrap(r)), nil
}

// Build composes the lexicon with rules as hfst-compose-intersect does. The
// rules do not see the flag diacritics, which stay in the result as symbols, for
// a lookup program to obey. That keeps it far smaller than the result of Then.
func (l *Lexicon) Build(ctx context.Context, rules *fst.Relation) (*fst.Relation, error) {
	b := budget.New(ctx)
	g := cascade.Open((*cascade.Handle)(rules)).After(b, l.open().Graph, lexicon.IsFlag)
	if err := b.Err(); err != nil {
		return nil, err
	}
	r := cascade.FromGraph(g, l.origin())
	r.Stages[0].Minimal = true
	return (*fst.Relation)(cascade.Wrap(r)), nil
}

func (l *Lexicon) origin() cascade.Origin {
	return cascade.Origin{Name: "lexicon", Position: source.Position{File: l.open().Name, Line: 1, Column: 1}}
}
