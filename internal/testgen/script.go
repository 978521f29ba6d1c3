package testgen

import (
	"slices"
	"strings"
)

// A Style says which replace rules a script may have.
type Style int

// The styles.
const (
	// Downward has -> and (->) in all orientations, insertions, markup, restrictions and filters.
	Downward Style = iota
	// Portable has only what foma and hfst-xfst read alike.
	Portable
	// TwoWay has one stage with <-, <-> or their optional forms.
	TwoWay
	// Directed has one stage with @-> or its kin.
	Directed
)

// ScriptSymbols are those that the inputs of a Script are made of.
const ScriptSymbols = "abc" + Unknown

// A Script is a random cascade. It is not safe for concurrent use.
type Script struct {
	dice
	matcher
	style  Style
	stages []stage
	cuts   int
}

// A stage is parallel replacements, or else a filter: a language, or with contexts a restriction.
type stage struct {
	replacements []replacement
	filter       *expr
	contexts     []context
}

type replacement struct {
	// upper is dotted if it matches the empty string.
	upper *expr
	// lowers are the choices for the lower side, or in markup what stands before and after.
	lowers      []string
	markup      bool
	arrow       string
	orientation string
	contexts    []context
}

var xfstOperators = []string{concatOp, concatOp, concatOp, "|", "|", "&", "-", "(", "*", "+", "^", "/", "~", `\`, "$"}

// NewScript returns the script of a seed.
func NewScript(seed uint64, style Style) *Script {
	s := &Script{dice: newDice(seed), style: style}
	s.matcher = matcher{overlaps: true, known: map[question]bool{}, fits: func(text string, letter byte) bool {
		return text == string(letter) || text == "?" && letter != '.' || text == ".#." && letter == '.'
	}}
	if s.stages = []stage{s.stage()}; style == Downward || style == Portable {
		s.stages = append(s.stages, several(s.dice, 2, s.stage)[:s.IntN(2)]...)
	}
	return s
}

func (s *Script) symbol() *expr { return leaf(pick(s.dice, "a", "b", "c")) }

func (s *Script) language(depth int) *expr {
	return randomExpr(s.dice, depth, xfstOperators, func() *expr { return pick(s.dice, s.symbol(), s.symbol(), s.symbol(), s.symbol(), leaf("?")) })
}

func (s *Script) context() (c context) {
	for side := range c {
		switch c[side] = s.language(s.IntN(3)); {
		case s.oneIn(3):
			c[side] = concat()
		case s.style == Portable:
			c[side] = randomExpr(s.dice, 2, []string{concatOp, "|", "+", "("}, s.symbol)
		}
		if s.oneIn(8) {
			c[side] = [2]*expr{concat(leaf(".#."), c[side]), concat(c[side], leaf(".#."))}[side]
		}
	}
	return c
}

func (s *Script) stage() stage {
	switch {
	case s.style == Downward && s.oneIn(10):
		return stage{filter: pick(s.dice, s.symbol(), concat(s.symbol(), s.symbol())), contexts: several(s.dice, 2, s.context)}
	case s.style == Downward && s.oneIn(10):
		return stage{filter: &expr{op: "~", args: []*expr{s.language(2)}}}
	case s.style == Directed:
		arrow := pick(s.dice, "@->", "@>", "->@", ">@")
		return stage{replacements: several(s.dice, 2, func() replacement { return s.replacement(arrow, "||") })}
	}
	return stage{replacements: several(s.dice, 3, func() replacement {
		switch s.style {
		case Portable:
			return s.replacement("->", "||")
		case TwoWay:
			return s.replacement(pick(s.dice, "<-", "<->", "(<-)", "(<->)"), pick(s.dice, "||", "||", "//", `\\`, `\/`))
		}
		return s.replacement(pick(s.dice, "->", "->", "->", "(->)"), pick(s.dice, "||", "||", "||", "//", `\\`, `\/`))
	})}
}

func (s *Script) replacement(arrow, orientation string) replacement {
	r := replacement{upper: s.symbol(), arrow: arrow, orientation: orientation, contexts: several(s.dice, 2, s.context)}
	lowers := []string{"a", "b", "c", "a", "b", "c", "", "", "ab", "cc"}
	switch choice := s.IntN(8); {
	case choice == 0 && s.style <= Portable:
		r.upper, lowers = concat(), lowers[:6]
	case choice == 1:
		r.upper = concat(s.symbol(), s.symbol())
	case (choice == 2 || s.style == Directed) && s.style != Portable:
		if upper := s.language(2); s.style == Downward || !s.matches(upper, "") {
			r.upper = upper
		}
	}
	if s.style == Portable {
		r.contexts, lowers = r.contexts[:1], lowers[:min(8, len(lowers))]
	}
	if s.style == TwoWay {
		lowers = slices.DeleteFunc(lowers, func(lower string) bool { return lower == "" })
	}
	if r.lowers = []string{pick(s.dice, lowers...)}; s.oneIn(4) {
		r.lowers = append(r.lowers, pick(s.dice, lowers...))
		r.markup = (s.style == Downward || s.style == Directed) && s.oneIn(3) && !s.matches(r.upper, "")
	}
	return r
}

// Mutant returns s with a stage added, or with one replacement moved, dropped or given a context.
func (s *Script) Mutant(seed uint64) *Script {
	mutant := *s
	mutant.dice, mutant.stages = newDice(seed), slices.Clone(s.stages)
	changed := &mutant.stages[mutant.IntN(len(s.stages))]
	rules := slices.Clone(changed.replacements)
	switch choice := mutant.IntN(4); {
	case len(rules) == 0 || choice == 0:
		mutant.stages = append(mutant.stages, mutant.stage())
	case len(rules) > 1 && choice == 1:
		changed.replacements = rules[1:]
	case len(rules) > 1 && choice == 2:
		mutant.stages = append(mutant.stages, stage{replacements: rules[:1]})
		mutant.stages[slices.IndexFunc(s.stages, func(x stage) bool { return len(x.replacements) > 1 })].replacements = rules[1:]
	default:
		rules[0].contexts = append(slices.Clip(rules[0].contexts), mutant.context())
		changed.replacements = rules
	}
	return &mutant
}

// Regex returns the cascade as an expression.
func (s *Script) Regex() string {
	texts := make([]string, len(s.stages))
	for i, x := range s.stages {
		var rules []string
		for _, r := range x.replacements {
			rules = append(rules, s.spell(r))
		}
		if texts[i] = strings.Join(rules, " ,, "); x.filter != nil {
			texts[i] = xfstNotation.spell(x.filter)
		}
		if x.contexts != nil {
			texts[i] += " => " + xfstNotation.contexts(x.contexts, " , ")
		}
	}
	return "[ " + strings.Join(texts, " ] .o. [ ") + " ]"
}

// String returns the script's text.
func (s *Script) String() string { return "regex " + s.Regex() + " ;\n" }

func (s *Script) spell(r replacement) string {
	upper := xfstNotation.spell(r.upper)
	if upper == "" {
		upper = "[..]"
	} else if s.matches(r.upper, "") {
		upper = "[. " + upper + " .]"
	}
	lowers, separator := slices.Clone(r.lowers), " | "
	for i, lower := range lowers {
		if lowers[i] = spaced(lower); lower == "" {
			lowers[i] = "0"
		}
	}
	if r.markup {
		separator = " ... "
	}
	return strings.Join([]string{upper, r.arrow, strings.Join(lowers, separator), r.orientation, xfstNotation.contexts(r.contexts, " , ")}, " ")
}
