// Package recovery finds two-level rules that say what the tables of a PC-KIMMO file do.
//
// It goes in three steps. Each table is read as rules: for a pair, the contexts in which the table refuses it and
// allows a rival, or the reverse. The rules are then made as short as the file as a whole allows. Last, they are
// written as a grammar. Every step keeps the strings of pairs that the file allows, and none is trusted: a
// migration is proved against the tables themselves.
package recovery

import (
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// mostJointStates caps the product of the tables, against which each change to a rule is checked.
// That of Englex has 432. Past the cap, each table must be matched by its own rules.
const mostJointStates = 20_000

// mostStates caps any automaton on the way. A table that needs more has no rules that anyone could read.
const mostStates = 2 * mostJointStates

// Recover returns a grammar with the strings of pairs that the tables allow: all of them or, if inputs is not nil,
// those that read one of its words. It means nothing if the budget has failed.
func Recover(job *budget.Budget, f *kimmo.File, inputs *sparse.Graph) Grammar {
	b := job.Attempt(mostStates)
	defer func() { job.Fail(b.Err()) }()
	r := newRecoverer(b, f)
	var automata []*dfa.DFA
	for _, table := range f.Tables {
		automata = append(automata, table.Word)
	}
	attempt := b.Attempt(mostJointStates)
	if whole := dfa.IntersectAll(attempt, automata); attempt.Err() == nil {
		r.whole = whole
	}
	var rules []*rule
	for done, index := range r.readingOrder() {
		b.Report("recovering rules", done, len(f.Tables))
		rules = append(rules, r.simplify(r.read(index, restrictedBy(rules)), f.Tables[index].Word, r.whole == nil)...)
	}
	if r.whole == nil {
		return r.write(r.joined(rules))
	}
	if rules = r.simplify(rules, r.whole, true); inputs != nil {
		rules, r.whole = r.withoutUnseenLapses(rules, solve.Uncomposed(&cascade.Stage{Pairs: f.Pairs}, f.Symbols, inputs))
	}
	rules = r.generous(r.scanned(r.obliged(rules, r.whole)), r.whole)
	return r.write(r.ignoring(r.joined(r.explained(r.licensed(rules, r.whole)))))
}

// Outline returns a grammar with the pairs and comments of a file. For each table that rejects anything it has a rule that does not.
func Outline(b *budget.Budget, f *kimmo.File) Grammar {
	r := newRecoverer(b, f)
	var statements []statement
	for index, table := range f.Tables {
		if !table.Word.AcceptsAll(r.All) {
			statements = append(statements, statement{index, "<[ ? - ? ]> /<== _ ;\n"})
		}
	}
	return r.document(statements)
}

// A recoverer works on one file. Its letters are the pairs, then the edge, then Here.
type recoverer struct {
	*kimmo.File
	regex.Space
	budget   *budget.Budget
	pool     *regex.Pool
	sides    *regex.Sides
	sets     *vocabulary
	comments []comment
	costs    map[*regex.Expr]int
	tidied   map[tidying]*regex.Expr
	// whole is what the rules must allow together: the product of the tables, or what does as well for a lexicon. It is nil if that is too large.
	whole    *dfa.DFA
	automata map[*rule]*dfa.DFA
	// tried counts the changes to rules that were tried.
	tried       int
	definitions []definition
	scans       []scan
	// edge is the letter for the ends of a word in contexts.
	edge int
	// idle are the letters that a table of one state declares: the defaults.
	idle dfa.Set
}

func newRecoverer(b *budget.Budget, f *kimmo.File) *recoverer {
	r := &recoverer{
		File: f, budget: b, pool: new(regex.Pool), edge: f.Boundary(), sets: newVocabulary(f), comments: readComments(f),
		costs: map[*regex.Expr]int{}, tidied: map[tidying]*regex.Expr{}, automata: map[*rule]*dfa.DFA{},
	}
	r.All, r.Here = dfa.Below(r.edge), r.edge+1
	r.sides = regex.NewCompiler(b).Sides(r.pool, r.All, r.edge)
	r.idle = dfa.SetWhere(r.edge, func(letter int) bool { return f.Pairs[letter].IsCopy() })
	for _, table := range f.Tables {
		for _, column := range table.Columns {
			if len(table.Rows) == 1 && column.Covers.Len() == 1 && column.Upper.Kind == kimmo.SymbolHead && !r.rivalsOf(column.Covers).Meets(r.idle) {
				r.idle = r.idle.Or(column.Covers.And(r.All))
			}
		}
	}
	return r
}

// rivalsOf returns the other letters that read what one of some letters does.
func (r *recoverer) rivalsOf(letters dfa.Set) dfa.Set {
	uppers := map[string]bool{}
	for letter := range letters.And(r.All).All() {
		uppers[r.Pairs[letter].Upper] = true
	}
	return dfa.SetWhere(r.edge, func(letter int) bool { return uppers[r.Pairs[letter].Upper] }).Minus(letters)
}
