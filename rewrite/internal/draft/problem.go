package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A problem is a grammar as tasks over letters.
//
// A letter is a pair together with the rule that makes it. The first rule to make
// a pair uses the pair's own number, and any other a number above Here. Every automaton
// has a cell for each letter, so these follow the pairs at once, and share their numbers with other symbols of the tape.
type problem struct {
	*plan.Tape
	budget  *budget.Budget
	words   regex.Space
	pair    []int     // by letter
	letters []dfa.Set // by pair
	lowers  []int     // by pair
	rivalry []dfa.Set // by pair
	resting []int     // by letter
	// finished sees each letter as its pair.
	finished regex.View
	sources  []*source
	tasks    []*task
	makers   []*task // by letter
	// stage holds the words of the grammar.
	stage     cascade.Stage
	excepting bool
}

// A claim is the variants of one rule for one pair.
type claim struct {
	source   *source
	pair     int
	variants []*twolc.Variant
}

func newProblem(b *budget.Budget, t *plan.Tape, excepting bool) *problem {
	p := &problem{Tape: t, budget: b, excepting: excepting, letters: make([]dfa.Set, t.Edge())}
	for letter := range t.Edge() {
		p.pair, p.letters[letter] = append(p.pair, letter), dfa.SetOf(letter)
	}
	p.words.Here, p.pair = len(p.pair), append(p.pair, t.Space.Here)
	for _, pair := range t.Pairs {
		if p.lowers = append(p.lowers, t.Unmarked[pair.Lower]); pair.Lower == sparse.Epsilon {
			p.lowers[len(p.lowers)-1] = dfa.Skip
		}
	}
	making, watching := p.claims()
	heads, taken := make([]int, len(making)), dfa.Set{}
	for i, c := range making {
		if heads[i] = c.pair; taken.Has(c.pair) {
			heads[i], p.pair = len(p.pair), append(p.pair, c.pair)
			p.letters[c.pair] = p.letters[c.pair].With(heads[i])
		}
		taken = taken.With(c.pair)
	}
	p.words.All = p.lettersOf(dfa.Below(t.Edge()))
	reading := map[string]dfa.Set{}
	for pair, letters := range p.letters {
		reading[t.Pairs[pair].Upper] = reading[t.Pairs[pair].Upper].Or(letters)
	}
	for pair, letters := range p.letters {
		p.rivalry = append(p.rivalry, reading[t.Pairs[pair].Upper].Minus(letters))
	}
	for _, pair := range p.pair {
		p.resting = append(p.resting, t.Resting[pair])
	}
	view := slices.Clone(p.pair)
	for letter := range t.Unseen.All() {
		view[letter] = dfa.Skip
	}
	p.finished = regex.View{view, view}
	p.liftGrammar()
	for i, c := range making {
		p.addMaker(c, heads[i])
	}
	for _, c := range watching {
		p.addWatcher(c)
	}
	p.addLicences()
	p.attribute()
	return p
}

func (p *problem) lettersOf(pairs dfa.Set) dfa.Set {
	var letters dfa.SetBuilder
	for pair := range pairs.All() {
		if pair < p.Edge() {
			letters.AddAll(p.letters[pair])
		}
	}
	return letters.Take()
}

func (p *problem) pairsOf(letters dfa.Set) dfa.Set {
	var pairs []int
	for letter := range letters.All() {
		pairs = append(pairs, p.pair[letter])
	}
	return dfa.SetOf(pairs...)
}

// rivals returns the letters of the other pairs with the same upper symbol.
func (p *problem) rivals(letter int) dfa.Set { return p.rivalry[p.pair[letter]] }

// defaultFor returns the letter of the default pair of a letter's upper symbol, or a negative number if there is none.
func (p *problem) defaultFor(letter int) int {
	if p.resting[letter] >= p.Edge() {
		return dfa.None
	}
	return p.resting[letter]
}

// claims returns those that make a pair, the obligatory first and free variation last, and those that only reject words.
func (p *problem) claims() (making, watching []claim) {
	var optional []claim
	for _, rule := range p.Rules {
		s := &source{Rule: rule}
		p.sources = append(p.sources, s)
		var claims []claim
		for _, v := range rule.Variants {
			if at := slices.IndexFunc(claims, func(c claim) bool { return c.pair == v.Centre }); at >= 0 {
				claims[at].variants = append(claims[at].variants, v)
			} else {
				claims = append(claims, claim{s, v.Centre, []*twolc.Variant{v}})
			}
		}
		for _, c := range claims {
			switch {
			case c.pair == dfa.None: // a sieve
			case rule.Arrow == syntax.Excludes || !p.IsMark(c.pair):
				watching = append(watching, c)
			case rule.Arrow != syntax.Restricts:
				making = append(making, c)
			case !areRestated(c.variants, p.variantsFor(c.pair, syntax.Coerces)):
				optional = append(optional, c)
			}
		}
	}
	free := map[string]*source{}
	for pair := range dfa.Below(p.Edge()).Minus(p.Restricted()).All() {
		if upper := p.Pairs[pair].Upper; p.IsMark(pair) {
			if free[upper] == nil {
				free[upper] = new(source)
				p.sources = append(p.sources, free[upper])
			}
			optional = append(optional, claim{source: free[upper], pair: pair})
		}
	}
	return append(making, optional...), watching
}

// liftGrammar makes the first constraints of the stage, which are those of the halves, in order.
func (p *problem) liftGrammar() {
	p.stage.Pairs = make([]sparse.Pair, len(p.pair))
	old := slices.Repeat([]int{dfa.None}, len(p.pair))
	for letter := range p.words.All.All() {
		p.stage.Pairs[letter], old[letter] = p.Pairs[p.pair[letter]], p.pair[letter]
	}
	renaming := dfa.NewRenaming(old)
	for _, half := range p.Halves {
		p.require(renaming.DFA(half.DFA), renaming.Set(half.Targets))
	}
	p.require(dfa.Strings(p.words.All), dfa.Set{})
}

// require adds a constraint to the stage, and returns its number.
func (p *problem) require(d *dfa.DFA, centre dfa.Set) int {
	p.stage.Constraints = append(p.stage.Constraints, cascade.Constraint{DFA: d, Centre: centre})
	return len(p.stage.Constraints) - 1
}

// halves returns the numbers of the halves with an arrow that some variants take part in.
func (p *problem) halves(variants []*twolc.Variant, arrow syntax.Arrow) dfa.Set {
	return dfa.SetWhere(len(p.Halves), func(i int) bool {
		return p.Halves[i].Arrow == arrow && slices.ContainsFunc(p.Halves[i].Variants, func(v *twolc.Variant) bool { return slices.Contains(variants, v) })
	})
}

// clausesOf returns the sites of some variants. Free variation has none, and applies everywhere.
func (p *problem) clausesOf(variants []*twolc.Variant) []plan.Sites {
	if variants == nil {
		return []plan.Sites{p.Everywhere()}
	}
	return p.SitesOfAll(variants)
}

// condition returns the condition of some clauses, over symbols.
func (p *problem) condition(clauses []plan.Sites) *dfa.DFA {
	conditions := make([]*dfa.DFA, len(clauses))
	for i, sites := range clauses {
		conditions[i] = p.Condition(sites)
	}
	return dfa.Union(p.budget, conditions...)
}

// truthOf returns where a claim applies. A rule that has lost a conflict applies in less than its clauses.
func (p *problem) truthOf(c claim, clauses []plan.Sites) (truth *dfa.DFA, yields bool) {
	var narrowed []*dfa.DFA
	for i := range p.halves(c.variants, syntax.Coerces).All() {
		yields = yields || len(p.Halves[i].Yields) > 0
		narrowed = append(narrowed, p.Halves[i].Places.Lift(len(p.pair), func(letter int) int {
			switch {
			case letter == p.words.Here:
				return p.Here
			case p.words.All.Has(letter):
				return p.pair[letter]
			}
			return dfa.None
		}))
	}
	if yields {
		return dfa.Minimize(p.budget, dfa.Union(p.budget, narrowed...)), true
	}
	return dfa.Minimize(p.budget, p.Space.Through(p.condition(clauses), p.finished).Only(p.words.All.With(p.words.Here))), false
}

// add gives a claim a task of its own, unless one of its rule has the same sites.
func (p *problem) add(c claim, t task) {
	var yields bool
	t.source, t.clauses = c.source, p.clausesOf(c.variants)
	if t.truth, yields = p.truthOf(c, t.clauses); yields && p.excepting {
		t.clauses = p.withoutWinners(c)
	}
	for _, old := range c.source.tasks {
		// Rivals that always hold together are a conflict, which takes two tasks to find.
		if !yields && old.heads.IsEmpty() == t.heads.IsEmpty() && old.inserts == t.inserts && !old.forbids.Meets(t.heads) &&
			old.truth.Equal(t.truth) && slices.EqualFunc(old.clauses, t.clauses, plan.Sites.Equal) {
			old.heads, old.forbids, old.own = old.heads.Or(t.heads), old.forbids.Or(t.forbids), old.own.Or(t.own)
			return
		}
	}
	p.register(&t)
}

func (p *problem) register(t *task) {
	rule := t.source
	t.index, t.contexts = len(p.tasks), countContexts(t.clauses)
	p.tasks, rule.tasks = append(p.tasks, t), append(rule.tasks, t)
	rule.learn(t.clauses)
	t.tests = rule.tests(t.clauses)
	t.atoms, t.neighbours = atomsOf(t.tests), p.words.Neighbours(t.truth)
}

func (p *problem) addMaker(c claim, head int) {
	// A <= rule enforces the => of its pair too, since it confirms no guess outside its contexts.
	own := p.halves(c.variants, syntax.Coerces).Or(p.halvesFor(c.pair, syntax.Restricts))
	t := task{heads: dfa.SetOf(head), inserts: p.IsInsertion(c.pair), own: own}
	if t.optional = c.source.Rule == nil || c.source.Arrow == syntax.Restricts; !t.optional {
		t.forbids = p.rivals(head)
	}
	p.add(c, t)
}

func (p *problem) addWatcher(c claim) {
	switch {
	case c.source.Arrow == syntax.Excludes:
		p.add(c, task{forbids: p.letters[c.pair], own: p.halves(c.variants, syntax.Excludes)})
	case c.source.Arrow&syntax.Coerces != 0:
		p.add(c, task{forbids: p.rivals(c.pair), own: p.halves(c.variants, syntax.Coerces)})
	}
}

// attribute gives a pair that several rules make to the first of them that holds.
func (p *problem) attribute() {
	p.makers = make([]*task, len(p.pair))
	for _, t := range p.tasks {
		var shared, later dfa.Set
		for head := range t.heads.All() {
			p.makers[head] = t
			if letters := p.letters[p.pair[head]]; letters.Len() > 1 {
				shared, later = shared.With(head), later.Or(letters.Minus(dfa.Below(head+1)))
			}
		}
		if !shared.IsEmpty() {
			t.own = t.own.With(p.require(p.words.Restrict(p.budget, shared, t.truth), shared))
		}
		if !later.IsEmpty() {
			p.require(p.words.Forbid(p.budget, later, t.truth), later)
		}
	}
}

// plain returns the symbol of a pair's lower side, or dfa.Skip.
func (p *problem) plain(pair int) int { return p.lowers[pair] }
