package emit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A check says that, in some sites, only may stand nowhere else and never may not stand at all. Either may be nil.
type check struct {
	only, never *regex.Expr
	sites       []plan.Sites
	marked      *regex.Expr
}

func (c check) sameSites(other check) bool {
	return c.marked == other.marked && slices.EqualFunc(c.sites, other.sites, func(x, y plan.Sites) bool {
		lacks := func(x, y []plan.Context) bool {
			return slices.ContainsFunc(x, func(c plan.Context) bool {
				return !slices.ContainsFunc(y, func(d plan.Context) bool { return c.Context == d.Context })
			})
		}
		return plan.SameContexts(x.Exceptions, y.Exceptions) && !lacks(x.Contexts, y.Contexts) && !lacks(y.Contexts, x.Contexts)
	})
}

func (w *writer) unite(x, y *regex.Expr) *regex.Expr {
	if x == nil || y == nil {
		return cmp.Or(x, y)
	}
	return w.Pool.Union(x, y)
}

// bySites joins the checks that have the same sites.
func (w *writer) bySites(checks []check) (merged []check) {
	for _, c := range checks {
		if at := slices.IndexFunc(merged, c.sameSites); at >= 0 {
			merged[at].only, merged[at].never = w.unite(merged[at].only, c.only), w.unite(merged[at].never, c.never)
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

// checks gathers the filters of one rule into as few statements as say the same.
func (w *writer) checks(filters []*plan.Filter) []check {
	var restricting, forbidding, gathered []check
	for _, f := range filters {
		if c := (check{sites: f.Sites, marked: f.Marked}); f.Half.Arrow == syntax.Restricts {
			c.only = f.Centre
			restricting = append(restricting, c)
		} else {
			c.never = f.Centre
			forbidding = append(forbidding, c)
		}
	}
	for _, c := range w.bySites(forbidding) {
		at := slices.IndexFunc(gathered, func(old check) bool {
			return old.never == c.never && c.marked == nil && old.marked == nil && plan.SameContexts(old.sites[0].Exceptions, c.sites[0].Exceptions)
		})
		if at < 0 {
			gathered = append(gathered, c)
			continue
		}
		old := gathered[at].sites[0]
		gathered[at].sites = []plan.Sites{{Contexts: plan.Factor(w.Pool, slices.Concat(old.Contexts, c.sites[0].Contexts)), Exceptions: old.Exceptions}}
	}
	return w.bySites(append(restricting, gathered...))
}

// checkStep returns the step for the filters of one rule among some symbols, with a comment on why it is there.
func (w *writer) checkStep(filters []*plan.Filter, present dfa.Set, why string) Step {
	step := Step{Filters: true}
	for _, f := range filters {
		step.Rules = append(step.Rules, f.Rules()...)
	}
	slices.SortFunc(step.Rules, func(x, y *twolc.Rule) int { return x.Index - y.Index })
	step.Rules = slices.Compact(step.Rules)
	step.Name, step.comments = w.nameFor(checkPrefix, step.Rules[0].Name, step.Rules), append(w.introduce(step.Rules), why)
	step.Text = strings.Join(w.filters(filters, present, step.Name), "\n")
	return step
}

// filters returns the statements for the filters of one rule among some symbols, the last of which defines name.
func (w *writer) filters(filters []*plan.Filter, present dfa.Set, name string) []string {
	var rules []*twolc.Rule
	for _, f := range filters {
		rules = append(rules, f.Rules()...)
		for _, winner := range f.Half.Yields {
			rules = append(rules, winner.Variants[0].Rule)
		}
	}
	s := w.scope(present, dfa.Set{}, w.vocabulary(rules))
	checks := w.checks(filters)
	var sides []*regex.Expr
	for i, c := range checks {
		checks[i].sites = nil
		for _, sites := range c.sites {
			sites = sites.Map(s.side)
			checks[i].sites = append(checks[i].sites, sites)
			for _, context := range slices.Concat(sites.Contexts, sites.Exceptions) {
				sides = append(sides, w.inside(context.Context[regex.Left]), w.inside(context.Context[regex.Right]))
			}
		}
	}
	statements := s.abbreviate(strings.TrimPrefix(name, checkPrefix), "Context", sides, nowhere)
	var terms [][]row
	for _, c := range checks {
		terms = append(terms, s.check(c)...)
	}
	if len(terms) == 0 {
		terms = [][]row{{{text: "?*"}}}
	}
	var rows []row
	for i, term := range terms {
		for j, r := range term {
			if i > 0 && j == 0 {
				r.lead = "& " + r.lead
			} else if len(terms) > 1 {
				r.lead = "  " + r.lead
			}
			rows = append(rows, r)
		}
	}
	return append(statements, define(name, rows...))
}

// check writes the terms of one check, to be intersected.
func (s scope) check(c check) (terms [][]row) {
	// A second copy of so few contexts is easier to read than the functions that spare it.
	const mostRepeated = 2
	simple := c.marked == nil && len(c.sites) == 1 && len(c.sites[0].Exceptions) == 0
	switch {
	case simple && c.only == nil:
		for _, context := range c.sites[0].Contexts {
			if words := s.around(context.Context, s.restrict(c.never)); !words.IsEmpty() {
				text, has := s.bare(words, nowhere)
				if !strings.HasPrefix(text, "$") || has != ignoring {
					text = "[" + text + "]"
				}
				terms = append(terms, []row{{text: "~" + text}})
			}
		}
		return terms
	case simple && c.only.Op == regex.Letters && c.never == nil:
		return s.restriction(c.only, c.sites[0].Contexts)
	case simple && c.only.Op == regex.Letters && len(c.sites[0].Contexts) <= mostRepeated:
		return append(s.restriction(c.only, c.sites[0].Contexts), s.check(check{never: c.never, sites: c.sites})...)
	}
	var function, arguments string
	for _, centre := range []*regex.Expr{c.only, c.never} {
		if centre != nil {
			arguments += s.text(s.restrict(centre), atomic, nowhere) + "," + soft
		}
	}
	switch {
	case c.never == nil:
		function = s.function(onlyFunction)
	case c.only == nil:
		function = s.function(neverFunction)
	default:
		function = s.function(exactlyFunction)
	}
	// With Here in the wildcards too, each site would have to keep track of several.
	s.apart, s.phrases = true, append([]phrase{{s.anything(), func() string { return s.function(restName) }}}, s.phrases...)
	sites := s.sites(c)
	if len(sites) == 1 {
		return [][]row{{{text: function + "(" + arguments + sites[0].text + ")"}}}
	}
	sites[len(sites)-1].text += ")"
	return [][]row{append([]row{{text: function + "(" + strings.TrimSuffix(arguments, soft)}}, sites...)}
}

func (s scope) restriction(centre *regex.Expr, contexts []plan.Context) [][]row {
	var rows []row
	for _, c := range contexts {
		left, right := s.hoisted(c.Context[regex.Left], regex.Left), s.hoisted(c.Context[regex.Right], regex.Right)
		if left.IsEpsilon() && right.IsEpsilon() {
			return nil
		}
		if !left.IsEmpty() && !right.IsEmpty() {
			rows = append(rows, row{lead: "     ", text: context([2]scope{s, s}, twolc.Context{left, right})})
		}
	}
	symbols := s.text(s.restrict(centre), atomic, nowhere)
	if len(rows) == 0 {
		return [][]row{{{text: "~" + containing(symbols)}}}
	}
	rows[0].lead, rows[len(rows)-1].text = "  => ", rows[len(rows)-1].text+" ]"
	if len(rows) == 1 {
		return [][]row{{{text: "[ " + symbols + " =>" + soft + rows[0].text}}}
	}
	return [][]row{append([]row{{text: "[ " + symbols}}, separated(rows, " ,")...)}
}

// around returns the words that have a centre in a context.
func (s scope) around(context twolc.Context, centre *regex.Expr) *regex.Expr {
	return s.Pool.Concat(s.whole(context[regex.Left], regex.Left), centre, s.whole(context[regex.Right], regex.Right))
}

// sites writes the words that have the symbol for "here" at one of a check's sites.
func (s scope) sites(c check) (rows []row) {
	if c.marked != nil {
		return []row{{text: s.text(s.restrict(c.marked), sequence, nowhere)}}
	}
	here := s.Pool.Letters(dfa.SetOf(s.Space.Here))
	for _, sites := range c.sites {
		var own []row
		for i, context := range slices.Concat(sites.Contexts, sites.Exceptions) {
			words, operator := s.around(context.Context, here), "| "
			if i >= len(sites.Contexts) {
				operator = "- "
			}
			if !words.IsEmpty() && (len(own) > 0 || operator == "| ") {
				own = append(own, row{lead: indent + operator, text: s.text(words, sequence, nowhere)})
			}
		}
		// Read from left to right, the exceptions of a later rule would reach back to the earlier ones.
		if len(rows) > 0 && len(own) > 1 && len(sites.Exceptions) > 0 {
			own[0].text, own[len(own)-1].text = "[ "+own[0].text, own[len(own)-1].text+" ]"
			for i := range own[1:] {
				own[i+1].lead = "  " + own[i+1].lead
			}
		}
		rows = append(rows, own...)
	}
	if len(rows) == 0 {
		return []row{{text: `\?`}}
	}
	rows[0].lead = indent + "  "
	return rows
}
