package xfst

import (
	"fmt"
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/diag"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// edgeSymbol is the edge of the word in a context. As in foma, operators take it for a symbol that no wildcard matches.
const edgeSymbol = "\x00edge"

// A value is an expression over the compiler's letters or, if that is nil, a cascade.
type value struct {
	expr *regex.Expr
	// relates means that expr may have letters other than copies and the edge.
	relates bool
	origin  cascade.Rule
	// stages are built when first asked for, so that a script's rules compile side by side.
	stages []func() *cascade.Stage
	// large means that a stage is sparse, as a lexicon is, so that operations had better stay so.
	large bool
}

// A compiler numbers all pairs of one script. Letter 0 copies an unknown symbol;
// then come the copies of the known symbols, the edge, and other pairs as they turn up.
type compiler struct {
	budget      *budget.Budget
	alphabet    sparse.Alphabet
	copies      []sparse.Pair
	symbols     dfa.Set        // the letters of copies
	letters     map[string]int // by symbol: the letter of its copy
	edge        int
	pool        regex.Pool
	expressions *regex.Compiler
	sides       *regex.Sides

	problems  diag.List
	defined   map[*Definition]value
	passages  map[passage]*dfa.DFA
	within    string // the name of the definition being compiled
	arguments map[string]value
	steps     int
	// replacements are the symbols that rules name as their results, even rules that never apply.
	replacements dfa.Set
	cells        int
	// flags are the flag diacritics among the symbols.
	flags []string
	// known are the symbols, and the edge.
	known []string
}

func newCompiler(b *budget.Budget, symbols []string) *compiler {
	c := &compiler{budget: b, expressions: regex.NewCompiler(b), defined: map[*Definition]value{}, within: cascade.Unnamed, flags: flags.Among(symbols)}
	c.passages = map[passage]*dfa.DFA{}
	c.alphabet.Letter(sparse.Same(sparse.Identity))
	c.letters = make(map[string]int, len(symbols))
	for _, symbol := range symbols {
		c.letters[symbol] = c.alphabet.Letter(sparse.Same(symbol))
	}
	c.copies = slices.Clone(c.alphabet.Pairs)
	c.symbols, c.edge = dfa.Below(len(c.copies)), c.alphabet.Letter(sparse.Same(edgeSymbol))
	c.letters[edgeSymbol], c.known = c.edge, append(slices.Clip(symbols), edgeSymbol)
	c.sides = c.expressions.Sides(&c.pool, c.symbols, c.edge)
	return c
}

// Compile returns the relation of the network that a script leaves on the stack,
// and all warnings about the script. A fault in the script is [source.Errors].
func Compile(b *budget.Budget, script *Script) (*cascade.Cascade, []source.Diagnostic, error) {
	symbols, mentions := script.usedSymbols()
	c := newCompiler(b, symbols)
	c.problems.Add(script.Warnings...)
	result := c.stage(script.result)
	if err := c.problems.Err(); err != nil {
		return nil, nil, err
	}
	r := cascade.FromStages(script.File.Name(), symbols, c.build(result)...).Seeing(c.watchedFlags(script.result))
	for i, stage := range r.Stages {
		r.Stages[i] = c.withoutEdge(stage)
	}
	r.Marks, r.Assumed, r.Refused = c.marks(r, mentions), script.assumed, script.refused
	c.warnOfSplitting(script, r)
	return r, c.problems.Warnings(), b.Err()
}

// withoutEdge returns the paths of a stage that a word can take.
func (c *compiler) withoutEdge(stage *cascade.Stage) *cascade.Stage {
	hasEdge := func(pair sparse.Pair) bool { return pair.Upper == edgeSymbol || pair.Lower == edgeSymbol }
	if !slices.ContainsFunc(stage.Pairs, hasEdge) {
		return stage
	}
	if stage.Sparse != nil {
		return cascade.SparseStage(c.keeping(stage.Sparse, func(symbol string) bool { return symbol != edgeSymbol }), stage.Origin)
	}
	var old []int
	for letter, pair := range stage.Pairs {
		if !hasEdge(pair) {
			old = append(old, letter)
		}
	}
	return stage.Select(sparse.Spelled(stage.Pairs, old), old)
}

// build compiles the stages of v on all cores.
func (c *compiler) build(v value) []*cascade.Stage {
	builders := c.cascade(v)
	stages := make([]*cascade.Stage, len(builders))
	budget.Each(len(stages), func(i int) {
		c.budget.Report("compiling rules", i, len(stages))
		stages[i] = builders[i]()
	})
	return stages
}

// cascade returns v as stages. The operands of & stay separate constraints.
func (c *compiler) cascade(v value) []func() *cascade.Stage {
	if v.expr == nil {
		return v.stages
	}
	pairs := slices.Clip(c.alphabet.Pairs)
	return []func() *cascade.Stage{sync.OnceValue(func() *cascade.Stage {
		stage := &cascade.Stage{Pairs: pairs, Origin: v.origin}
		v.expr.Walk(func(e *regex.Expr) bool {
			if e.Op != regex.Intersect {
				stage.Constraints = append(stage.Constraints, cascade.Constraint{DFA: c.expressions.DFA(e), Origins: []cascade.Rule{v.origin}})
			}
			return e.Op == regex.Intersect
		})
		return stage.Compact()
	})}
}

// expression returns v as an expression, composing its stages if it has any.
func (c *compiler) expression(v value) value {
	if v.expr != nil {
		return v
	}
	if v.large {
		return c.dense(c.graph(v))
	}
	whole := cascade.Merge(c.budget, c.build(v))
	letters := make([]int, len(whole.Pairs))
	for i, pair := range whole.Pairs {
		letters[i] = c.alphabet.Letter(pair)
	}
	return c.automaton(dfa.Project(c.budget, whole.Constraints[0].DFA, func(letter int) int { return letters[letter] }))
}

func (c *compiler) automaton(d *dfa.DFA) value {
	v := value{relates: !d.Letters().Within(c.symbols.With(c.edge))}
	if letters, ok := d.AsSet(); ok {
		v.expr = c.pool.Letters(letters)
	} else {
		v.expr = c.pool.Automaton(d.Final(d.Start()), func() *dfa.DFA { return d })
		shortest, _ := d.Shortest()
		v.expr.Length = max(len(shortest), 1)
	}
	return v
}

// language evaluates n, which must have no pairs of different symbols.
func (c *compiler) language(n *node, role string) *regex.Expr {
	return c.asLanguage(c.evaluate(n), n.place, role)
}

func (c *compiler) asLanguage(v value, at place, role string) *regex.Expr {
	if v = c.expression(v); v.relates && c.automaton(c.expressions.DFA(v.expr)).relates {
		c.problems.Add(at.error(role+" must be a set of strings, but this expression changes symbols", "take one side of it with .u or .l"))
		return c.pool.Nothing()
	}
	return v.expr
}

func (c *compiler) origin(at place) cascade.Rule {
	return cascade.Rule{Name: c.within, Position: at.position()}
}

func (c *compiler) evaluate(n *node) value {
	if c.steps += 1 + max(n.min, n.max); c.steps >= MaxSteps && c.problems.Err() == nil {
		c.problems.Add(n.error(fmt.Sprintf("the script expands to more than %d operations", MaxSteps), "call its functions less deeply"))
	}
	if c.steps >= MaxSteps || c.budget.Err() != nil {
		return value{expr: c.pool.Nothing()}
	}
	v := c.operate(n)
	if v.expr != nil && v.expr.Length > regex.MaxLength {
		c.problems.Add(n.error(fmt.Sprintf("written out, this expression is more than %d symbols long", regex.MaxLength), "use * or + for any number"))
		return value{expr: c.pool.Nothing()}
	}
	return v
}

// stage evaluates n as a member of a cascade, which is blamed under its own name and place.
func (c *compiler) stage(n *node) value {
	v := c.evaluate(n)
	if v.origin == (cascade.Rule{}) {
		v.origin = c.origin(n.place)
	}
	return v
}

func (c *compiler) call(n *node) value {
	definition := n.definition
	if v, ok := c.defined[definition]; ok {
		return v
	}
	arguments := map[string]value{}
	for i, arg := range n.args {
		arguments[definition.parameters[i]] = c.evaluate(arg)
	}
	defer func(within string, outer map[string]value) { c.within, c.arguments = within, outer }(c.within, c.arguments)
	if c.arguments = arguments; len(n.args) > 0 {
		return c.evaluate(definition.body)
	}
	c.within = definition.Name
	c.defined[definition] = c.stage(definition.body)
	return c.defined[definition]
}
