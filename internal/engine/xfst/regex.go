package xfst

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const (
	// MaxRegexSize caps the bytes of one expression in lexc. Real ones have a few hundred.
	MaxRegexSize = 1 << 20

	cellsPerNode = 48
	longestName  = 200
)

// Regexes reads the expressions of a lexc lexicon, which share its definitions.
// Where the peers read them differently, it follows hfst-lexc.
type Regexes struct {
	names    map[string]*Definition
	compiled map[string]*sparse.Graph // by text, since the latest definition
	cells    int
	warn     func(offset int, message, hint string)
}

// NewRegexes returns a reader without definitions. Its warnings are about the file of the latest call.
func NewRegexes(warn func(offset int, message, hint string)) *Regexes {
	return &Regexes{names: map[string]*Definition{}, compiled: map[string]*sparse.Graph{}, warn: warn}
}

// Cells returns the room that the definitions and the compiled expressions take.
func (r *Regexes) Cells() int { return r.cells }

// Define names the expression that stands between two offsets of a file.
func (r *Regexes) Define(name string, file *source.File, from, to int) error {
	p := r.parse(file, from, to)
	if p.longest >= MaxChain {
		p.failAt(from, fmt.Sprintf("more than %d definitions stand inside one another here", MaxChain), "")
	}
	if err := p.problems.Err(); err != nil {
		return err
	}
	r.names[name] = &Definition{Name: name, body: p.result, chain: p.longest + 1}
	r.cells += cellsPerNode * (to - from) // a byte gives at most about one node
	clear(r.compiled)
	return nil
}

// Regex compiles the expression that stands between two offsets of a file.
func (r *Regexes) Regex(b *budget.Budget, file *source.File, from, to int) (*sparse.Graph, error) {
	text := file.Text()[from:to]
	if g := r.compiled[text]; g != nil {
		return g, nil
	}
	p := r.parse(file, from, to)
	p.settleEdges()
	if p.problems.Err() == nil {
		p.result = p.withWeights(p.result, from)
	}
	p.learnSymbols(p.result, from)
	if err := p.problems.Err(); err != nil {
		return nil, err
	}
	relation, _, err := Compile(b, p.Script)
	if err != nil {
		return nil, err
	}
	g := relation.Graph(b)
	// The caller tells the known symbols from the pairs, so those without arcs are listed too.
	var alphabet sparse.Alphabet
	for _, pair := range g.Pairs {
		alphabet.Letter(pair)
	}
	for _, symbol := range relation.Symbols {
		alphabet.Letter(sparse.Same(symbol))
	}
	g.Pairs = alphabet.Pairs
	r.compiled[text], r.cells = g, r.cells+g.Cells()
	return g, b.Err()
}

func (r *Regexes) parse(file *source.File, from, to int) *parser {
	p := regexParser(file, from, to)
	p.names, p.lexc.warn = r.names, r.warn
	if to-from > MaxRegexSize {
		p.failAt(from, fmt.Sprintf("the expression is longer than the limit of %d MiB", MaxRegexSize>>20), "")
	} else if p.advance(); p.token.kind == endToken {
		p.result = p.optional()
	} else if p.result = p.expression(); p.token.kind != endToken {
		p.unexpected("the end of the expression")
	}
	return p
}

// learnSymbols knows the symbols that root has from definitions of another reading.
func (p *parser) learnSymbols(root *node, from int) {
	walk(root, func(n *node, _ bool) {
		if n.op == symbolNode && !p.quit {
			p.know(n.text, from)
		}
	})
}

// An embedding is what a parser needs for an expression within lexc.
type embedding struct {
	closer byte // set while the end is being looked for
	warn   func(offset int, message, hint string)
}

func regexParser(file *source.File, from, to int) *parser {
	return &parser{reading: newReading(file, Files{}), file: file, at: from, limit: to, token: token{to: from}, lexc: &embedding{}}
}

var (
	// endOfEntry is the > of an entry, with its continuation, gloss and semicolon.
	endOfEntry = regexp.MustCompile(`^>\s*(?:%.|[^\s;<>!"{%])+\s*(?:"[^"\n]*"\s*)?;`)
	// bareRange is ^{n,k} without the braces. In a script, its comma could part two rules.
	bareRange   = regexp.MustCompile(`^\^[ \t]*\d+,\d+`)
	hfstEscapes = strings.NewReplacer(`\\`, `\`, `\t`, "\t")
)

// EndOfRegex returns the offset of the closer, > or a semicolon, of the expression in lexc that starts at from, or -1.
func EndOfRegex(file *source.File, from int, closer byte) int {
	p := regexParser(file, from, len(file.Text()))
	p.lexc.closer = closer
	for p.advance(); p.token.kind != endToken && !p.failed; p.advance() {
		switch t := p.token; {
		case p.is(string(closer)):
			return t.from
		case p.is(";"):
			return -1
		case closer == '>' && p.is("=>", "@>", ">@"):
			// These may as well be a symbol beside the closer, as in `<a => Noun ;`.
			if at := t.from + strings.IndexByte(t.text, '>'); endOfEntry.MatchString(file.Text()[at:]) {
				return at
			}
		}
	}
	return -1
}

// lexcComment returns the part of line that is a comment. One that starts with # does not hide the closer.
func (p *parser) lexcComment(line string) string {
	if line[0] != '#' {
		return line
	}
	if p.lexc.warn != nil && p.at+len(line) == p.limit {
		p.lexc.warn(p.at, "this # makes a comment of the rest of the expression", "write %# for the character")
	}
	for at := range len(line) {
		if line[at] == p.lexc.closer && (line[at] == ';' || endOfEntry.MatchString(p.rest()[at:])) {
			return line[:at]
		}
	}
	return line
}

// underscoredName returns the defined name with a _ in it that comes next, or "". Only lexc can define one.
func (p *parser) underscoredName() string {
	name := p.rest()[:min(len(p.rest()), longestName)] // or a long run of _ would be read again from each
	if end := strings.IndexFunc(name, func(c rune) bool { return c != '_' && strings.ContainsRune(reserved, c) }); end >= 0 {
		name = name[:end]
	}
	if !strings.Contains(name, "_") || p.names[name] == nil {
		return ""
	}
	return name
}
