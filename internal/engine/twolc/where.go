package twolc

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A binding gives each variable of a rule one value.
type binding map[string]value

// A value is one symbol or name, on both sides, or else a pair.
type value struct {
	upper, lower syntax.Symbol
	isPair       bool
}

// of returns what a symbol stands for: its value if it is a variable, or else itself.
func (b binding) of(symbol syntax.Symbol) value {
	if bound, ok := b[symbol.Text]; ok && symbol.Kind == syntax.Plain {
		return bound
	}
	return value{upper: symbol, lower: symbol}
}

// sides returns the sides of a pair, with values in place of variables.
func (b binding) sides(pair *syntax.Expr) (upper, lower syntax.Symbol) {
	return b.of(pair.Upper).upper, b.of(pair.Lower).lower
}

func (v value) String() string {
	if !v.isPair {
		return v.upper.Text
	}
	side := func(symbol syntax.Symbol) string {
		if symbol.Kind == syntax.Zero {
			return "0"
		}
		return cmp.Or(symbol.Text, "?")
	}
	return side(v.upper) + ":" + side(v.lower)
}

func (b binding) with(more binding) binding {
	joined := binding{}
	maps.Copy(joined, b)
	maps.Copy(joined, more)
	return joined
}

// text returns the values of the variables, in the order of their names.
func (b binding) text() string {
	var values []string
	for _, name := range slices.Sorted(maps.Keys(b)) {
		values = append(values, name+"="+b[name].String())
	}
	return strings.Join(values, " ")
}

// assignments returns the bindings that a rule's where clause makes, or none if there are more than room.
func (x *expander) assignments(rule *syntax.Rule, room int) []binding {
	all, variables := []binding{nil}, 0
	for _, block := range rule.Where {
		choices, fits := x.blockAssignments(block, room)
		if !fits || len(all)*len(choices) > room {
			x.tooManyVariants(rule)
			return nil
		}
		if variables += len(block.Variables); !x.spend(len(all)*len(choices)*variables, rule.From) {
			return nil
		}
		var joined []binding
		for _, earlier := range all {
			for _, choice := range choices {
				joined = append(joined, earlier.with(choice))
			}
		}
		all = joined
	}
	return all
}

func (x *expander) tooManyVariants(rule *syntax.Rule) {
	x.problems.Add(x.File.Error(rule.From, fmt.Sprintf("with this rule, the grammar expands to more than %d rules", MaxVariants),
		"use a set in place of a variable that occurs only once, or say matched"))
}

func (x *expander) blockAssignments(block syntax.Block, room int) (choices []binding, fits bool) {
	values := make([][]value, len(block.Variables))
	rows := [][]int{nil} // an index for each variable so far
	for i, variable := range block.Variables {
		values[i] = x.values(variable)
		if block.Matcher == "matched" && len(values[i]) != len(values[0]) {
			x.problems.Add(x.File.Error(variable.Name.Offset,
				fmt.Sprintf("%s has %d values, but %s, which it is matched with, has %d",
					variable.Name.Text, len(values[i]), block.Variables[0].Name.Text, len(values[0])), ""))
			return nil, true
		}
		if !x.spend(len(rows)*(i+len(values[i])), variable.Name.Offset) {
			return nil, true
		}
		var longer [][]int
		for _, row := range rows {
			for index := range values[i] {
				if block.Matcher == "matched" && i > 0 && index != row[0] || block.Matcher == "mixed" && slices.Contains(row, index) {
					continue
				}
				if longer = append(longer, append(slices.Clip(row), index)); len(longer) > room {
					return nil, false
				}
			}
		}
		rows = longer
	}
	for _, row := range rows {
		choice := binding{}
		for i, index := range row {
			choice[block.Variables[i].Name.Text] = values[i][index]
		}
		choices = append(choices, choice)
	}
	return choices, true
}

// values returns those of a variable. A set stands for its members, unless it is a side of a pair.
func (x *expander) values(variable syntax.Variable) (values []value) {
	for i := range variable.Values {
		if pair := variable.Pairs[i]; pair != nil {
			values = append(values, value{pair.Upper, pair.Lower, true})
			continue
		}
		for _, member := range x.members(variable.Values[i : i+1]) {
			values = append(values, value{upper: member, lower: member})
		}
	}
	return values
}
