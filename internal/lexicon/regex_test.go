package lexicon

import (
	"regexp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/budget"
	"github.com/twol2rx/twol2rx/internal/graph"
)

var (
	regexToken  = regexp.MustCompile(`!.*|"[^"]+"|\{[^}]*\}|(?:%.|[^\s\[\]()|*+:?"{!])+|\S`)
	regexEscape = regexp.MustCompile(`%(.)`)
)

// regex stands in for the xfst compiler. It knows symbols, pairs, ?, {abc}, [ ], ( ), |, * and +.
func regex(b *budget.Budget, f *source.File, from, to int) (*graph.Graph, error) {
	r := standIn{tokens: slices.DeleteFunc(regexToken.FindAllString(f.Text()[from:to], -1), func(t string) bool { return t[0] == '!' })}
	r.Accept(r.union(0))
	if r.failed || len(r.tokens) > 0 {
		return nil, source.Errors{f.Error(from, "syntax error", "")}
	}
	g := r.Graph()
	for _, from := range r.wild {
		for _, symbol := range symbolsOf(g.Pairs) {
			r.PairArc(from, graph.Same(symbol), from+1)
		}
	}
	return graph.Minimize(b, r.Graph()), b.Err()
}

type standIn struct {
	graph.Builder
	tokens []string
	wild   []int32
	failed bool
}

func (r *standIn) take(token string) bool {
	found := len(r.tokens) > 0 && r.tokens[0] == token
	if found {
		r.tokens = r.tokens[1:]
	}
	return found
}

func (r *standIn) step(from int32, pair graph.Pair) int32 {
	to := r.State()
	r.PairArc(from, pair, to)
	return to
}

func (r *standIn) union(from int32) int32 {
	end := r.State()
	for more := true; more; more = r.take("|") {
		at := from
		for len(r.tokens) > 0 && !strings.Contains("|])", r.tokens[0]) {
			start := r.step(at, graph.Pair{})
			at = r.step(r.atom(start), graph.Pair{})
			if star := r.take("*"); star || r.take("+") {
				if r.Arc(at, graph.Free, start); star {
					at = r.step(start, graph.Pair{})
				}
			}
		}
		r.Arc(at, graph.Free, end)
	}
	return end
}

func (r *standIn) atom(at int32) int32 {
	switch token := r.tokens[0]; {
	case r.take("[") || r.take("("):
		end := r.union(at)
		if token == "(" {
			r.Arc(at, graph.Free, end)
		}
		r.failed = !r.take("]") && !r.take(")") || r.failed
		return end
	case r.take("?"):
		r.wild = append(r.wild, at)
		return r.step(at, graph.Same(graph.Identity))
	case token[0] == '{' && r.take(token):
		for _, c := range strings.Trim(token, "{}") {
			at = r.step(at, graph.Same(string(c)))
		}
		return at
	}
	pair := graph.Same(r.symbol())
	if r.take(":") && len(r.tokens) > 0 {
		pair.Lower = r.symbol()
	}
	return r.step(at, pair)
}

func (r *standIn) symbol() string {
	token := r.tokens[0]
	switch r.take(token); {
	case token == "0":
		return graph.Epsilon
	case token[0] == '"':
		return strings.Trim(token, `"`)
	}
	return regexEscape.ReplaceAllString(token, "$1")
}
