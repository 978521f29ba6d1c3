package fst

import (
	"context"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/explain"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// blameStates caps the search for the stages that block an output. The verdict stands without them.
const blameStates = 200_000

// Explain follows a word through the stages of r. If expected is not nil, it says
// how the word comes to have that output, or what blocks it. A two-level grammar
// is one stage here, and has an Explain of its own that names its rules.
func (r *Relation) Explain(ctx context.Context, word string, expected *string) (Explanation, error) {
	b, relation := budget.New(ctx), r.cascade
	input := relation.Splitter().Split(word)
	explanation := Explanation{Input: word, Expected: expected}
	if at := slices.IndexFunc(input, func(symbol string) bool { return slices.Contains(relation.Marks, symbol) }); at >= 0 {
		explanation.Blockage = &Blockage{Reason: input[at] + " is a mark of the script, not an input"}
		return explanation, nil
	}
	inputs := cascade.Line(input)
	if isTyped := len(sparse.Fresh(input, relation.Flags)) == len(relation.Flags); isTyped && len(relation.Flags) > 0 {
		all, agreeing := relation.Replayer().Readings(b, input)
		if agreeing.IsEmpty() && !all.IsEmpty() {
			explanation.Blockage = &Blockage{Reason: "on each path for this word, the flag diacritics disagree"}
			return explanation, b.Err()
		}
		if relation = relation.Erasing(relation.Flags); !agreeing.IsEmpty() {
			inputs = agreeing
		}
	}
	t := follow(b, relation, inputs)
	var outputs []string
	if outputs, explanation.Cut = cascade.Spell(t.images[len(t.images)-1], ""); expected != nil {
		if _, gives := sparse.PathSpelling(b, t.images[len(t.images)-1], *expected); gives {
			outputs, explanation.Cut = []string{*expected}, false
		} else if len(outputs) > 0 {
			explanation.Blockage = blockers(b.Attempt(blameStates), relation, input, *expected)
		}
	}
	for _, output := range outputs {
		explanation.Derivations = append(explanation.Derivations, t.derive(b, len(t.steps), output))
	}
	if len(outputs) == 0 && b.Err() == nil {
		explanation.Blockage = t.deadEnd(b)
	}
	return explanation, b.Err()
}

// A trail holds all that a cascade makes of one word, up to a stage that leaves nothing.
type trail struct {
	stages []*cascade.Stage
	// steps[i] relates images[i] to images[i+1].
	steps, images []*sparse.Graph
}

func follow(b *budget.Budget, r *cascade.Cascade, inputs *sparse.Graph) trail {
	t := trail{stages: r.Stages, images: []*sparse.Graph{inputs}}
	for i, stage := range r.Stages {
		t.steps = append(t.steps, cascade.NewMachine(stage, r.Symbols).Compose(b, t.images[i], nil))
		if t.images = append(t.images, cascade.Lower(b, t.steps[i])); t.images[i+1].IsEmpty() {
			break
		}
	}
	return t
}

// derive goes back from a word that the first so many stages give.
func (t trail) derive(b *budget.Budget, stages int, output string) Derivation {
	derivation := Derivation{Output: output}
	path, _ := sparse.PathSpelling(b, t.images[stages], output)
	after := sparse.Lowers(sparse.Spelled(t.images[stages].Pairs, path))
	for i := stages - 1; i >= 0; i-- {
		path, _ = sparse.PathWriting(b, t.steps[i], after)
		before := sparse.Uppers(sparse.Spelled(t.steps[i].Pairs, path))
		if !slices.Equal(before, after) {
			derivation.Steps = append(derivation.Steps, DerivationStep{t.stages[i].Origin, spell(after)})
		}
		after = before
	}
	slices.Reverse(derivation.Steps)
	return derivation
}

func spell(symbols []string) string {
	var word strings.Builder
	for _, symbol := range symbols {
		word.WriteString(sparse.Show(symbol))
	}
	return word.String()
}

// deadEnd blames the stage that left nothing, and shows the first words that it was given.
func (t trail) deadEnd(b *budget.Budget) *Blockage {
	const mostShown = 5
	last := len(t.steps) - 1
	stage := t.stages[last].Origin
	blockage := &Blockage{Rules: []Rule{stage}}
	words, _ := cascade.Spell(t.images[last], "")
	for _, word := range words[:min(len(words), mostShown)] {
		blockage.Rejections = append(blockage.Rejections, Rejection{t.derive(b, last, word), stage, -1})
	}
	return blockage
}

// blockers finds the fewest stages that together keep input from becoming output.
func blockers(b *budget.Budget, r *cascade.Cascade, input []string, output string) *Blockage {
	r = r.Knowing(slices.Concat(input, cascade.NewSplitter(r.Symbols).Split(output)))
	unexplained := &Blockage{Reason: "no path through the stages gives that output"}
	flat := r.Flat(b)
	if b.Err() != nil || len(r.Flags) > 0 {
		return unexplained
	}
	judge, blockage := explain.New(&flat.Stage, r.Symbols), new(Blockage)
	q := solve.Query{Must: []*dfa.DFA{judge.Alignments(b, input, &output)}}
	if q.Must[0].IsEmpty() {
		blockage.Reason = judge.Impasse(b, input, &output)
	}
	for _, objection := range judge.Objections(b, q, judge.Blockers(b, q)) {
		pairs, at := judge.Spell(objection.Word, input, flat.Constraints[objection.Constraint].Place(objection.Word))
		rejection := Rejection{Derivation{Output: output, Pairs: pairs}, judge.Rules[objection.Rule], at}

		blockage.Rules, blockage.Rejections = append(blockage.Rules, rejection.Rule), append(blockage.Rejections, rejection)
	}
	if b.Err() != nil || blockage.Reason == "" && blockage.Rules == nil {
		return unexplained
	}
	return blockage
}
