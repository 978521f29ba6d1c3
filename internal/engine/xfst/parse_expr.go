package xfst

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

func (p *parser) is(operators ...string) bool {
	return !p.failed && p.token.kind == operatorToken && slices.Contains(operators, p.token.text)
}

func (p *parser) accept(operator string) bool {
	if !p.is(operator) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(operator string) {
	if !p.accept(operator) {
		p.unexpected(operator)
	}
}

// unsupportedOperator is the shuffle or a quotient.
var unsupportedOperator = regexp.MustCompile(`^(?:<>|\\\\\\|///|/\\/)`)

func (p *parser) unexpected(wanted string) {
	switch t := p.token; {
	case t.kind == endToken:
		p.failAt(p.previousEnd, "expected "+wanted+", but the text ends", "")
	case p.startsStatement():
		p.failAt(p.previousEnd, "expected "+wanted+" before the next statement", "")
	case t.kind == operatorToken && unsupportedOperator.MatchString(p.file.Text()[t.from:]):
		p.refuse(t.from, "the operator "+unsupportedOperator.FindString(p.file.Text()[t.from:])+" is not supported", "")
	case t.kind == operatorToken && len(t.text) > 1 && t.text[0] == '_':
		p.refuse(t.from, "the built-in function "+t.text+" is not supported", "")
	case t.kind == operatorToken && len(t.text) == 1 && t.text != ";":
		p.failAt(t.from, "expected "+wanted+", but found "+t.text, "the symbol itself is written %"+t.text)
	default:
		p.failAt(t.from, "expected "+wanted+", but found "+p.file.Text()[t.from:t.to], "")
	}
}

// deeper counts one more level of the tree, until the caller restores depth.
func (p *parser) deeper() {
	if p.depth++; p.depth > MaxNesting {
		p.failAt(p.token.from, fmt.Sprintf("the expression is nested more than %d deep", MaxNesting), "name its parts with define")
	}
}

// chain reads operands joined by operators of one level, from left to right.
func (p *parser) chain(operand func() *node, operators ...string) *node {
	defer func(depth int) { p.depth = depth }(p.depth)
	left := operand()
	for joined := false; p.is(operators...); joined = true {
		op := p.token.text
		if op == "/" && unsupportedOperator.MatchString(p.file.Text()[p.token.from:]) {
			p.unexpected("an operator")
		}
		if p.advance(); !joined || left.op != op {
			p.deeper()
			left = &node{op: op, args: []*node{left}, place: left.place}
		}
		left.args = append(left.args, operand())
	}
	return left
}

func (p *parser) expression() *node {
	defer func(depth int) { p.depth = depth }(p.depth)
	p.deeper()
	return p.chain(p.rule, ".o.", ".O.", ".x.")
}

func (p *parser) union() *node { return p.chain(p.sequence, "|", "&", "-", ".P.", ".p.") }

// optional reads a union, or the empty string where there is none.
func (p *parser) optional() *node {
	if p.atOperand() {
		return p.union()
	}
	return &node{op: concatNode, place: p.here(p.token.from)}
}

func (p *parser) atOperand() bool {
	if p.token.kind == operatorToken {
		return p.is("[", "[.", "(", "?", ".#.", "~", `\`, "$", "$.", "$?", "`")
	}
	return !p.failed && p.token.kind != endToken && !p.startsStatement()
}

func (p *parser) sequence() *node {
	first := p.chain(p.prefixed, "/", "./.")
	if !p.atOperand() {
		return first
	}
	sequence := &node{op: concatNode, args: []*node{first}, place: first.place}
	for p.atOperand() {
		sequence.args = append(sequence.args, p.chain(p.prefixed, "/", "./."))
	}
	p.warnOfUndottedOperators(sequence.args)
	return sequence
}

// warnOfUndottedOperators finds `A o B` for `A .o. B`. Hardly anyone concatenates a rule with a letter.
func (p *parser) warnOfUndottedOperators(sequence []*node) {
	for i := 1; i+1 < len(sequence); i++ {
		n := sequence[i]
		isBareLetter := n.op == symbolNode && len(n.text) == 1 && p.file.Text()[n.offset] == n.text[0]
		if isBareLetter && slices.Contains(operators, "."+n.text+".") && (endsInRule(sequence[i-1]) || endsInRule(sequence[i+1])) {
			p.problems.Add(p.file.Warning(n.offset, "this "+n.text+" beside a rule is a symbol, which every word must then have",
				"did you mean ."+n.text+".? Write %"+n.text+" for the symbol"))
		}
	}
}

// endsInRule reports whether n is a rule, or a composition that ends in one.
func endsInRule(n *node) bool {
	for {
		switch n.op {
		case nameNode:
			n = n.definition.body
		case ".o.", ".O.", ".i":
			n = n.args[len(n.args)-1]
		default:
			return n.op == replaceNode || n.op == "=>"
		}
	}
}

func (p *parser) prefix(operand func() *node) *node {
	defer func(depth int) { p.depth = depth }(p.depth)
	prefixed := &node{op: p.token.text, place: p.here(p.token.from)}
	p.advance()
	p.deeper()
	prefixed.args = []*node{operand()}
	return prefixed
}

func (p *parser) prefixed() *node {
	if p.is("~", "$", "$.", "$?") {
		return p.prefix(p.prefixed)
	}
	defer func(depth int) { p.depth = depth }(p.depth)
	operand := p.chain(p.negated, ":")
	for {
		if p.is(p.token.text) && strings.HasPrefix(p.token.text, "::") {
			operand = p.weighed(operand)
			continue
		}
		operator := &node{op: p.token.text, args: []*node{operand}, place: operand.place}
		if p.is(p.token.text) && len(operator.op) > 1 && operator.op[0] == '^' {
			p.count(operator)
		} else if !p.is("*", "+", ".i", ".u", ".l", ".r", eliminateNode, ".1", ".2") {
			return operand
		}
		if p.is(eliminateNode) {
			p.problems.Add(p.here(p.token.from).dialect("hfst-xfst refuses .f", "eliminates all flags, as foma does"))
		}
		p.advance()
		p.deeper()
		operand = operator
	}
}

func (p *parser) count(repeat *node) {
	var numbers []int
	for _, digits := range strings.FieldsFunc(repeat.op, func(c rune) bool { return !unicode.IsDigit(c) }) {
		number, err := strconv.Atoi(digits)
		if numbers = append(numbers, number); err != nil || number > MaxRepeat {
			p.failAt(p.token.from, fmt.Sprintf("the count is above the limit of %d", MaxRepeat), "use * or + for any number")
		}
	}
	repeat.min, repeat.max = numbers[0], numbers[len(numbers)-1]
	switch repeat.op[1] {
	case '<':
		repeat.min, repeat.max = 0, numbers[0]-1
	case '>':
		repeat.min, repeat.max = numbers[0]+1, numbers[0]+1
	}
	if repeat.min > repeat.max {
		p.failAt(p.token.from, "no number of repetitions fits this count", "")
	}
	if repeat.op[1] == '>' {
		repeat.max = -1
	}
	repeat.op = "^"
}

func (p *parser) negated() *node {
	if p.is(`\`) {
		return p.prefix(p.negated)
	}
	return p.atom()
}

func (p *parser) atom() *node {
	t := p.token
	at := p.here(t.from)
	if !p.atOperand() || p.is("~", "$", "$.", "$?") {
		p.unexpected("an expression")
		return &node{op: concatNode, place: at}
	}
	if p.accept("`") {
		return p.backquoted(at)
	}
	if p.advance(); t.kind == operatorToken {
		return p.bracketed(t)
	}
	switch {
	case t.kind == stringToken:
		letters := &node{op: concatNode, place: at}
		for _, c := range t.text {
			letters.args = append(letters.args, p.symbol(string(c), t.from))
		}
		return letters
	case t.kind == quotedToken && p.lexc == nil: // hfst-lexc reads a name even in quotes
	case t.kind == wordToken && t.text == "0" && !t.escaped:
		return &node{op: concatNode, place: at}
	case t.kind == wordToken && strings.HasPrefix(t.text, "@") && !t.escaped && p.token.kind == quotedToken && p.token.from == t.to:
		return p.quotedFile(t)
	case slices.Contains(p.parameters, t.text):
		return &node{op: parameterNode, text: t.text, place: at}
	case p.names[t.text] != nil:
		return p.call(t)
	}
	return p.symbol(t.text, t.from)
}

// backquoted reads the rest of `[A, old, new].
func (p *parser) backquoted(at place) *node {
	defer func(was bool) { p.inArguments = was }(p.inArguments)
	p.inArguments = true
	p.expect("[")
	operand := p.expression()
	var symbols [2]token
	for i := range symbols {
		p.expect(",")
		if symbols[i] = p.token; p.token.kind != wordToken && p.token.kind != quotedToken {
			p.unexpected("one symbol")
		}
		if !p.failed {
			p.advance()
		}
	}
	p.expect("]")
	old, put := symbols[0], symbols[1]
	if put.kind == wordToken && put.text == "0" && !put.escaped {
		put.text = ""
	}
	return p.renaming(operand, old.text, put.text, at)
}

func (p *parser) call(name token) *node {
	call := p.use(name.text, name.from)
	wanted := len(call.definition.parameters)
	if wanted > 0 && p.accept("(") {
		defer func(was bool) { p.inArguments = was }(p.inArguments)
		p.inArguments = true
		for more := true; more; more = p.accept(",") {
			call.args = append(call.args, p.expression())
		}
		p.expect(")")
	}
	if len(call.args) != wanted {
		p.failAt(name.from, fmt.Sprintf("%s takes %d arguments, and has %d here", name.text, wanted, len(call.args)), "")
	}
	return call
}

func (p *parser) bracketed(open token) *node {
	closer := map[string]string{"[": "]", "[.": ".]", "(": ")"}[open.text]
	outer := &node{op: open.text, place: p.here(open.from)}
	if closer == "" {
		if p.lexc != nil && open.text == edge {
			return p.symbol(edge, open.from)
		}
		return outer
	}
	defer func(was bool) { p.inArguments = was }(p.inArguments)
	p.inArguments = false
	inner := &node{op: concatNode, place: outer.place}
	if !p.is(closer) {
		inner = p.expression()
	}
	if p.is(";") || p.token.kind == endToken || p.startsStatement() {
		p.failAt(open.from, fmt.Sprintf("this %s has no matching %s", open.text, closer), "")
	}
	if p.expect(closer); open.text == "[" {
		return inner
	}
	outer.args = []*node{inner}
	return outer
}
