package twolc

import (
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

func (x *expander) indexSides() {
	for side := range x.sides {
		letters := map[string][]int{}
		for letter, pair := range x.Pairs {
			symbol := [2]string{pair.Upper, pair.Lower}[side]
			letters[symbol] = append(letters[symbol], letter)
		}
		x.sides[side], x.setSides[side] = map[string]dfa.Set{}, map[string]dfa.Set{}
		for symbol, list := range letters {
			x.sides[side][symbol] = dfa.SetOf(list...)
		}
		for name, members := range x.sets {
			var list []int
			for _, member := range members {
				if list = append(list, letters[member.Text]...); member.Kind == syntax.Edge {
					list = append(list, x.Edge())
				}
			}
			x.setSides[side][name] = dfa.SetOf(list...)
		}
	}
	x.anything = x.Pool.Letters(dfa.Below(x.Edge() + 1))
	// From here on, a definition is known once it has been read.
	clear(x.definitions)
}

// expression translates a node under the current bindings. Only in a context is # the edge too.
func (x *expander) expression(node *syntax.Expr, inContext bool) *regex.Expr {
	e := x.operate(node, inContext)
	if e.Length > regex.MaxLength {
		x.problems.Add(x.File.Error(node.From, fmt.Sprintf("written out, this expression is more than %d pairs long", regex.MaxLength), "use * or + for any number"))
		return x.Pool.Nothing()
	}
	return e
}

func (x *expander) operate(node *syntax.Expr, inContext bool) *regex.Expr {
	if x.steps > MaxSteps {
		return x.Pool.Nothing()
	}
	if node.Op == syntax.Pair {
		return x.pair(node, inContext)
	}
	args := make([]*regex.Expr, len(node.Args))
	for i, arg := range node.Args {
		if args[i] = x.expression(arg, inContext); arg.From == arg.To {
			x.warnOfMissingOperand(node.Op, arg.From)
		}
	}
	pool := x.Pool
	switch node.Op {
	case syntax.Concat:
		return pool.Concat(args...)
	case syntax.Union:
		return pool.Union(args...)
	case syntax.Intersect:
		for _, arg := range args[1:] {
			args[0] = pool.Intersect(args[0], arg)
		}
		return args[0]
	case syntax.Minus:
		return pool.Minus(args[0], pool.Union(args[1:]...))
	case syntax.Ignore:
		return pool.Ignore(args[0], args[1])
	default:
		return x.unary(node, args[0])
	}
}

// warnOfMissingOperand is for what commenting out an alternative leaves, as in [ a | ].
func (x *expander) warnOfMissingOperand(op syntax.Op, offset int) {
	if op == syntax.Union || op == syntax.Intersect || op == syntax.Minus {
		x.problems.Add(x.File.Warning(offset, "the operator "+string(op)+" lacks an operand here, which is read as the empty string",
			"take the operator out, or write [] if that is meant; the symbol itself is written %"+string(op)))
	}
}

func (x *expander) unary(node *syntax.Expr, arg *regex.Expr) *regex.Expr {
	pool := x.Pool
	all := pool.Star(x.anything)
	switch node.Op {
	case syntax.Option:
		return pool.Option(arg)
	case syntax.Star:
		return pool.Star(arg)
	case syntax.Plus:
		return pool.Plus(arg)
	case syntax.Repeat:
		x.spend(max(node.Min, node.Max), node.From)
		more := []*regex.Expr{pool.Star(arg)}
		if node.Max >= 0 {
			more = slices.Repeat([]*regex.Expr{pool.Option(arg)}, node.Max-node.Min)
		}
		return pool.Concat(append(slices.Repeat([]*regex.Expr{arg}, node.Min), more...)...)
	case syntax.Complement:
		return pool.Minus(all, arg)
	case syntax.OtherPair:
		return pool.Minus(x.anything, arg)
	case syntax.Contains:
		return pool.Concat(all, arg, all)
	default: // $. is exactly one occurrence.
		return pool.Minus(pool.Concat(all, arg, all), pool.Concat(all, arg, all, arg, all))
	}
}

func (x *expander) pair(node *syntax.Expr, inContext bool) *regex.Expr {
	upper, lower := x.bindings.sides(node)
	for _, side := range []syntax.Symbol{node.Upper, node.Lower} {
		if bound := x.bindings.of(side); bound.isPair && node.Colon {
			x.problems.Add(x.File.Error(side.Offset, side.Text+" has a pair among its values, so it cannot be one side of a pair",
				"drop the colon, or give each side a variable and say matched"))
		}
	}
	for _, side := range []syntax.Symbol{upper, lower} {
		index, isDefinition := x.definitionOf(side)
		if !isDefinition {
			continue
		}
		if node.Colon || x.bindings.of(node.Upper).isPair {
			x.problems.Add(x.File.Error(side.Offset, side.Text+" is a definition, so it cannot be one side of a pair",
				"drop the colon, or make it a set of symbols under Sets"))
		}
		x.sees, x.chain = x.sees.Or(x.Definitions[index].Sees), max(x.chain, x.chains[index])
		return x.Definitions[index].Body
	}
	letters := x.side(0, upper).And(x.side(1, lower))
	if upper.Kind != syntax.Any || lower.Kind != syntax.Any {
		named := x.namedDiacritics(upper, lower)
		letters, x.sees = letters.Minus(x.Skipped).Or(named), x.sees.Or(named)
	}
	if upper.Kind == syntax.Edge || upper.Kind == syntax.Any && lower.Kind == syntax.Edge || upper.Kind == syntax.Hash && inContext {
		letters = letters.With(x.Edge())
	}
	x.matches[node] = x.matches[node] || !letters.IsEmpty()
	return x.Pool.Letters(letters)
}

func (x *expander) side(side int, symbol syntax.Symbol) dfa.Set {
	if symbol.Kind == syntax.Any {
		return x.anything.Set
	}
	if x.isSet(symbol) {
		return x.setSides[side][symbol.Text]
	}
	return x.sides[side][symbol.Text]
}

// namedDiacritics returns the diacritics of a pair. As in hfst-twolc, a set names one only if the lower side has it or 0.
func (x *expander) namedDiacritics(upper, lower syntax.Symbol) dfa.Set {
	named := x.side(0, upper).And(x.Skipped)
	if upper.Kind == syntax.Any || named.IsEmpty() {
		return dfa.Set{}
	}
	if x.diacritics[upper.Text] || lower.Kind == syntax.Zero {
		return named
	}
	for letter := range named.All() {
		fits := func(s syntax.Symbol) bool { return s.Kind == syntax.Zero || s.Text == x.Pairs[letter].Upper }
		if !fits(lower) && !slices.ContainsFunc(x.membersOf(lower), fits) {
			named = named.Without(letter)
		}
	}
	return named
}
