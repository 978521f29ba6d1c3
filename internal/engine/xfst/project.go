package xfst

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

var projections = map[string]int{".u": upperTape, ".1": upperTape, ".l": lowerTape, ".2": lowerTape}

// A passage is a language put through a stage, towards a tape. No language is all strings.
type passage struct {
	language *dfa.DFA
	stage    *cascade.Stage
	tape     int
}

// side returns one side of a cascade, by passing a language from stage to stage. That is far
// smaller than their product. Optimality grammars take a side after each constraint, so the steps are kept.
func (c *compiler) side(v value, tape int) value {
	stages := c.build(v)
	if tape == upperTape {
		slices.Reverse(stages)
	}
	var language *dfa.DFA
	for _, stage := range stages {
		step := passage{language, stage, tape}
		if c.passages[step] == nil {
			c.passages[step] = c.pass(step)
		}
		language = c.passages[step]
	}
	return c.automaton(language)
}

func (c *compiler) pass(step passage) *dfa.DFA {
	stages := []*cascade.Stage{step.stage}
	if step.tape == upperTape {
		stages[0] = step.stage.Inverse()
	}
	if step.language != nil {
		copying := cascade.Stage{Pairs: c.alphabet.Pairs[:c.edge+1], Constraints: []cascade.Constraint{{DFA: step.language}}}
		stages = slices.Insert(stages, 0, copying.Compact())
	}
	whole := cascade.Merge(c.budget, stages)
	return dfa.Project(c.budget, whole.Constraints[0].DFA, func(letter int) int { return c.copyOf(whole.Pairs[letter].Lower) })
}
