package testgen

import (
	"fmt"
	"slices"
	"strings"
)

// An expr is an expression of either language. Its op is as written, or one of the constants.
type expr struct {
	op       string
	text     string // of a leaf or a name
	args     []*expr
	min, max int
}

const (
	leafOp   = "leaf"
	nameOp   = "name" // its argument is the definition
	concatOp = " "
)

func leaf(text string) *expr { return &expr{op: leafOp, text: text} }

func concat(parts ...*expr) *expr { return &expr{op: concatOp, args: parts} }

// randomExpr returns an expression with the given operators, at most depth of them deep.
func randomExpr(d dice, depth int, operators []string, atom func() *expr) *expr {
	if depth == 0 || d.oneIn(3) {
		return atom()
	}
	e := &expr{op: pick(d, operators...), args: []*expr{randomExpr(d, depth-1, operators, atom)}}
	switch e.op {
	case concatOp, "|", "&", "-":
		e.args = append(e.args, randomExpr(d, depth-1, operators, atom))
	case "/":
		e.args = append(e.args, atom())
	case `\`:
		e.args[0] = atom()
	case "^":
		e.min = 1 + d.IntN(2)
		e.max = e.min + d.IntN(2)
	}
	return e
}

// leaves returns the texts of the leaves of e, those of its definitions too.
func (e *expr) leaves() (texts []string) {
	if e.op == leafOp {
		return []string{e.text}
	}
	for _, arg := range e.args {
		texts = append(texts, arg.leaves()...)
	}
	return texts
}

func (e *expr) substituted(values *strings.Replacer) *expr {
	changed := &expr{op: e.op, text: values.Replace(e.text), min: e.min, max: e.max}
	for _, arg := range e.args {
		changed.args = append(changed.args, arg.substituted(values))
	}
	return changed
}

// A notation writes expressions with no more brackets than its precedence needs.
type notation struct {
	// levels are the operators, the loosest first.
	levels [][]string
	count  string
}

var (
	twolcNotation = notation{[][]string{{"|", "&", "-"}, {concatOp}, {"/"}, {"*", "+"}, {"~", `\`, "$", "$."}, {"^"}}, "%s^%d,%d"}
	xfstNotation  = notation{[][]string{{"|", "&", "-"}, {concatOp}, {"/"}, {"~", "$", "$."}, {"*", "+", "^"}, {`\`}}, "%s^{%d,%d}"}
)

func (n notation) level(e *expr) int {
	if level := slices.IndexFunc(n.levels, func(ops []string) bool { return slices.Contains(ops, e.op) }); level >= 0 {
		return level
	}
	return len(n.levels)
}

func (n notation) operand(e *expr, level int) string {
	if n.level(e) < level {
		return "[ " + n.spell(e) + " ]"
	}
	return n.spell(e)
}

func (n notation) spell(e *expr) string {
	switch level := n.level(e); e.op {
	case leafOp, nameOp:
		return e.text
	case "(":
		return "( " + n.spell(e.args[0]) + " )"
	case "*", "+":
		return n.operand(e.args[0], level+1) + e.op
	case "^":
		return fmt.Sprintf(n.count, n.operand(e.args[0], level+1), e.min, e.max)
	case "~", `\`, "$", "$.":
		return e.op + " " + n.operand(e.args[0], level+1)
	case concatOp:
		parts := make([]string, len(e.args))
		for i, arg := range e.args {
			parts[i] = n.operand(arg, level)
		}
		return strings.Join(parts, " ")
	default:
		return n.operand(e.args[0], level) + " " + e.op + " " + n.operand(e.args[1], level+1)
	}
}

// A context is a left and a right one.
type context [2]*expr

func (n notation) contexts(contexts []context, separator string) string {
	texts := make([]string, len(contexts))
	for i, c := range contexts {
		texts[i] = strings.TrimSpace(n.spell(c[0]) + " _ " + n.spell(c[1]))
	}
	return strings.Join(texts, separator)
}
