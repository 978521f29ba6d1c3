package emit

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A ruleBlock is one parallel rule, as forms.
type ruleBlock struct {
	*draft.Step
	scopes   [2]scope
	sections []*section
}

// A section is what one rule of the grammar has in a block.
type section struct {
	*draft.Part
	replacements []*replacement
	vocabulary   []*namedSet
}

// A replacement is changes with the contexts that they share.
type replacement struct {
	changes  []change
	contexts []*writtenContext
}

type writtenContext struct {
	sides [2]*form
	// offsets are those of the grammar's contexts and exceptions that it comes from.
	offsets []int
}

func (d *drafter) block(step *draft.Step) (*ruleBlock, bool) {
	block, before := &ruleBlock{Step: step}, d.unwritten
	own := before
	for _, part := range step.Parts {
		for _, clause := range part.Clauses {
			for _, c := range clause.Changes {
				own = own.Minus(dfa.SetOf(slices.DeleteFunc(slices.Clone(c.To), func(symbol int) bool { return symbol == dfa.Skip })...))
			}
		}
	}
	for _, part := range step.Parts {
		s := &section{Part: part}
		if part.Rule != nil {
			s.vocabulary = d.vocabulary([]*twolc.Rule{part.Rule})
		}
		for side := range block.scopes {
			block.scopes[side] = scope{writer: d.writer, present: step.Present[side].Minus(own), vocabulary: s.vocabulary}
		}
		if !d.fill(s, block) {
			return nil, false
		}
		if len(s.replacements) > 0 {
			block.sections = append(block.sections, s)
		}
	}
	if step.Guess {
		block.joinAlike()
	}
	return block, true
}

// joinAlike makes one replacement of the guesses that have the same context.
func (b *ruleBlock) joinAlike() {
	var earlier []*replacement
	for _, s := range b.sections {
		s.replacements = slices.DeleteFunc(s.replacements, func(r *replacement) bool {
			at := slices.IndexFunc(earlier, func(old *replacement) bool { return old.contexts[0].sides == r.contexts[0].sides })
			if at < 0 {
				earlier = append(earlier, r)
				return false
			}
			earlier[at].changes = append(earlier[at].changes, r.changes...)
			return true
		})
	}
}

// A site is changes with one context, before it is written.
type site struct {
	changes []draft.Change
	sides   twolc.Context
	offsets []int
}

// fill writes the replacements of a section.
func (d *drafter) fill(s *section, block *ruleBlock) bool {
	var sites []site
	for _, clause := range s.Clauses {
		own, ok := d.sitesOf(clause, block)
		if !ok {
			return false
		}
		sites = append(sites, own...)
	}
	slices.SortStableFunc(sites, func(x, y site) int { return x.offsets[0] - y.offsets[0] })
	var written []*replacement
	for _, x := range sites {
		c := &writtenContext{offsets: x.offsets}
		for side, scope := range block.scopes {
			c.sides[side] = d.form(scope, x.sides[side], atStart+end(side))
		}
		at := slices.IndexFunc(written, func(r *replacement) bool { return r.contexts[0].sides == c.sides })
		if at < 0 {
			at, written = len(written), append(written, &replacement{contexts: []*writtenContext{c}})
		}
		for _, from := range x.changes {
			if d.unwritten.Has(from.From[0]) {
				continue
			}
			if c := (change{d.symbols(from.From, "[..]"), d.symbols(from.To, "0")}); !slices.Contains(written[at].changes, c) {
				written[at].changes = append(written[at].changes, c)
			}
			for _, symbol := range from.To {
				if symbol != dfa.Skip {
					d.unwritten = d.unwritten.Without(symbol)
				}
			}
		}
	}
	for _, r := range written {
		if at := slices.IndexFunc(s.replacements, func(old *replacement) bool { return slices.Equal(old.changes, r.changes) }); at >= 0 {
			s.replacements[at].contexts = append(s.replacements[at].contexts, r.contexts...)
		} else if len(r.changes) > 0 {
			s.replacements = append(s.replacements, r)
		}
	}
	return true
}

// sitesOf returns the contexts of a clause, with its exceptions inside them.
func (d *drafter) sitesOf(clause draft.Clause, block *ruleBlock) (sites []site, ok bool) {
	written := clause.Map(func(e *regex.Expr, side regex.Side) *regex.Expr {
		s := block.scopes[side]
		return s.peeled(s.Pool.Trim(s.tidy(s.restrict(e)), side), side)
	})
	possible := func(contexts []plan.Context) []plan.Context {
		return plan.Factor(d.Pool, slices.DeleteFunc(contexts, func(c plan.Context) bool { return c.Context[regex.Left].IsEmpty() || c.Context[regex.Right].IsEmpty() }))
	}
	exceptions := possible(written.Exceptions)
	// The peers' time over // and \\ grows steeply with the contexts, and each would need its copy of the exceptions.
	joins := len(exceptions) > 0 || block.Feeding != plan.FeedsNothing && (len(block.Parts) > 1 || len(block.Parts[0].Clauses) > 1)
	var joined []site
	for _, c := range possible(written.Contexts) {
		if !d.join(joined, c, joins) {
			joined = append(joined, site{clause.Changes, c.Context, []int{c.Offset}})
		}
	}
	for _, x := range joined {
		folded, ok := folder{block.scopes, d.budget}.fold(plan.Context{Context: x.sides}, exceptions)
		if !ok {
			return nil, false
		}
		for _, e := range exceptions {
			x.offsets = append(x.offsets, e.Offset)
		}
		for _, c := range folded {
			sites = append(sites, site{x.changes, c.Context, x.offsets})
		}
	}
	return sites, true
}

// join adds a context to a site that shares a side with it, if it must or if that side is long. It reports whether it did.
func (d *drafter) join(sites []site, c plan.Context, must bool) bool {
	const shortestShared = 4
	for i, x := range sites {
		for side, shared := range x.sides {
			if shared == c.Context[side] && (must || shared.Size >= shortestShared) {
				sites[i].sides[1-side], sites[i].offsets = d.Pool.Union(x.sides[1-side], c.Context[1-side]), append(x.offsets, c.Offset)
				return true
			}
		}
	}
	return false
}

func (b *ruleBlock) rules() (rules []*twolc.Rule) {
	for _, s := range b.sections {
		if s.Rule != nil {
			rules = plan.AddRules(rules, s.Rule)
		}
	}
	return rules
}

func (b *ruleBlock) eachContext(visit func(*section, *writtenContext)) {
	for _, s := range b.sections {
		for _, r := range s.replacements {
			for _, c := range r.contexts {
				visit(s, c)
			}
		}
	}
}

func (c *writtenContext) isEverywhere() bool {
	return c.sides[regex.Left].text+c.sides[regex.Right].text == ""
}

func (c *writtenContext) text() string {
	return strings.Trim(c.sides[regex.Left].in(sequence)+soft+"_"+soft+c.sides[regex.Right].in(sequence), soft)
}

// blockStep lays a block out.
func (d *drafter) blockStep(b *ruleBlock) Step {
	step := Step{Name: d.blockName(b), Rules: b.rules(), guesses: b.Guess, parts: map[*twolc.Rule]string{}}
	b.makePortable()
	var lines []string
	isJoint := len(b.sections) > 1 && !b.Guess
	sections := slices.DeleteFunc(slices.Clone(b.sections), func(s *section) bool { return len(s.replacements) == 0 })
	for i, s := range sections {
		if isJoint && i > 0 {
			lines = append(lines, "")
		}
		if isJoint {
			lines = append(lines, indented(d.sectionComments(s))...)
		} else if !b.Guess {
			step.comments = d.sectionComments(s)
		}
		own := d.sectionLines(s, b, i == len(sections)-1)
		lines, step.parts[s.Rule] = append(lines, own...), strings.Join(own, "\n")
	}
	step.comments = slices.Concat(d.defineHelpers(b), d.blockComments(b), step.comments)
	step.Text = strings.Join(slices.Concat([]string{"define " + step.Name + " ["}, lines, []string{"] ;"}), "\n")
	if line := "define " + step.Name + " " + strings.TrimSpace(lines[0]) + " ;"; len(lines) == 1 && width(line) <= lineWidth && !strings.Contains(line, "  #") {
		step.Text, step.parts = line, nil
	}
	return step
}

// makePortable gives one replacement of a list just one context, without which hfst-xfst ignores them all.
func (b *ruleBlock) makePortable() {
	count := 0
	for _, s := range b.sections {
		for _, r := range s.replacements {
			if count++; len(r.contexts) == 1 && !r.contexts[0].isEverywhere() {
				return
			}
		}
	}
	for _, s := range b.sections {
		if at := slices.IndexFunc(s.replacements, func(r *replacement) bool { return len(r.contexts) > 1 }); at >= 0 && count > 1 {
			r := s.replacements[at]
			s.replacements = slices.Replace(s.replacements, at, at+1, &replacement{r.changes, r.contexts[:1]}, &replacement{r.changes, r.contexts[1:]})
			return
		}
	}
}

func indented(lines []string) []string {
	var all []string
	for line := range strings.Lines(strings.Join(lines, "\n")) {
		all = append(all, indent+strings.TrimSuffix(line, "\n"))
	}
	return all
}

func (d *drafter) sectionLines(s *section, b *ruleBlock, isLast bool) (lines []string) {
	const widestHead = 28
	arrow, orientation := "->", orientations[b.Feeding]+" "
	if b.Optional {
		arrow = "(->)"
	}
	heads, column := make([]string, len(s.replacements)), 0
	for i, r := range s.replacements {
		if heads[i] = mappings(r.changes, arrow); width(heads[i]) <= widestHead {
			column = max(column, width(heads[i]))
		}
	}
	for i, r := range s.replacements {
		separator := " ,,"
		if isLast && i == len(heads)-1 {
			separator = ""
		}
		if slices.ContainsFunc(r.contexts, (*writtenContext).isEverywhere) {
			lines = append(lines, wrap(indent, indent, heads[i]+separator)...)
			continue
		}
		lead := indent + flat(heads[i]) + strings.Repeat(" ", max(column-width(heads[i]), 0)+1) + orientation
		if width(heads[i]) > widestHead {
			lines, lead = append(lines, wrap(indent, "", heads[i])...), indent+indent+orientation
		}
		for j, c := range r.contexts {
			end := " ,"
			if j == len(r.contexts)-1 {
				end = separator
			}
			lines = append(lines, d.commented(wrap(lead, indent, c.text()+end), c, !b.Guess)...)
			lead = strings.Repeat(" ", width(lead))
		}
	}
	return lines
}

// commented puts the comments of a context after its last line if there is room, and else before its first.
func (d *drafter) commented(lines []string, c *writtenContext, wanted bool) []string {
	var comments []string
	for _, offset := range c.offsets {
		if wanted {
			comments = append(comments, d.notes.take(offset)...)
		}
	}
	if last := len(lines) - 1; len(comments) == 1 && width(lines[last])+width(comments[0]) < lineWidth && !testMarker.MatchString(strings.TrimLeft(comments[0], "# ")) {
		return append(lines[:last], lines[last]+"  "+comments[0])
	}
	return append(indented(comments), lines...)
}
