package emit

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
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
	for _, b := range d.blocks {
		b.eachContext(func(s *section, c *writtenContext) {
			for side := range c.sides {
				visit(&c.sides[side], regex.Side(side), s.Rule)
			}
		})
	}
	for _, h := range d.helpers {
		visit(&h.body, regex.Left, nil)
	}
}

// define names a form wherever it stands.
func (d *drafter) define(name string, body *form, comments []string) {
	h := &helper{name: name, body: body, comments: comments}
	use := d.forms.intern(form{op: regex.Letters, text: name, holds: atomic, word: name, helper: h})
	d.eachForm(func(x **form, _ regex.Side, _ *twolc.Rule) { *x = d.forms.replace(*x, body, use) })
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
				if d.forms.replace(*x, body, d.forms.leaf("_", atomic, "")) != *x {
					count++
				}
			})
			if count > most {
				best, most = body, count
			}
		}
		if best != nil {
			bodies, found = append(bodies, best), append(found, definition)
		}
	}
	for i, definition := range found {
		d.define(definition.name, bodies[i], d.notes.take(definition.From))
	}
}

// readingsOf returns a definition as each rule that names it would write it. Writing it uses no name.
func (d *drafter) readingsOf(definition *definition) (bodies []*form) {
	defer func(spelled dfa.Set) { d.measuring, d.spelled = false, spelled }(d.spelled)
	d.measuring = true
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
	for d.budget.Err() == nil {
		var best *repetition
		var name string
		most := leastSaved - 1
		for _, r := range d.repetitions() {
			const overhead = len("define;")
			if saved := r.saved - r.length(loose) - overhead; saved-3*(r.count+1) > most {
				if wanted := d.nameOf(r); saved-(r.count+1)*utf8.RuneCountInString(wanted) > most {
					best, name, most = r, wanted, saved-(r.count+1)*utf8.RuneCountInString(wanted)
				}
			}
		}
		if best == nil {
			return
		}
		d.define(d.names.claim(name), best.form, nil)
	}
}

func (d *drafter) repetitions() (all []*repetition) {
	const longestRun = 12
	index := map[*form]*repetition{}
	d.eachForm(func(root **form, side regex.Side, rule *twolc.Rule) {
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
			for from, part := range x.parts {
				walk(part, wanted(x.op), repetition{
					skipped:  x.op == regex.Ignore && from == 1 || x.op == regex.Star,
					excepted: x.op == regex.Minus && from == 1, isFarEnd: isFar(from, from+1),
				})
				for to := from + 2; (x.op == regex.Concat || x.op == regex.Union) && to <= min(len(x.parts), from+longestRun); to++ {
					if to-from < len(x.parts) {
						note(d.forms.make(x.op, x.parts[from:to]...), loose, repetition{isFarEnd: isFar(from, to)})
					}
				}
			}
		}
		walk(*root, sequence, repetition{isFarEnd: rule != nil})
	})
	return slices.DeleteFunc(all, func(r *repetition) bool { return r.count < 2 })
}

// words returns what the leaves of a form could lend to its name, those that must be there first.
func (x *form) words() (words []string) {
	var optional []string
	var walk func(x *form, needed bool)
	walk = func(x *form, needed bool) {
		switch {
		case x.word == "" && x.parts == nil:
		case x.parts == nil && needed:
			words = append(words, x.word)
		case x.parts == nil:
			optional = append(optional, x.word)
		}
		for i, part := range x.parts {
			if i == 0 || x.op != regex.Ignore && x.op != regex.Minus {
				walk(part, needed && x.op != regex.Star && x.op != regex.Option)
			}
		}
	}
	walk(x, true)
	if len(words) == 0 {
		words = optional
	}
	return slices.Compact(words)
}

func (x *form) mayBeEmpty() bool {
	switch x.op {
	case regex.Star, regex.Option:
		return true
	case regex.Concat:
		return !slices.ContainsFunc(x.parts, func(part *form) bool { return !part.mayBeEmpty() })
	case regex.Ignore:
		return x.parts[0].mayBeEmpty()
	default:
		return x.helper != nil && x.helper.body.mayBeEmpty()
	}
}

// nameOf returns a free name that says what a repetition is, or else what it is for.
func (d *drafter) nameOf(r *repetition) string {
	words := r.words()
	if r.side == regex.Right && r.isFarEnd {
		slices.Reverse(words)
	}
	word := func(i int) string {
		if i >= len(words) {
			return ""
		}
		return words[i]
	}
	topic, _ := topics(r.rules, 1)
	about := strings.Join(topic, "")
	var wanted []string
	switch role := [2]string{"After", "Before"}[r.side]; {
	case r.skipped && r.op == regex.Letters:
		wanted = []string{"Skip", about + "Skip", word(0) + "Skip", about + word(0) + "Skip"}
	case r.mayBeEmpty():
		wanted = []string{"Gap", word(0) + "Gap", about + "Gap", word(0) + word(1) + "Gap", about + word(0) + "Gap"}
	case r.excepted:
		wanted = []string{"No" + about, word(0) + "Exception", "No" + about + word(0)}
	case r.op == regex.Letters:
		wanted = []string{word(0) + "Etc", about + word(0), about + "Trigger"}
	case r.isFarEnd:
		wanted = []string{role + word(0), role + word(0) + word(1), role + word(0) + word(len(words)-1), about + role + word(0), role + word(0) + word(1) + word(2)}
	default:
		wanted = []string{word(0) + word(1), word(0) + "Run", word(0) + word(1) + word(2), about + word(0), about + word(0) + word(1)}
	}
	for _, name := range wanted {
		if IsName(name) && !d.names.taken[name] && len(name) > 2 && name != "No" && name != "Etc" && name != "After" && name != "Before" {
			return name
		}
	}
	stem := clip(cmp.Or(wanted[1], "Pattern"), longestName-2)
	for number := 2; ; number++ {
		if name := stem + strconv.Itoa(number); !d.names.taken[name] {
			return name
		}
	}
}

// defineHelpers returns the definitions of the helpers that only the given block uses, or with nil of all others. Each follows those that it uses.
func (d *drafter) defineHelpers(only *ruleBlock) (lines []string) {
	shared := map[*helper]bool{}
	var enter func(x *form, visit func(*helper))
	enter = func(x *form, visit func(*helper)) {
		x.walk(func(part *form) {
			if part.helper != nil {
				enter(part.helper.body, visit)
				visit(part.helper)
			}
		})
	}
	each := func(b *ruleBlock, visit func(*helper)) {
		b.eachContext(func(_ *section, c *writtenContext) {
			enter(c.sides[regex.Left], visit)
			enter(c.sides[regex.Right], visit)
		})
	}
	for _, b := range d.blocks {
		if only != nil && b != only {
			each(b, func(h *helper) { shared[h] = true })
		}
	}
	for _, b := range d.blocks {
		if only == nil || b == only {
			each(b, func(h *helper) {
				if !h.written && !shared[h] {
					h.written, lines = true, slices.Concat(lines, h.comments, []string{define(h.name, row{text: h.body.text})})
				}
			})
		}
	}
	if only != nil && lines != nil {
		return append(lines, "")
	}
	return lines
}
