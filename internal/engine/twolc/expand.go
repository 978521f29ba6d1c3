package twolc

import (
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/diag"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// An expander works in two passes, because a pair written in the last rule is feasible in the first.
type expander struct {
	*Grammar
	problems    diag.List
	alphabet    sparse.Alphabet
	sets        map[string][]syntax.Symbol
	definitions map[string]int // by spelling
	diacritics  map[string]bool
	steps       int

	setSpellings map[string]bool
	literals     map[int]bool // the offsets of symbols that are no names, whatever is defined later

	// The rest belongs to the second pass.
	bindings binding
	sees     dfa.Set
	chain    int                   // the longest chain of definitions in the expression being read
	chains   []int                 // by definition
	sides    [2]map[string]dfa.Set // the letters with a symbol on the upper and the lower side
	setSides [2]map[string]dfa.Set // the same for any member of a set
	anything *regex.Expr
	matches  map[*syntax.Expr]bool
}

// Read parses and expands a grammar. Its error is [source.Errors].
func Read(file *source.File) (*Grammar, error) {
	tree, err := syntax.Parse(file)
	if err != nil {
		return nil, err
	}
	return Expand(tree)
}

// Expand gives a grammar's syntax its meaning. Its error is [source.Errors].
func Expand(tree *syntax.Tree) (*Grammar, error) {
	x := newExpander(tree)
	return x.translate(x.declarePairs())
}

func newExpander(tree *syntax.Tree) *expander {
	x := &expander{
		Grammar: &Grammar{Tree: tree, Mentions: map[int]int{}, Pool: new(regex.Pool)},
		sets:    map[string][]syntax.Symbol{}, definitions: map[string]int{}, diacritics: map[string]bool{}, matches: map[*syntax.Expr]bool{},
		setSpellings: map[string]bool{}, literals: map[int]bool{},
	}
	x.problems.Add(tree.File.Warnings()...)
	x.markLiterals()
	x.readSets()
	return x
}

// translate is the second pass.
func (x *expander) translate(assignments [][]binding) (*Grammar, error) {
	if err := x.problems.Err(); err != nil {
		return nil, err
	}
	x.Pairs = x.alphabet.Pairs
	x.indexSides()
	for i, definition := range x.Tree.Definitions {
		x.bindings, x.sees, x.chain = nil, dfa.Set{}, 0
		body := x.expression(definition.Body, true)
		if x.chains = append(x.chains, x.chain+1); x.chain >= MaxChain {
			return nil, source.Errors{x.File.Error(definition.From, fmt.Sprintf("more than %d definitions stand inside one another here", MaxChain), "")}
		}
		x.definitions[x.spelling(definition.Name)] = i
		x.Definitions = append(x.Definitions, Definition{Name: definition.Name.Text, Body: body, Sees: x.sees, Span: definition.Span})
	}
	variants := 0
	for i, rule := range x.Tree.Rules {
		x.Rules = append(x.Rules, x.rule(rule, assignments[i], MaxVariants-variants))
		variants += len(x.Rules[i].Variants)
	}
	x.warnOfUnmatched()
	x.warnOfDiacritics()
	x.warnOfUnreadRules()
	x.Warnings = x.problems.Warnings()
	if err := x.problems.Err(); err != nil {
		return nil, err
	}
	return x.Grammar, nil
}

func (x *expander) readSets() {
	latest := map[string]int{}
	for i, set := range x.Tree.Sets {
		if _, again := latest[set.Name.Text]; again {
			x.problems.Add(x.File.Warning(set.From, "the set "+set.Name.Text+" is defined twice; this definition holds", ""))
		}
		if at := slices.IndexFunc(set.Members, func(member syntax.Symbol) bool { return member.Kind == syntax.Hash }); at >= 0 {
			x.problems.Add(x.File.Warning(set.Members[at].Offset, "# in a set is the symbol here, but matches nothing in hfst-twolc",
				"write %# for the symbol, or .#. for the edge"))
		}
		x.setSpellings[x.spelling(set.Name)] = true
		var members []syntax.Symbol
		seen := map[string]bool{}
		for _, member := range x.members(set.Members) {
			if x.literals[member.Offset] = true; !seen[member.Text] {
				members, seen[member.Text] = append(members, member), true
			}
		}
		x.sets[set.Name.Text], latest[set.Name.Text] = members, i
	}
	for i, set := range x.Tree.Sets {
		if latest[set.Name.Text] != i {
			continue
		}
		var texts []string
		for _, member := range x.sets[set.Name.Text] {
			texts = append(texts, member.Text)
		}
		x.Sets = append(x.Sets, Set{set.Name.Text, texts, set.Span})
	}
}

// members replaces the names of sets by their members.
func (x *expander) members(symbols []syntax.Symbol) (members []syntax.Symbol) {
	for _, symbol := range symbols {
		set := []syntax.Symbol{symbol}
		if x.isSet(symbol) {
			set = x.sets[symbol.Text]
		}
		if !x.spend(len(set), symbol.Offset) {
			return nil
		}
		members = append(members, set...)
	}
	return members
}

// spend counts symbols and operators that are written out, and reports whether there may be more.
func (x *expander) spend(steps, offset int) bool {
	if x.steps <= MaxSteps && x.steps+steps > MaxSteps {
		x.problems.Add(x.File.Error(offset, fmt.Sprintf("with its sets and variables written out, the grammar has more than %d symbols and operators", MaxSteps),
			"use a set in place of a variable that occurs only once"))
	}
	x.steps += steps
	return x.steps <= MaxSteps
}

// declarePairs finds the feasible pairs, and returns the assignments of each rule's variables.
func (x *expander) declarePairs() (assignments [][]binding) {
	x.alphabet.Letter(sparse.Same(sparse.Identity))
	for _, symbol := range x.members(x.Diacritics) {
		x.diacritics[symbol.Text] = true
		x.Skipped = x.Skipped.With(x.alphabet.Letter(sparse.Pair{Upper: symbol.Text}))
	}
	for _, pair := range x.Alphabet {
		x.declare(pair)
	}
	clear(x.Mentions)
	for i, definition := range x.Tree.Definitions {
		x.declare(definition.Body)
		x.definitions[x.spelling(definition.Name)] = i
	}
	room := MaxVariants
	for _, rule := range x.Tree.Rules {
		assignments = append(assignments, x.assignments(rule, room))
		for _, x.bindings = range assignments[len(assignments)-1] {
			room--
			x.declare(rule.Centre)
			for _, context := range slices.Concat(rule.Contexts, rule.Exceptions) {
				x.declare(context.Left)
				x.declare(context.Right)
			}
		}
	}
	if !x.HasAlphabet {
		x.declareCopies()
	}
	return assignments
}

func (x *expander) declare(node *syntax.Expr) {
	if !x.spend(1, node.From) {
		return
	}
	for _, arg := range node.Args {
		x.declare(arg)
	}
	if node.Op != syntax.Pair {
		return
	}
	upper, lower := x.bindings.sides(node)
	if !x.isSymbol(upper) || !x.isSymbol(lower) {
		return
	}
	if upper.Text != lower.Text && (x.diacritics[lower.Text] || x.diacritics[upper.Text] && lower.Kind != syntax.Zero) {
		x.problems.Add(x.File.Warning(node.From, x.Text(node.Span)+" pairs a diacritic with another symbol, which goes wrong in hfst-twolc",
			"a diacritic is always deleted; take it out of Diacritics to rewrite it"))
	}
	if x.diacritics[upper.Text] {
		return
	}
	pair := sparse.Pair{Upper: upper.Text, Lower: lower.Text}
	if sparse.HasWild(pair) {
		x.problems.Add(x.File.Error(node.From, "this symbol is reserved for unknown symbols", "write ? for any symbol"))
	}
	if _, known := x.alphabet.Find(pair); known {
		return
	}
	x.Mentions[x.alphabet.Letter(pair)] = node.From
	if pair == (sparse.Pair{}) {
		x.problems.Add(x.File.Warning(node.From, "0 alone is the pair 0:0, which may then stand anywhere and interrupt any context",
			"write [] for the empty string, %0 for the digit, or :0 for a deleted symbol"))
	}
	if len(x.alphabet.Pairs) == MaxPairs+1 {
		x.problems.Add(x.File.Error(node.From, fmt.Sprintf("the grammar has more than %d feasible pairs", MaxPairs), ""))
	}
}

// declareCopies lets every symbol of a grammar without an Alphabet stand for itself.
func (x *expander) declareCopies() {
	declare := func(symbol syntax.Symbol) {
		if symbol.Text != sparse.Epsilon {
			x.declare(&syntax.Expr{Upper: symbol, Lower: symbol, Span: syntax.Span{From: symbol.Offset, To: symbol.Offset}})
		}
	}
	var values binding
	var walk func(node *syntax.Expr)
	walk = func(node *syntax.Expr) {
		if !x.spend(1, node.From) {
			return
		}
		upper, lower := values.sides(node)
		declare(upper)
		declare(lower)
		for _, arg := range node.Args {
			walk(arg)
		}
	}
	x.bindings = nil
	for _, set := range x.Tree.Sets {
		for _, member := range set.Members {
			declare(member)
		}
	}
	for _, definition := range x.Tree.Definitions {
		walk(definition.Body)
	}
	for _, rule := range x.Tree.Rules {
		for _, values = range x.assignments(rule, MaxVariants) {
			walk(rule.Centre)
			for _, context := range slices.Concat(rule.Contexts, rule.Exceptions) {
				walk(context.Left)
				walk(context.Right)
			}
		}
	}
	clear(x.Mentions)
}

func (x *expander) rule(written *syntax.Rule, assignments []binding, room int) *Rule {
	rule := &Rule{Rule: written, Index: len(x.Rules)}
	x.sees = dfa.Set{}
	if len(written.Contexts) == 0 {
		x.problems.Add(x.File.Warning(written.From, "this rule has no context", "=> then allows its centre nowhere, and the other arrows demand nothing; write _ ; for anywhere"))
	}
	for _, x.bindings = range assignments {
		variant := Variant{Rule: rule, Centre: dfa.None, Contexts: x.contexts(written.Contexts), Exceptions: x.contexts(written.Exceptions)}
		centre := x.expression(written.Centre, false)
		variant.Values, variant.OneOfSeveral = x.bindings.text(), centre.Set.Without(x.Edge()).Len() > 1
		switch {
		case written.Long || centre.Op != regex.Letters:
			if !written.Long {
				x.problems.Add(x.judgeLongCentre(written.Centre, centre))
			}
			variant.Long = centre
			rule.Variants = append(rule.Variants, &variant)
		default:
			for letter := range centre.Set.Without(x.Edge()).All() {
				single := variant
				single.Centre, x.sees = letter, x.sees.Or(x.Skipped.And(dfa.SetOf(letter)))
				rule.Variants = append(rule.Variants, &single)
			}
		}
		if len(rule.Variants) > room {
			x.tooManyVariants(written)
			return &Rule{Rule: written}
		}
	}
	for _, variant := range rule.Variants {
		variant.Sees = x.sees
	}
	return rule
}

// judgeLongCentre is for several pairs before a short arrow. They are read, unless they look like a slip.
func (x *expander) judgeLongCentre(written *syntax.Expr, centre *regex.Expr) source.Diagnostic {
	const rewrite = "write a longer centre as <[ ]>, with ==>, <==, <==> or /<=="
	const refusal = "the centre must be one pair, a choice of single pairs, or a string of whole pairs"
	open := false
	written.Walk(func(node *syntax.Expr) bool {
		open = open || node.Colon && (node.Upper.Kind == syntax.Any || node.Lower.Kind == syntax.Any)
		return true
	})
	switch {
	case centre.Nullable:
		return x.File.Error(written.From, refusal, "this one may be empty; "+rewrite)
	case open:
		return x.File.Error(written.From, refusal, "a space beside a colon splits the pair; else "+rewrite)
	}
	return x.File.Warning(written.From, "this centre has several pairs in a row, which hfst-twolc refuses; it is read as one written <[ ]>", rewrite)
}

func (x *expander) contexts(written []syntax.Context) []Context {
	contexts := make([]Context, len(written))
	for i, context := range written {
		contexts[i] = Context{
			x.Pool.Trim(x.expression(context.Left, true), regex.Left),
			x.Pool.Trim(x.expression(context.Right, true), regex.Right),
		}
	}
	return contexts
}

func (x *expander) warnOfUnmatched() {
	for node, matches := range x.matches {
		if !matches {
			x.Unmatched = append(x.Unmatched, node)
		}
	}
	slices.SortFunc(x.Unmatched, func(a, b *syntax.Expr) int { return a.From - b.From })
	names := x.Names()
	for _, node := range x.Unmatched[:min(len(x.Unmatched), diag.MaxWarnings)] {
		hint := "declare such a pair in the Alphabet; hfst-twolc refuses this grammar"
		for _, side := range []syntax.Symbol{node.Upper, node.Lower} {
			if near := diag.Nearest(side.Text, names); near != "" && x.isSymbol(side) {
				hint = "did you mean " + near + "?"
			}
		}
		x.problems.Add(x.File.Warning(node.From, x.Text(node.Span)+" matches no feasible pair", hint))
	}
}

// warnOfDiacritics is for => rules that share a centre. In hfst-twolc, a diacritic that one of them names stops being skipped by the others.
func (x *expander) warnOfDiacritics() {
	first := map[int]*Variant{}
	for _, rule := range x.Rules {
		for _, v := range rule.Variants {
			switch other := first[v.Centre]; {
			case rule.Arrow&syntax.Restricts == 0 || v.Long != nil:
			case other == nil:
				first[v.Centre] = v
			case !other.Sees.Equal(v.Sees):
				x.problems.Add(x.File.Warning(rule.From, "this rule and \""+other.Rule.Name+"\" share a centre but name different diacritics, so in hfst-twolc neither skips them",
					"twol2rx lets each rule skip the diacritics that it does not name"))
			}
		}
	}
}

// Names returns the names of the sets and definitions.
func (g *Grammar) Names() (names []string) {
	for _, set := range g.Sets {
		names = append(names, set.Name)
	}
	for _, definition := range g.Definitions {
		names = append(names, definition.Name)
	}
	return names
}
