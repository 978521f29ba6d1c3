package emit

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

var orientations = map[plan.Feeding]string{plan.FeedsNothing: "||", plan.FeedsLeftContext: "//", plan.FeedsRightContext: `\\`, plan.FeedsBothContexts: `\/`}

// A clause is changes with one context.
type clause struct {
	changes []change
	plan.Context
	rules []*twolc.Rule
}

// shields returns the symbols that a stage hides while it applies, if it does not fold its exceptions into its contexts.
func (w *writer) shields(stage *plan.Pass) (hidden dfa.Set) {
	folds := true
	for _, piece := range stage.Pieces {
		if len(piece.Exceptions) == 0 {
			continue
		}
		hidden = hidden.Or(w.centres(piece))
		folded, ok := w.Fold(piece.Sites, false)
		copies := 0
		for _, f := range folded {
			copies += len(f.Unless[regex.Left]) + len(f.Unless[regex.Right])
		}
		folds = folds && ok && len(folded) <= len(piece.Contexts) && copies <= len(piece.Exceptions)
	}
	if folds || !w.CanShield(stage.Pieces, stage.Feeding) {
		return dfa.Set{}
	}
	return hidden
}

func (w *writer) centres(piece *plan.Piece) dfa.Set {
	return piece.Clashes.With(w.Unmarked[w.Pairs[piece.Letters[0]].Upper])
}

func (w *writer) changes(piece *plan.Piece) []change {
	var uppers, lowers []string
	for _, pair := range piece.Letters {
		if !w.IsInsertion(pair) {
			uppers = append(uppers, w.symbol(w.Unmarked[w.Pairs[pair].Upper]))
		}
		if symbol := w.Written(pair); symbol != dfa.Skip {
			lowers, w.written = append(lowers, w.symbol(symbol)), w.written.With(symbol)
		}
	}
	changes := []change{{gap, "0"}}
	if uppers != nil {
		changes[0].upper = strings.Join(uppers, " ")
	}
	if lowers != nil {
		changes[0].lower = strings.Join(lowers, " ")
	}
	if piece.Clashes.Len() >= shortestNamed {
		upper := w.Pairs[piece.Letters[0]].Upper
		key := [2]string{"", piece.Clashes.Key()}
		if w.derivedSets[key] == nil {
			w.derivedSets[key] = &namedSet{wanted: "Rival" + described(upper), about: "What else " + upper + " may have become when a rule for it applies.", symbols: piece.Clashes}
		}
		return append(changes, change{w.use(w.derivedSets[key]), w.clash()})
	}
	for rival := range piece.Clashes.All() {
		changes = append(changes, change{w.symbol(rival), w.clash()})
	}
	return changes
}

// stage returns the statements for stage k, the last of which defines name.
func (w *writer) stage(k int, name string) (statements []string) {
	stage, hidden := w.Stages[k], w.shields(w.Stages[k])
	vocabulary := w.vocabulary(rulesOf(stage))
	plain := w.scope(w.Present(k), dfa.Set{}, vocabulary)
	scopes := [2]scope{w.scope(w.Present(k), hidden, vocabulary), w.scope(w.Present(k), hidden, vocabulary)}
	if stage.Feeding != plan.FeedsNothing {
		scopes[stage.Feeding.Side()] = w.scope(w.Present(k+1), hidden, vocabulary)
	}
	clauses, shielding := w.clauses(stage, scopes, plain)
	if stage.Repeats {
		var insertions []string
		for _, c := range clauses[0].changes {
			insertions = append(insertions, "0:"+c.lower)
		}
		return []string{define(name, row{text: "[? |" + soft + strings.Join(insertions, " |"+soft) + "]*"})}
	}
	statements = w.abbreviate(&scopes, name, clauses)
	arrow := "->"
	if stage.Optional {
		arrow = "(->)"
	}
	rows := parallel(scopes, clauses, arrow, orientations[stage.Feeding])
	if len(shielding) > 0 {
		var back []change
		for symbol := range hidden.All() {
			back = append(back, change{w.symbol(w.shield(symbol)), w.symbol(symbol)})
		}
		rows = composed(parallel([2]scope{plain, plain}, shielding, "->", "||"), rows, []row{{text: mappings(back, "->")}})
	}
	return append(statements, define(name, rows...))
}

// clauses returns the rule of a stage, and the one that hides its exceptions first.
func (w *writer) clauses(stage *plan.Pass, scopes [2]scope, plain scope) (clauses, shielding []clause) {
	// The time that the peers take over // and \\ grows steeply with the contexts of a ,, list.
	fewest := stage.Feeding != plan.FeedsNothing && slices.ContainsFunc(stage.Pieces, func(p *plan.Piece) bool { return !p.Equal(stage.Pieces[0].Sites) })
	for _, piece := range w.merged(stage.Pieces) {
		sites := piece.Sites
		if !scopes[regex.Left].hidden.IsEmpty() {
			exceptions := w.contexts([2]scope{plain, plain}, plan.Sites{Contexts: sites.Exceptions}, 0, false)
			for symbol := range w.centres(piece).All() {
				if len(exceptions) > 0 {
					w.written = w.written.With(w.shield(symbol))
					shielding = addClauses(shielding, []change{{w.symbol(symbol), w.symbol(w.shield(symbol))}}, exceptions, nil)
				}
			}
			sites.Exceptions = nil
		}
		if contexts := w.contexts(scopes, sites, len(piece.Letters)-1, fewest); len(contexts) > 0 {
			clauses = addClauses(clauses, w.changes(piece), contexts, piece.Rules)
		}
	}
	return clauses, shielding
}

// merged joins the pieces of a rule that make the same change and have come to have the same exceptions.
func (w *writer) merged(pieces []*plan.Piece) (merged []*plan.Piece) {
	for _, piece := range pieces {
		at := slices.IndexFunc(merged, func(old *plan.Piece) bool {
			return slices.Equal(old.Letters, piece.Letters) && slices.Equal(old.Rules, piece.Rules) &&
				old.Clashes.Equal(piece.Clashes) && plan.SameContexts(old.Exceptions, piece.Exceptions)
		})
		if at < 0 {
			merged = append(merged, new(*piece))
		} else {
			merged[at].Contexts = plan.Factor(w.Pool, slices.Concat(merged[at].Contexts, piece.Contexts))
		}
	}
	return merged
}

// contexts returns sites as the contexts of a replace rule. Their right sides start with so many followers, which the rule reads itself.
func (w *writer) contexts(scopes [2]scope, sites plan.Sites, followers int, fewest bool) (contexts []plan.Context) {
	folded, _ := w.Fold(sites, fewest)
	for _, f := range folded {
		c := f.Context
		c.Context[regex.Right] = w.Pool.Concat(c.Context[regex.Right].Parts()[followers:]...)
		for side, s := range scopes {
			var exceptions []*regex.Expr
			for _, e := range f.Unless[side] {
				exceptions = append(exceptions, s.side(e, regex.Side(side)))
			}
			c.Context[side] = s.unless(s.side(c.Context[side], regex.Side(side)), exceptions, regex.Side(side))
		}
		if !c.Context[regex.Left].IsEmpty() && !c.Context[regex.Right].IsEmpty() {
			contexts = append(contexts, c)
		}
	}
	return contexts
}

func addClauses(clauses []clause, changes []change, contexts []plan.Context, rules []*twolc.Rule) []clause {
	for _, context := range contexts {
		at := slices.IndexFunc(clauses, func(c clause) bool { return c.Context.Context == context.Context })
		if at < 0 {
			at, clauses = len(clauses), append(clauses, clause{Context: context})
		}
		clauses[at].rules = plan.AddRules(clauses[at].rules, rules...)
		for _, c := range changes {
			if !slices.Contains(clauses[at].changes, c) {
				clauses[at].changes = append(clauses[at].changes, c)
			}
		}
	}
	return clauses
}

// parallel writes clauses as one rule. If they differ in their changes, each gets one context, as hfst-xfst needs.
func parallel(scopes [2]scope, clauses []clause, arrow, orientation string) (rows []row) {
	if len(clauses) == 0 {
		return []row{{text: "?*"}}
	}
	always := func(c clause) bool {
		return c.Context.Context[regex.Left].IsEpsilon() && c.Context.Context[regex.Right].IsEpsilon()
	}
	if !slices.ContainsFunc(clauses, func(c clause) bool { return !slices.Equal(c.changes, clauses[0].changes) }) {
		if head := (row{text: mappings(clauses[0].changes, arrow)}); slices.ContainsFunc(clauses, always) {
			return []row{head}
		}
		var contexts []string
		for _, c := range clauses {
			contexts = append(contexts, context(scopes, c.Context.Context))
		}
		for i, text := range contexts {
			if rows = append(rows, row{lead: "   ", text: text}); i == 0 {
				rows[0].lead = orientation + " "
			}
		}
		return append([]row{{text: mappings(clauses[0].changes, arrow)}}, separated(rows, " ,")...)
	}
	slices.SortStableFunc(clauses, func(x, y clause) int { return x.Offset - y.Offset })
	var cells [][2]string
	for _, c := range clauses {
		if cells = append(cells, [2]string{mappings(c.changes, arrow), orientation + " " + context(scopes, c.Context.Context)}); always(c) {
			cells[len(cells)-1][1] = ""
		}
	}
	rows = separated(aligned(cells), " ,,")
	if slices.ContainsFunc(clauses, func(c clause) bool { return !slices.Equal(c.rules, clauses[0].rules) }) {
		for i, c := range clauses {
			if i == 0 || !slices.Equal(c.rules, clauses[i-1].rules) {
				rows[i].comment = "# " + Titles(c.rules)
			}
		}
	}
	return rows
}

// composed writes rules one after another, each in brackets.
func composed(rules ...[]row) (rows []row) {
	for i, rule := range rules {
		for j, r := range rule {
			switch {
			case j > 0:
				r.lead = "      " + r.lead
			case i > 0:
				r.lead = ".o. [ " + r.lead
			default:
				r.lead = "    [ " + r.lead
			}
			rows = append(rows, r)
		}
		rows[len(rows)-1].text += " ]"
	}
	return rows
}

func rulesOf(stage *plan.Pass) (rules []*twolc.Rule) {
	for _, piece := range stage.Pieces {
		rules = plan.AddRules(rules, piece.Rules...)
	}
	return rules
}
