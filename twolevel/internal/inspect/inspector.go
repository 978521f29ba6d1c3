// Package inspect answers questions about a compiled grammar: lint, tests and explanations.
package inspect

import (
	"slices"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/explain"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// An inspector holds what Lint, Test and Explain share. A word is a string of the
// grammar's letters, and a constraint has the index of its half. It is safe for concurrent use.
type inspector struct {
	*twolc.Compiled
	budget   *budget.Budget
	relation *fst.Relation
	judge    *explain.Judge
	splitter *cascade.Splitter
	// stranger stands for the unknown symbols in every example.
	stranger string
	places   budget.Memo[trigger, *dfa.DFA]
}

func inspect(b *budget.Budget, c *twolc.Compiled) *inspector {
	r := c.Relation()
	return &inspector{
		Compiled: c.Spending(b), budget: b, relation: fst.FromCascade(r),
		judge: explain.New(r.Stages[0], r.Symbols), splitter: r.Splitter(), stranger: cascade.Strangers(r.Symbols, 1)[0],
	}
}

func (in *inspector) rule(rule *twolc.Rule) fst.Rule { return in.Origin(rule) }

// rulesAt returns the rules that the judge knows by the given indexes, in the order of the text.
func (in *inspector) rulesAt(indexes []int) (rules []fst.Rule) {
	for _, index := range indexes {
		rules = append(rules, in.judge.Rules[index])
	}
	slices.SortStableFunc(rules, func(x, y fst.Rule) int { return x.Line - y.Line })
	return rules
}

// rulesOf returns the rules that take part in a half, each once.
func rulesOf(half *twolc.Half) (rules []*twolc.Rule) {
	for _, v := range half.Variants {
		rules = append(rules, v.Rule)
	}
	return slices.Compact(rules)
}

// inputOf returns the symbols that a word reads.
func (in *inspector) inputOf(word []int) []string {
	input := sparse.Uppers(sparse.Spelled(in.judge.Stage.Pairs, word))
	for i, symbol := range input {
		input[i] = in.shown(symbol)
	}
	return input
}

func (in *inspector) shown(symbol string) string {
	if sparse.IsWild(symbol) {
		return in.stranger
	}
	return symbol
}

// objectionAt returns the index of the letter for which a constraint rejects a word.
func (in *inspector) objectionAt(constraint int, word []int) int {
	if constraint < len(in.Halves) && in.Halves[constraint].Centre() != dfa.None {
		half := in.Halves[constraint]
		for at, letter := range word {
			if half.Targets.Has(letter) && in.Holds(half.Places, word[:at], word[at+1:]) != (half.Arrow == syntax.Restricts) {
				return at
			}
		}
		for at := range len(word) + 1 {
			if in.IsInsertion(half.Centre()) && in.Holds(half.Places, word[:at], word[at:]) {
				return at // the insertion is missing before this letter
			}
		}
	}
	return in.judge.Stage.Constraints[constraint].Place(word)
}
