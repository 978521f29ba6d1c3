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
	// twins are the rules whose changes it makes too.
	twins []*section
	// noted are its contexts and exceptions, and pieces the sides of those that have comments.
	noted  []plan.Context
	pieces []piece
}

// A replacement is changes with the contexts that they share.
type replacement struct {
	changes  []change
	contexts []*writtenContext
	// mappings are the changes as they are written.
	mappings []mapping
}

// A mapping is symbols that are replaced alike.
type mapping struct {
	upper *form
	lower string
}

// A piece is one side of a context or an exception that has comments.
type piece struct {
	*form
	offset int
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
		if d.findPieces(s, block); len(s.replacements) > 0 {
			block.sections = append(block.sections, s)
		}
	}
	if step.Guess {
		block.joinAlike()
	} else if step.Feeding != plan.FeedsNothing {
		block.joinTwins()
	}
	for _, s := range block.sections {
		for _, r := range s.replacements {
			for _, g := range grouped(r.changes) {
				upper := form{op: regex.Letters, text: strings.Join(g.uppers, " |"+soft), holds: loose}
				if len(g.uppers) == 1 {
					upper.holds = atomic
				}
				r.mappings = append(r.mappings, mapping{d.forms.intern(upper), choice(g.lowers)})
			}
		}
	}
	return block, true
}

func (d *drafter) findPieces(s *section, block *ruleBlock) {
	defer d.onlyMeasuring()()
	scopes := block.scopes
	for side := range scopes {
		scopes[side].measured = map[placed]*form{}
	}
	for _, c := range s.noted {
		for side, scope := range scopes {
			e := c.Context[side]
			if d.notes[c.Offset] == nil || e.IsEpsilon() || block.Guess {
				continue
			}
			parts := e.Parts()
			for _, e := range []*regex.Expr{e, scope.inside(e), scope.anchored(e, regex.Side(side)), d.Pool.Concat(parts[1:]...), d.Pool.Concat(parts[:len(parts)-1]...)} {
				if !e.IsEmpty() && !e.IsEpsilon() {
					s.pieces = append(s.pieces, piece{d.form(scope, e, nowhere), c.Offset}, piece{d.form(scope, e, atStart+end(side)), c.Offset})
				}
			}
		}
	}
}

// onlyMeasuring lets forms be made that use no name and no symbol, until the returned function is called.
func (d *drafter) onlyMeasuring() (stop func()) {
	spelled := d.spelled
	d.measuring = true
	return func() { d.measuring, d.spelled = false, spelled }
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

// joinTwins writes rules that have all the same contexts as one. With // or \\, each repeated context multiplies the time of hfst-xfst.
func (b *ruleBlock) joinTwins() {
	sameContexts := func(x, y *replacement) bool {
		return slices.EqualFunc(x.contexts, y.contexts, func(x, y *writtenContext) bool { return x.sides == y.sides })
	}
	var kept []*section
	for _, s := range b.sections {
		at := slices.IndexFunc(kept, func(old *section) bool { return slices.EqualFunc(old.replacements, s.replacements, sameContexts) })
		if at < 0 {
			kept = append(kept, s)
			continue
		}
		kept[at].twins, kept[at].pieces = append(kept[at].twins, s), append(kept[at].pieces, s.pieces...)
		for i, r := range kept[at].replacements {
			r.changes = append(r.changes, slices.DeleteFunc(s.replacements[i].changes, func(c change) bool { return slices.Contains(r.changes, c) })...)
			for j, c := range r.contexts {
				c.offsets = slices.Concat(c.offsets, s.replacements[i].contexts[j].offsets)
			}
		}
	}
	b.sections = kept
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
		own, ok := d.sitesOf(s, clause, block)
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
			if c := (change{d.symbols(from.From, gap), d.symbols(from.To, "0")}); !slices.Contains(written[at].changes, c) {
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
func (d *drafter) sitesOf(own *section, clause draft.Clause, block *ruleBlock) (sites []site, ok bool) {
	written := clause.Map(func(e *regex.Expr, side regex.Side) *regex.Expr {
		s := block.scopes[side]
		return s.peeled(s.trimmed(s.tidy(s.restrict(e)), side), side)
	})
	possible := func(contexts []plan.Context) []plan.Context {
		return plan.Factor(d.Pool, slices.DeleteFunc(slices.Clone(contexts), func(c plan.Context) bool { return c.Context[regex.Left].IsEmpty() || c.Context[regex.Right].IsEmpty() }))
	}
	exceptions := possible(written.Exceptions)
	// The peers' time over // and \\ grows steeply with the contexts, and each would need its copy of the exceptions.
	// The many variants of a rule can share a name for what they join.
	const manyVariants, shortestFactor = 3, 12
	joins := len(exceptions) > 0 || len(own.Clauses) >= manyVariants || block.Feeding != plan.FeedsNothing && (len(block.Parts) > 1 || len(block.Parts[0].Clauses) > 1)
	var joined []site
	for _, c := range possible(written.Contexts) {
		if !d.join(joined, c, joins) {
			joined = append(joined, site{clause.Changes, c.Context, []int{c.Offset}})
		}
	}
	// Choices that have comments stay apart, so that each can stand beside its own.
	all := slices.Concat(possible(written.Contexts), exceptions)
	hasNotes := slices.ContainsFunc(all, func(c plan.Context) bool { return d.notes[c.Offset] != nil })
	own.noted = append(own.noted, all...)
	for _, x := range joined {
		for side, s := range block.scopes {
			if len(own.Clauses) >= manyVariants {
				x.sides[side] = s.factored(x.sides[side], 1)
			} else if !hasNotes {
				x.sides[side] = s.factored(x.sides[side], shortestFactor)
			}
		}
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

func (s *section) withTwins() []*section { return append([]*section{s}, s.twins...) }

func (b *ruleBlock) rules() (rules []*twolc.Rule) {
	for _, s := range b.sections {
		for _, s := range s.withTwins() {
			if s.Rule != nil {
				rules = plan.AddRules(rules, s.Rule)
			}
		}
	}
	return rules
}

// centre stands for a side where a form is what a rule replaces.
const centre regex.Side = 2

// eachForm visits what a block replaces and the sides of its contexts, and may replace them.
func (b *ruleBlock) eachForm(visit func(*section, **form, regex.Side)) {
	for _, s := range b.sections {
		for _, r := range s.replacements {
			for i := range r.mappings {
				visit(s, &r.mappings[i].upper, centre)
			}
			for _, c := range r.contexts {
				visit(s, &c.sides[regex.Left], regex.Left)
				visit(s, &c.sides[regex.Right], regex.Right)
			}
		}
	}
}

func (c *writtenContext) isEverywhere() bool {
	return c.sides[regex.Left].text+c.sides[regex.Right].text == ""
}
