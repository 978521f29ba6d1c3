// Package recovery finds two-level rules that say what the tables of a PC-KIMMO file do.
//
// It goes in three steps. Each table is read as rules: state by state, for where it refuses a pair and allows a
// rival, as the attempts that it makes at its contexts, or as the few phrases that describe what it refuses. A table
// that is too tangled for all three stays a table. The rules are then made as short as the file as a whole allows.
// Last, they are written as a grammar. Every step keeps the strings of pairs that the file allows, and none is
// trusted: a migration is proved against the tables themselves.
package recovery

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// mostStates caps any automaton on the way. A table that needs more has no rules that anyone could read.
const mostStates = 40_000

// Recover returns a grammar with the strings of pairs that the tables allow: all of them or, if inputs is not nil,
// those that read one of its words. It means nothing if the budget has failed.
func Recover(job *budget.Budget, f *kimmo.File, inputs *sparse.Graph) Grammar {
	r := newRecoverer(job, f)
	defer func() { job.Fail(r.budget.Err()) }()
	var rules []*rule
	for done, index := range r.readingOrder() {
		job.Report("recovering rules", done, len(f.Tables))
		if own := r.unrepeated(r.read(index, restrictedBy(rules)), rules); r.budget.Err() == nil {
			rules = append(rules, own...)
		} else if job.Err() == nil {
			r.giveUp(index)
		}
	}
	if rules = r.halved(r.simplify(r.paired(rules), r.whole, true)); inputs != nil {
		lexicon := solve.Uncomposed(&cascade.Stage{Pairs: f.Pairs}, f.Symbols, inputs)
		rules, r.whole = r.withoutUnseenScans(rules, lexicon)
		rules, r.whole = r.withoutUnseenLapses(rules, lexicon)
	}
	for _, revised := range []func([]*rule) []*rule{
		r.asRestrictions, r.recentred, r.apportioned, r.showMisses, r.obliged, r.scanned, r.generous, r.licensed, r.explained, r.joined, r.ignoring,
	} {
		rules = r.ifAffordable(revised, rules)
	}
	return r.write(rules)
}

// Outline returns a grammar with the pairs and comments of a file, in which each table that rejects anything stays a table.
func Outline(b *budget.Budget, f *kimmo.File) Grammar {
	r := newRecoverer(b, f)
	r.unread = dfa.SetWhere(len(f.Tables), func(index int) bool { return !f.Tables[index].Word.AcceptsAll(r.All) })
	return r.document(r.placeholders())
}

// ifAffordable returns some rules as a revision leaves them, or as they are if it needs too large an automaton.
func (r *recoverer) ifAffordable(revised func([]*rule) []*rule, rules []*rule) []*rule {
	if r.budget.Err() != nil {
		return rules
	}
	scans := slices.Clone(r.scans)
	if others := revised(slices.Clone(rules)); r.budget.Err() == nil {
		return others
	}
	r.scans = scans
	r.renewBudget()
	return rules
}

// giveUp leaves a table as it is, and goes on as if the file had only the others.
func (r *recoverer) giveUp(index int) {
	r.unread = r.unread.With(index)
	r.renewBudget()
	r.settleTheory()
}

// renewBudget keeps nothing that was made with the old one, which may have failed.
func (r *recoverer) renewBudget() {
	r.budget, r.tidied, r.automata = r.job.Attempt(mostStates), map[tidying]*regex.Expr{}, map[*rule]*dfa.DFA{}
	r.sides = regex.NewCompiler(r.budget).Sides(r.pool, r.All, r.edge)
}

// settleTheory makes the theory of the tables that are read.
func (r *recoverer) settleTheory() {
	var tables []cascade.Constraint
	for index, table := range r.Stage().Constraints {
		if !r.unread.Has(index) {
			tables = append(tables, table)
		}
	}
	r.theory = solve.New(r.Pairs, tables)
	r.whole = r.obeying(tables)
}

// A recoverer works on one file. Its letters are the pairs, then the edge, then Here.
type recoverer struct {
	*kimmo.File
	regex.Space
	// budget is the part of the job's that allows only mostStates.
	job, budget *budget.Budget
	pool        *regex.Pool
	sides       *regex.Sides
	sets        *vocabulary
	comments    []comment
	costs       map[*regex.Expr]int
	tidied      map[tidying]*regex.Expr
	// whole is what the rules must allow together: the words of the tables, or what does as well for a lexicon.
	whole words
	// theory is that of the tables, and anything accepts all words.
	theory   *solve.Theory
	anything *dfa.DFA
	automata map[*rule]*dfa.DFA
	// unread are the indexes of the tables that no rules were found for.
	unread dfa.Set
	// tried counts the changes to rules that were tried.
	tried       int
	definitions []definition
	scans       []scan
	// edge is the letter for the ends of a word in contexts.
	edge int
	// idle are the letters that a table of one state declares: the defaults.
	idle dfa.Set
}

func newRecoverer(job *budget.Budget, f *kimmo.File) *recoverer {
	r := &recoverer{File: f, job: job, pool: new(regex.Pool), edge: f.Boundary(), sets: newVocabulary(f), comments: readComments(f), costs: map[*regex.Expr]int{}}
	r.All, r.Here = dfa.Below(r.edge), r.edge+1
	r.anything = dfa.Strings(r.All)
	r.renewBudget()
	r.settleTheory()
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
