package xfst

import (
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// surroundings are a left and a right context, indexed by regex.Side.
type surroundings [2]*regex.Expr

// surroundings evaluates contexts. No context at all is one that always holds.
func (c *compiler) surroundings(contexts []context) []surroundings {
	if len(contexts) == 0 {
		return []surroundings{{c.pool.Epsilon(), c.pool.Epsilon()}}
	}
	all := make([]surroundings, len(contexts))
	for i, context := range contexts {
		for side, n := range context {
			all[i][side] = c.pool.Trim(c.language(n, "a context"), regex.Side(side))
		}
	}
	return all
}

// places returns the condition that one of the contexts holds. For each side,
// tapes has the symbol that each letter of the space shows to it, or dfa.Skip.
func (c *compiler) places(space regex.Space, contexts []surroundings, tapes [2][]int) *dfa.DFA {
	conditions := make([]*dfa.DFA, len(contexts))
	for i, context := range contexts {
		var sides [2]*dfa.DFA
		for side, tape := range tapes {
			sides[side] = dfa.Renamed(c.sides.Of(context[side], regex.Side(side)), tape)
		}
		conditions[i] = space.Between(c.budget, sides[regex.Left], sides[regex.Right])
	}
	return dfa.Union(c.budget, conditions...)
}

// restriction compiles A => L _ R: the strings in which every A has one of the contexts.
func (c *compiler) restriction(n *node) value {
	centre, contexts := c.language(n.args[0], "the left side of =>"), c.surroundings(n.contexts)
	c.warnOfContexts(n.contexts, true)
	build := func() *dfa.DFA {
		space := regex.Space{All: c.symbols, Here: c.edge}
		tape := make([]int, c.edge)
		for letter := range tape {
			tape[letter] = letter
		}
		places := c.places(space, contexts, [2][]int{tape, tape})
		if centre.Op == regex.Letters {
			return space.Restrict(c.budget, centre.Set, places)
		}
		return space.ForbidStrings(c.budget, c.strings(centre), dfa.Minus(c.budget, space.Anywhere(c.budget), places))
	}
	if centre.Nullable {
		return c.automaton(build())
	}
	return value{expr: c.pool.Automaton(true, build)}
}
