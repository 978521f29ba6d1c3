package emit

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A helper is a definition of what several contexts share.
type helper struct {
	name     string
	body     *form
	comments []string
	written  bool
}

// leastSaved is how many characters a helper must save to be worth looking up.
const leastSaved = 12

// eachForm visits the sides of all contexts and the bodies of all helpers, and may replace them.
func (d *drafter) eachForm(visit func(x **form, side regex.Side, rule *twolc.Rule)) {
	d.eachFormIn(d.blocks, visit)
}

func (d *drafter) eachFormIn(blocks []*ruleBlock, visit func(x **form, side regex.Side, rule *twolc.Rule)) {
	for _, b := range blocks {
		b.eachForm(func(s *section, x **form, side regex.Side) { visit(x, side, s.Rule) })
	}
	for _, h := range d.helpers {
		visit(&h.body, regex.Left, nil)
	}
}

// define names a form wherever it stands.
func (d *drafter) define(name string, body *form, comments []string) {
	h := &helper{name: name, body: body, comments: comments}
	use := d.forms.intern(form{op: regex.Letters, text: name, holds: atomic, word: coreOf(name), helper: h})
	d.eachForm(func(x **form, _ regex.Side, _ *twolc.Rule) { *x = d.forms.replace(*x, body, use) })
	for _, b := range d.blocks {
		for _, s := range b.sections {
			for i := range s.pieces {
				s.pieces[i].form = d.forms.replace(s.pieces[i].form, body, use)
			}
		}
	}
	d.helpers = append(d.helpers, h)
}

// nameDefinitions gives the grammar's own definitions their names, in the reading that most of their uses have.
func (d *drafter) nameDefinitions() {
	var bodies []*form
	var found []*definition
	for _, definition := range slices.Backward(d.ordered) {
		var best *form
		most := 0
		for _, body := range d.readingsOf(definition) {
			if len(body.parts) == 0 {
				continue
			}
			count := 0
			d.eachForm(func(x **form, _ regex.Side, _ *twolc.Rule) {
				if d.forms.replace(*x, body, d.forms.leaf("_")) != *x {
					count++
				}
			})
			// The end of a table's long definition may stand elsewhere by chance.
			if d.options.FromTables {
				count *= len(body.text)
			}
			if count > most {
				best, most = body, count
			}
		}
		if best != nil {
			bodies, found = append(bodies, best), append(found, definition)
		}
	}
	for i, definition := range found {
		definition.redefined = true
		d.define(definition.name, bodies[i], d.notes.take(definition.From))
	}
}

// readingsOf returns a definition as each rule that names it would write it. Writing it uses no name.
func (d *drafter) readingsOf(definition *definition) (bodies []*form) {
	defer d.onlyMeasuring()()
	for _, b := range d.blocks {
		for _, s := range b.sections {
			if definition.set != nil || b.Guess || !slices.Contains(s.vocabulary, definition.token) {
				continue
			}
			for side, scope := range b.scopes {
				scope.vocabulary = s.vocabulary
				whole := scope.tidy(scope.restrict(s.Read(definition.Body, regex.Side(side))))
				for _, e := range []*regex.Expr{whole, d.Pool.Trim(whole, regex.Side(side))} {
					for _, edge := range []end{nowhere, atStart + end(side)} {
						if body := d.form(scope, e, edge); !slices.Contains(bodies, body) {
							bodies = append(bodies, body)
						}
					}
				}
			}
		}
	}
	return bodies
}

// A repetition is a form that stands several times.
type repetition struct {
	*form
	count, saved int
	// skipped means that it stands after a slash or under a star, and excepted that it is taken away.
	skipped, excepted bool
	side              regex.Side
	// isFarEnd means that some context has nothing beyond it.
	isFarEnd bool
	rules    []*twolc.Rule
}

// nameRepeats names what contexts repeat, as long as that makes the script shorter by enough.
func (d *drafter) nameRepeats() {
	const overhead, usualName, several, often, long = len("define;"), 7, 4, 10, 24
	for d.budget.Err() == nil {
		var best *repetition
		most := leastSaved - 1
		for _, r := range d.repetitions() {
			saved := r.saved - r.length(loose) - overhead - (r.count+1)*usualName
			// A class of sounds with its marks, or what stands very often, is worth a name for the sake of changing it in one place.
			switch {
			case len(r.terms()) > 1 && len(r.rules) > 1 && d.class(r.symbols) != "" && !d.isPlain(r.symbols):
				saved = math.MaxInt - r.symbols.Len()
			case saved <= most || r.isFragment() || d.options.FromTables && r.rules == nil && r.parts != nil:
				continue
			case r.count < often && (r.count < several || r.length(loose) < long):
				saved -= (r.count + 1) * max(utf8.RuneCountInString(d.nameOf(r))-usualName, 0)
			}
			if saved > most {
				best, most = r, saved
			}
		}
		if best == nil {
			return
		}
		d.define(d.names.claim(d.nameOf(best)), best.form, nil)
	}
}

// isFragment reports whether a repetition would mean nothing on its own: a run with a loose ?*, or a name with one thing more.
func (r *repetition) isFragment() bool {
	if r.op != regex.Concat {
		return false
	}
	first, last := r.parts[0], r.parts[len(r.parts)-1]
	isSmall := func(x *form) bool { return x.helper != nil || x.symbols.Len() == 1 }
	return first.text == anything || last.text == anything || len(r.parts) == 2 && (first.helper != nil && isSmall(last) || last.helper != nil && isSmall(first))
}

const anything = "?*"

// repetitions does not count those in slips, for whose sake no rule should send its reader to a helper.
func (d *drafter) repetitions() (all []*repetition) {
	index, blocks := map[*form]*repetition{}, slices.DeleteFunc(slices.Clone(d.blocks), func(b *ruleBlock) bool { return b.Slip })
	d.eachFormIn(blocks, func(root **form, side regex.Side, rule *twolc.Rule) {
		note := func(x *form, holds binding, use repetition) {
			r := index[x]
			if r == nil {
				r = &repetition{form: x, side: side}
				index[x], all = r, append(all, r)
			}
			r.count, r.saved = r.count+1, r.saved+x.length(holds)
			if r.skipped, r.excepted, r.isFarEnd = r.skipped || use.skipped, r.excepted || use.excepted, r.isFarEnd || use.isFarEnd; rule != nil {
				r.rules = plan.AddRules(r.rules, rule)
			}
		}
		var walk func(x *form, holds binding, use repetition)
		walk = func(x *form, holds binding, use repetition) {
			if x.parts == nil && x.holds == atomic || x.text == "" {
				return
			}
			note(x, holds, use)
			isFar := func(from, to int) bool {
				return use.isFarEnd && (x.op != regex.Concat || side == regex.Left && from == 0 || side == regex.Right && to == len(x.parts))
			}
			// Beside ?* or the edge alone, a form has the role of the whole.
			isOpen := x.op == regex.Concat && len(x.parts) == 2 && slices.ContainsFunc(x.parts, func(part *form) bool { return part.text == anything || part.text == ".#." })
			for from, part := range x.parts {
				walk(part, wanted(x.op), repetition{
					skipped:  x.op == regex.Ignore && from == 1 || x.op == regex.Star,
					excepted: x.op == regex.Minus && from == 1 || use.excepted && isOpen,
					isFarEnd: isFar(from, from+1) || use.isFarEnd && isOpen,
				})
				for i, run := range d.forms.runsFrom(x, from) {
					note(run, loose, repetition{isFarEnd: isFar(from, from+2+i)})
				}
			}
		}
		walk(*root, sequence, repetition{isFarEnd: rule != nil})
	})
	return slices.DeleteFunc(all, func(r *repetition) bool { return r.count < 2 })
}

// eachHelper visits the helpers that a block uses, each after those that it is built from.
func (b *ruleBlock) eachHelper(visit func(*section, *helper)) {
	var enter func(s *section, x *form)
	enter = func(s *section, x *form) {
		x.walk(func(part *form) {
			if part.helper != nil {
				enter(s, part.helper.body)
				visit(s, part.helper)
			}
		})
	}
	b.eachForm(func(s *section, x **form, _ regex.Side) { enter(s, *x) })
}

// defineHelpers returns the definitions of the helpers that only the given block uses, or with nil of all others.
// A helper that only slips use comes with the first of them.
func (d *drafter) defineHelpers(only *ruleBlock) (lines []string) {
	if only != nil && d.options.FromTables && !only.Slip {
		return nil
	}
	var wanted []*helper
	shared, users := map[*helper]bool{}, map[*helper][]*section{}
	for _, b := range d.blocks {
		b.eachHelper(func(s *section, h *helper) {
			if only != nil && b != only {
				shared[h] = shared[h] || !only.Slip || !b.Slip
			} else if !slices.Contains(users[h], s) {
				wanted, users[h] = append(wanted, h), append(users[h], s)
			}
		})
	}
	for _, h := range wanted {
		if !h.written && !shared[h] {
			h.written, lines = true, slices.Concat(lines, h.comments, []string{d.defineForm(h.name, h.body, users[h])})
		}
	}
	if only != nil && lines != nil {
		return append(lines, "")
	}
	return lines
}
