package syntax

import (
	"regexp"
	"slices"
	"strings"
)

// markerAhead returns the first arrow or _ in the rest of the statement, or "".
func (p *parser) markerAhead() string {
	for _, t := range p.tokens[p.at:] {
		if t.isMarker() {
			return t.text
		}
		if t.text == ";" || t.kind == nameToken || isKeyword(t.text) {
			break
		}
	}
	return ""
}

// arrowAhead reports whether a rule without a name starts here.
func (p *parser) arrowAhead() bool { return arrows[p.markerAhead()] != 0 }

func (p *parser) atRuleEnd() bool {
	return p.atSection() || p.peek().kind == nameToken || p.arrowAhead()
}

var lineBreak = regexp.MustCompile(`\s*\n\s*`)

// nameOf returns what stands between the quotes, with a space for each break of the line.
func nameOf(quoted string) string {
	lines := slices.DeleteFunc(lineBreak.Split(quoted[1:len(quoted)-1], -1), func(line string) bool { return line == "" })
	return strings.ReplaceAll(strings.Join(lines, " "), `%"`, `"`)
}

func (p *parser) rule() {
	start := p.at
	rule := &Rule{Span: Span{From: p.peek().From}}
	if p.peek().kind == nameToken {
		rule.Name = nameOf(p.next().text)
	}
	p.head(rule)
	// All contexts may be commented out. But a second arrow on the same line is a slip, not a rule without a name.
	if p.failed || p.peek().kind != nameToken && p.arrowAhead() && !p.atLineStart() {
		rule.Contexts = append(rule.Contexts, p.context())
	}
	rule.Contexts = append(rule.Contexts, p.contexts()...)
	for !p.atRuleEnd() {
		if p.accept("except") {
			rule.Exceptions = append(rule.Exceptions, p.contexts()...)
		} else if p.accept("where") {
			rule.Where = append(rule.Where, p.where()...)
		} else if p.atPair() && p.tokens[p.at+1].text == "in" {
			p.fail("this variable follows the semicolon that ends the where clause", "take out that semicolon, or write and in its place")
			p.closeStatement("the where clause")
		} else {
			p.fail("this context follows the rule's where clause", "move it before the keyword where")
			p.closeStatement("the context")
		}
	}
	if rule.To = p.end(); p.at == start {
		p.next()
	}
	p.Rules = append(p.Rules, rule)
}

func (p *parser) atLineStart() bool {
	return strings.Contains(p.File.Text()[p.end():p.peek().From], "\n")
}

// head reads the centre and the arrow.
func (p *parser) head(rule *Rule) {
	from := p.peek().From
	rule.Long = p.accept("<[")
	if !p.atOperand() {
		p.unexpected("the centre of the rule, such as a:b")
	}
	rule.Centre = p.expression()
	if rule.Long && !p.accept("]>") {
		p.unexpected("]> to close the centre")
	}
	arrow := p.peek()
	rule.Arrow = arrows[arrow.text]
	// The arrow of a replace rule has been read as a difference, a - >.
	replacing := strings.Index(p.File.Text()[from:max(from, p.end())], "->")
	switch long := strings.Contains(arrow.text, "=="); {
	case p.failed:
	case rule.Arrow == 0 && replacing >= 0:
		p.failAt(from+replacing, "expected an arrow of a two-level rule, but found ->", "the arrows are =>, <=, <=> and /<=")
	case rule.Arrow == 0:
		p.unexpected("an arrow (=>, <=, <=> or /<=)")
	case long && !rule.Long:
		p.fail("the arrow "+arrow.text+" needs a centre written <[ ]>", "a pair takes "+strings.Replace(arrow.text, "==", "=", 1))
	case !long && rule.Long:
		p.fail("a centre written <[ ]> needs a long arrow", "write "+strings.Replace(arrow.text, "=", "==", 1))
	default:
		if p.next(); rule.Name == "" {
			rule.Name = strings.Join(strings.Fields(p.File.Text()[from:p.end()]), " ")
		}
	}
}

func (p *parser) contexts() (contexts []Context) {
	for !p.atRuleEnd() && !isKeyword(p.peek().text) {
		contexts = append(contexts, p.context())
	}
	return contexts
}

func (p *parser) context() Context {
	context := Context{Span: Span{From: p.peek().From}}
	p.inContext = p.markerAhead() == "_"
	defer func() { p.inContext = false }()
	context.Left = p.expression()
	if !p.accept("_") {
		p.unexpected("the _ that marks the centre's place in the context")
	}
	context.Right = p.expression()
	if p.peek().text == "_" {
		p.fail("this context has a second _", "end each context with a semicolon; the symbol itself is written %_")
	}
	context.To = max(p.end(), context.From)
	p.closeStatement("the context")
	return context
}

func (p *parser) where() (blocks []Block) {
	for more := true; more; more = p.accept("and") {
		block := Block{Matcher: "freely"}
		for p.atVariable() {
			block.Variables = append(block.Variables, p.variable())
		}
		if slices.Contains(matchers, p.peek().text) {
			block.Matcher = p.next().text
		}
		if block.Variables != nil {
			blocks = append(blocks, block)
		}
	}
	// Commenting out all the variables may take the semicolon with them.
	if blocks != nil || p.failed || !p.atSection() && p.peek().kind != nameToken {
		p.closeStatement("the where clause")
	}
	return blocks
}

func (p *parser) atVariable() bool {
	return p.atPair() && p.peek().text != "and" && !slices.Contains(matchers, p.peek().text)
}

func (p *parser) variable() Variable {
	variable := Variable{Name: p.symbol("the name of a variable")}
	if !p.accept("in") {
		p.unexpected("the keyword in after the variable " + variable.Name.Text)
	}
	if !p.accept("(") {
		variable.Values = []Symbol{p.symbol("a set, or symbols in ( )")}
		if p.atVariable() && p.tokens[p.at+1].text != "in" && p.tokens[p.at+1].text != "(" {
			p.fail("the variable "+variable.Name.Text+" has several values without parentheses", "put them in ( )")
		}
		return variable
	}
	for p.atPair() {
		value := p.pair()
		if value.Colon || value.Upper.Kind == Any {
			if variable.Pairs == nil {
				variable.Pairs = map[int]*Expr{}
			}
			variable.Pairs[len(variable.Values)] = value
		}
		variable.Values = append(variable.Values, value.Upper)
	}
	if !p.accept(")") {
		p.unexpected("a symbol or )")
	}
	return variable
}
