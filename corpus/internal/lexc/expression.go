package lexc

import (
	"errors"
	"fmt"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

// MaxExpansion caps an expression with its definitions written out, which can
// double with each definition. Real ones have a few hundred bytes.
const MaxExpansion = 1 << 20

const bytesPerCell = 4

var (
	endsDefinedName = byteSet(spaces + "=!;")
	endsXfstName    = byteSet(spaces + `!"#$&()*+,-./:;<=>?@[\]^{|}~`)
)

// definition reads `Name = expression ;`, which starts with t.
func (p *parser) definition(t token) {
	p.at = endOfWordAt(p.text, t.from, &endsDefinedName)
	name := p.text[t.from:p.at]
	p.skipSpace()
	from, to := p.at+1, -1
	if name != "" && strings.HasPrefix(p.text[p.at:], "=") {
		to = endOfExpression(p.text, from, ';') - 1
	}
	if to < 0 {
		p.fail(t.from, "expected a definition, `Name = expression ;`", "")
		p.at = endOfLine(p.text, t.from)
		return
	}
	p.at = to + 1
	if expanded, g := p.compile(from, to); g != nil {
		p.definitions[name] = "[" + expanded + "]"
	}
}

// expression adds the entry whose form is the expression in t.
func (p *parser) expression(from class, t token, to class) {
	if _, g := p.compile(t.from+1, t.to-1); g != nil {
		p.network.expressions = append(p.network.expressions, expression{from, to, g})
	}
}

// compile returns an expression with its definitions written out, and its graph, or nil after an error.
func (p *parser) compile(from, to int) (string, *sparse.Graph) {
	expanded, ok := p.expand(p.text[from:to])
	p.keptCells += len(expanded) / bytesPerCell
	switch {
	case !ok:
		p.fail(from, fmt.Sprintf("with its definitions written out, the expression is longer than the limit of %d MiB", MaxExpansion>>20), "")
		return "", nil

	case p.compiled[expanded] != nil:
		return expanded, p.compiled[expanded]
	}
	file, start := p.file, from
	if expanded != p.text[from:to] {
		file, start = source.New(p.file.Name(), expanded), 0
	}
	g, err := xfst.Regex(p.budget, file, start, start+len(expanded))
	var faults source.Errors
	switch {
	case err == nil:
		p.compiled[expanded], p.keptCells = g, p.keptCells+g.Cells()
		return expanded, g
	case !errors.As(err, &faults):
		p.fail(from, err.Error(), "")
	case file == p.file:
		p.errors = append(p.errors, faults...)
	default: // positions in the expanded text would mean nothing to the user
		for _, fault := range faults {
			p.fail(from, fault.Message, fault.Hint)
		}
	}
	return "", nil
}

// expand replaces each defined name in an expression by its text, even in quotes, as hfst-lexc does.
func (p *parser) expand(text string) (string, bool) {
	if len(p.definitions) == 0 {
		return text, true
	}
	var expanded strings.Builder
	for at := 0; at < len(text); {
		end := endOfWordAt(text, at, &endsXfstName)
		if end == at {
			end = max(endOfPiece(text, at), at+1)
		}
		piece, defined := p.definitions[strings.Trim(text[at:end], `"`)]
		if !defined {
			piece = text[at:end]
		}
		if expanded.WriteString(piece); expanded.Len() > MaxExpansion {
			return "", false
		}
		at = end
	}
	return expanded.String(), true
}
