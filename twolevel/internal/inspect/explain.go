package inspect

import (
	"context"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// Explain names the rules that license the outputs of a word, or block them.
func Explain(ctx context.Context, g *twolc.Compiled, word string, expected *string) (fst.Explanation, error) {
	return inspect(budget.New(ctx), g).explain(ctx, word, expected)
}

func (in *inspector) explain(ctx context.Context, word string, expected *string) (fst.Explanation, error) {
	outputs, err := in.relation.Apply(ctx, word)
	if err != nil {
		return fst.Explanation{}, err
	}
	explanation, input := fst.Explanation{Input: word, Expected: expected}, in.splitter.Split(word)
	if expected != nil {
		if _, gives := in.align(input, *expected); gives {
			outputs = fst.Outputs{Words: []string{*expected}}
		} else {
			explanation.Blockage = in.blockage(input, expected)
		}
	} else if len(outputs.Words) == 0 {
		explanation.Blockage = in.blockage(input, nil)
	}
	for _, output := range outputs.Words {
		alignment, _ := in.align(input, output)
		explanation.Derivations = append(explanation.Derivations, in.derivation(alignment, input))
	}
	explanation.Cut = outputs.Cut
	return explanation, in.budget.Err()
}

// align returns an accepted word that reads input and writes output.
func (in *inspector) align(input []string, output string) ([]int, bool) {
	return in.judge.Find(in.budget, solve.Query{Must: []*dfa.DFA{in.judge.Alignments(in.budget, input, &output)}})
}

func (in *inspector) derivation(word []int, input []string) fst.Derivation {
	derivation, _ := in.spelled(word, input, -1)
	at := -1
	for i, letter := range word {
		pair := in.judge.Stage.Pairs[letter]
		if pair == (sparse.Pair{}) {
			continue
		}
		if at++; !pair.IsCopy() {
			derivation.Licences = append(derivation.Licences, fst.Licence{At: at, Rules: in.licences(word, i)})
		}
	}
	return derivation
}

// spelled returns a word as pairs, and what the index at becomes among them.
func (in *inspector) spelled(word []int, input []string, at int) (fst.Derivation, int) {
	pairs, at := in.judge.Spell(word, input, at)
	return fst.Derivation{Output: strings.Join(sparse.Lowers(pairs), ""), Pairs: pairs}, at
}

// licences returns the rules that allow or demand the letter at an index of an accepted word.
func (in *inspector) licences(word []int, at int) (rules []fst.Rule) {
	for _, rule := range in.Rules {
		if rule.Arrow != syntax.Excludes && slices.ContainsFunc(rule.Variants, func(v *twolc.Variant) bool { return in.covers(v, word, at) }) {
			rules = append(rules, in.rule(rule))
		}
	}
	return rules
}

// covers reports whether the letter at an index is, or is part of, the centre of a variant in one of its contexts.
func (in *inspector) covers(v *twolc.Variant, word []int, at int) bool {
	holds := func(from, to int) bool {
		for context := range v.Contexts {
			if in.Holds(in.placesOf(trigger{v, context}), word[:from], word[to:]) {
				return true
			}
		}
		return false
	}
	if v.Long == nil {
		return word[at] == v.Centre && holds(at, at+1)
	}
	centre := in.Expression(v.Long)
	for from := range at + 1 {
		state := centre.Run(centre.Start(), word[from:at])
		for to := at; to < len(word) && state != dfa.Dead; to++ {
			if state = centre.Step(state, word[to]); centre.Final(state) && holds(from, to+1) {
				return true
			}
		}
	}
	return false
}

// blockage says why input has no output, or not the given one.
func (in *inspector) blockage(input []string, output *string) *fst.Blockage {
	b := in.budget
	q := solve.Query{Must: []*dfa.DFA{in.judge.Alignments(b, input, output)}}
	if q.Must[0].IsEmpty() && b.Err() == nil {
		return &fst.Blockage{Reason: in.judge.Impasse(b, input, output)}
	}
	blockers := in.judge.Blockers(b, q)
	blockage := &fst.Blockage{Rules: in.rulesAt(blockers)}
	for _, objection := range in.judge.Objections(b, q, blockers) {
		rejection := fst.Rejection{Rule: in.judge.Rules[objection.Rule]}
		rejection.Derivation, rejection.At = in.spelled(objection.Word, input, in.objectionAt(objection.Constraint, objection.Word))
		blockage.Rejections = append(blockage.Rejections, rejection)
	}
	slices.SortStableFunc(blockage.Rejections, func(x, y fst.Rejection) int { return x.Rule.Line - y.Rule.Line })
	return blockage
}
