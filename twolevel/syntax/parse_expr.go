package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

var (
	closers  = map[string]string{"[": "]", "{": "}", "(": ")"}
	prefixes = []string{"~", `\`, "$", "$."}
)

// deeper counts one more level of the tree, until the caller restores depth.
func (p *parser) deeper() {
	if p.depth++; p.depth > maxNesting {
		p.fail(fmt.Sprintf("the expression is nested more than %d deep", maxNesting), "name its parts under Definitions")
	}
}

func (p *parser) node(op Op, from int, args ...*Expr) *Expr {
	return &Expr{Op: op, Args: args, Span: Span{from, max(from, p.end())}}
}

// expression reads unions, intersections and differences, which share one level. It may be empty, and so may its operands.
func (p *parser) expression() *Expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	p.deeper()
	left := p.sequence()
	for op := p.peek(); p.accept("|") || p.accept("&") || p.accept("-"); op = p.peek() {
		if right := p.sequence(); left.Op == Op(op.text) {
			left.Args, left.To = append(left.Args, right), right.To
		} else {
			p.deeper()
			left = p.node(Op(op.text), left.From, left, right)
		}
	}
	return left
}

func (p *parser) atOperand() bool {
	text := p.peek().text
	return p.atPair() || !p.failed && (closers[text] != "" || slices.Contains(prefixes, text))
}

func (p *parser) sequence() *Expr {
	from := p.peek().From
	var parts []*Expr
	for p.atOperand() {
		parts = append(parts, p.ignoring())
	}
	if p.refuseWildcard(); len(parts) == 1 {
		return parts[0]
	}
	return p.node(Concat, from, parts...)
}

func (p *parser) ignoring() *Expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	left := p.repeated()
	for p.accept("/") {
		p.deeper()
		left = p.node(Ignore, left.From, left, p.repeated())
	}
	return left
}

func (p *parser) repeated() *Expr {
	operand := p.prefixed()
	for op := p.peek().text; p.accept("*") || p.accept("+"); op = p.peek().text {
		p.deeper()
		operand = p.counted(p.node(Op(op), operand.From, operand))
	}
	return operand
}

func (p *parser) prefixed() *Expr {
	if t := p.peek(); slices.Contains(prefixes, t.text) && p.accept(t.text) {
		p.deeper()
		return p.node(Op(t.text), t.From, p.prefixed())
	}
	return p.counted(p.atom())
}

func (p *parser) counted(operand *Expr) *Expr {
	for !p.failed && p.peek().kind == operatorToken && p.peek().text[0] == '^' {
		if least, most := p.counts(p.peek().text[1:]); !p.failed {
			p.next()
			p.deeper()
			operand = p.node(Repeat, operand.From, operand)
			operand.Min, operand.Max = least, most
		}
	}
	return operand
}

// counts reads what follows a ^.
func (p *parser) counts(text string) (least, most int) {
	first, second, isRange := strings.Cut(strings.TrimLeft(text, "<>"), ",")
	if !isRange {
		second = first
	}
	least, leastErr := strconv.Atoi(first)
	most, mostErr := strconv.Atoi(second)
	switch {
	case first == "" || second == "" || strings.Contains(second, ","):
		p.fail("expected a count after ^, as in a^2 or a^1,3", "the symbol itself is written %^")
	case leastErr != nil || mostErr != nil || most > maxRepeat:
		p.fail(fmt.Sprintf("the count is above the limit of %d", maxRepeat), "use * or + for any number")
	case least > most:
		p.fail("the first count is larger than the second", "")
	case text[0] == '>':
		return least + 1, -1
	case text[0] == '<' && most == 0:
		p.fail("no count is less than 0", "write [] for the empty string")
	case text[0] == '<':
		return 0, most - 1
	}
	return least, most
}

func (p *parser) atom() *Expr {
	open := p.peek()
	if p.atPair() {
		return p.pair()
	}
	if closers[open.text] == "" || !p.accept(open.text) {
		p.unexpected("a pair or a bracket")
		return p.node(Concat, open.From)
	}
	inner := p.expression()
	if !p.accept(closers[open.text]) {
		p.failAt(open.From, fmt.Sprintf("this %s has no matching %s", open.text, closers[open.text]),
			"close it, or write %"+open.text+" for the symbol itself")
	}
	if open.text == "(" {
		return p.node(Option, open.From, inner)
	}
	inner.Span = Span{open.From, max(open.From, p.end())}
	return inner
}

func (p *parser) pair() *Expr {
	t := p.next()
	return &Expr{Upper: t.upper, Lower: t.lower, Colon: t.colon, Span: t.Span}
}
