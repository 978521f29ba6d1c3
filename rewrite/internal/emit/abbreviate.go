package emit

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// leastSaving is how many characters a name for part of a rule must save to be worth looking up.
const leastSaving = 40

// abbreviate names what the variants of a rule repeat, and returns the definitions.
// A where clause says a long context once; a parallel rule would say it for each variant.
func (w *writer) abbreviate(scopes *[2]scope, rule string, clauses []clause) (statements []string) {
	for side := range scopes {
		var contexts []*regex.Expr
		for _, c := range clauses {
			contexts = append(contexts, c.Context.Context[side])
		}
		statements = append(statements, scopes[side].abbreviate(rule, [2]string{"Left", "Right"}[side], contexts, atStart+end(side))...)
	}
	return statements
}

var ordinals = []string{"", "Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth"}

func (s *scope) abbreviate(rule, role string, contexts []*regex.Expr, edge end) (statements []string) {
	const stemBytes = 20
	stem := clipName(rule, stemBytes)
	named := map[string]int{}
	for range ordinals {
		best, bestSaving := repeat{}, leastSaving
		for _, r := range s.repeats(contexts) {
			length := s.measure(r.expr)
			if saving := (r.count-1)*length - (r.count+1)*(len(stem)+len(role)); saving > bestSaving {
				best, bestSaving = r, saving
			}
		}
		if best.expr == nil {
			break
		}
		kind := role
		if best.skipped {
			kind = "Skips"
		}
		suffix := ordinals[named[kind]] + kind
		name := s.names.claim(stem+suffix, clipName(rule, longestName-len(suffix))+suffix, stem+"Other"+suffix)
		statements = append(statements, define(name, row{text: s.text(best.expr, loose, edge)}))
		s.phrases = append([]phrase{{best.expr, func() string { return name }}}, s.phrases...)
		named[kind]++
	}
	return statements
}

// measure returns the length of e's text, without using any name.
func (s scope) measure(e *regex.Expr) int {
	defer func(was bool) { s.measuring = was }(s.measuring)
	s.measuring = true
	return width(s.text(e, loose, nowhere))
}

// A repeat is an expression that occurs several times.
type repeat struct {
	expr    *regex.Expr
	count   int
	skipped bool
}

// repeats counts the parts of contexts, and the runs of parts, that have no name yet.
func (s scope) repeats(contexts []*regex.Expr) (repeats []repeat) {
	const longestRun = 24
	index := map[*regex.Expr]int{}
	count := func(e *regex.Expr, skipped bool) {
		if _, ok := index[e]; !ok {
			index[e], repeats = len(repeats), append(repeats, repeat{expr: e, skipped: skipped})
		}
		repeats[index[e]].count++
	}
	isNamed := func(e *regex.Expr) bool {
		return slices.ContainsFunc(s.phrases, func(p phrase) bool { return p.expr == e })
	}
	var walk func(e *regex.Expr, skipped bool)
	walk = func(e *regex.Expr, skipped bool) {
		if isNamed(e) || e.Size > 4*longestRun*longestRun {
			return
		}
		if e.Op != regex.Concat {
			count(e, skipped)
			for i, arg := range e.Args {
				walk(arg, e.Op == regex.Ignore && i == 1 || e.Op == regex.Star)
			}
			return
		}
		for _, run := range s.unnamedRuns(e.Args) {
			for from, part := range run {
				walk(part, false)
				for to := from + 2; to <= len(run) && len(run) <= longestRun; to++ {
					count(s.Pool.Concat(run[from:to]...), false)
				}
			}
		}
	}
	for _, context := range contexts {
		walk(context, false)
	}
	return slices.DeleteFunc(repeats, func(r repeat) bool { return r.count < 2 })
}

// unnamedRuns cuts the parts of a concatenation at the runs that have names.
func (s scope) unnamedRuns(parts []*regex.Expr) (runs [][]*regex.Expr) {
	from := 0
	for i := 0; i < len(parts); i++ {
		if p := s.phraseAt(parts[i:]); p != nil {
			runs, from = append(runs, parts[from:i]), i+len(p.expr.Args)
			i = from - 1
		}
	}
	return append(runs, parts[from:])
}

// phraseAt returns a phrase that the parts start with, or nil.
func (s scope) phraseAt(parts []*regex.Expr) *phrase {
	for i, p := range s.phrases {
		if p.expr.Op == regex.Concat && len(p.expr.Args) <= len(parts) && slices.Equal(p.expr.Args, parts[:len(p.expr.Args)]) {
			return &s.phrases[i]
		}
	}
	return nil
}
