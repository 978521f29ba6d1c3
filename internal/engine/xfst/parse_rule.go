package xfst

// rule reads a replacement, a restriction, or a plain expression.
func (p *parser) rule() *node {
	rule := &node{op: replaceNode, place: p.here(p.token.from)}
	if p.is("{") {
		p.problems.Add(rule.dialect("foma and hfst-xfst read a rule in braces as a string of characters", "reads a rule, as the paper does"))
		for more := true; more; more = p.accept(",") || p.accept(",,") {
			p.expect("{")
			rule.groups = append(rule.groups, p.groups(p.union())...)
			p.expect("}")
		}
		return rule
	}
	first := p.chain(p.union, "<", ">")
	switch {
	case p.accept("=>"):
		rule.op, rule.args = "=>", []*node{first}
		for more := true; more; more = p.comma() || p.doubledComma() {
			rule.contexts = append(rule.contexts, p.context(p.optional()))
		}
	case p.atArrow():
		rule.groups = p.groups(first)
	case p.is(",,"):
		p.failAt(p.token.from, ",, joins rules that are written out, not names or rules in brackets", "drop the brackets, or compose with .o.")
	default:
		return first
	}
	return rule
}

func (p *parser) atArrow() bool {
	_, ok := arrows[p.token.text]
	return ok && p.is(p.token.text)
}

func (p *parser) comma() bool { return !p.inArguments && p.accept(",") }

// doubledComma accepts a ,, between the contexts of =>.
func (p *parser) doubledComma() bool {
	if p.is(",,") {
		p.warnOfBareContext(p.here(p.token.from))
	}
	return p.accept(",,")
}

func (p *parser) warnOfBareContext(at place) {
	p.problems.Add(at.dialect("hfst-xfst refuses a context that follows ,, without a rule", "reads one more context of the rule before it, as foma does"))
}

// groups reads parallel replacements, of which the first upper side has been read.
func (p *parser) groups(upper *node) (groups []group) {
	for upper != nil {
		g := group{orientation: "||", mappings: []mapping{p.mapping(upper)}}
		for upper = nil; p.comma(); {
			g.mappings = append(g.mappings, p.mapping(p.union()))
		}
		if p.is("||", "//", `\\`, `\/`) {
			g.orientation = p.token.text
			p.advance()
			upper = p.contexts(&g)
		}
		if groups = append(groups, g); upper == nil && p.accept(",,") {
			upper = p.union()
		}
	}
	return groups
}

// contexts reads the contexts of g. If a comma or two lead on to another replacement, it returns that one's upper side.
func (p *parser) contexts(g *group) *node {
	for doubled := false; ; {
		if doubled && !p.atOperand() && !p.is("_") {
			return p.union()
		}
		left := p.optional()
		switch {
		case doubled && !p.is("_"):
			return left
		case doubled:
			p.warnOfBareContext(left.place)
		case p.atArrow() && len(g.contexts) > 0:
			p.problems.Add(left.dialect("hfst-xfst refuses a rule that follows a context after a single comma", "reads ,, here, as foma does"))
			return left
		}
		g.contexts = append(g.contexts, p.context(left))
		if doubled = p.accept(",,"); !doubled && !p.comma() {
			return nil
		}
	}
}

func (p *parser) context(left *node) context {
	if !p.accept("_") {
		p.unexpected("the _ that marks the place in the context")
	}
	return context{left, p.optional()}
}

func (p *parser) mapping(upper *node) mapping {
	m := mapping{upper: upper, arrow: arrows[p.token.text], place: upper.place}
	if !p.atArrow() {
		p.unexpected("an arrow such as ->")
		return m
	}
	switch p.advance(); {
	case p.is("..."):
		m.lower = p.optional()
	case !m.arrow.up && upper.op != dottedNode && p.endsMapping():
		p.problems.Add(m.dialect("hfst-xfst refuses a rule with nothing after its arrow", "applies the left side as a transducer, as foma does; a deletion is written -> 0"))
	default:
		m.lower = p.union()
	}
	if p.is("...") && m.arrow.up {
		p.failAt(p.token.from, "markup with ... needs an arrow that points right", "")
	}
	if p.accept("...") {
		m.after = p.optional()
	}
	return m
}

func (p *parser) endsMapping() bool {
	return p.is("||", "//", `\\`, `\/`, ",", ",,", ";", "]", ")", ".o.", ".O.")
}
