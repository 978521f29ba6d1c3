package lexc

import (
	"errors"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

var endsDefinedName = byteSet(spaces + "=!;")

// definedName reads `Name =` if that comes next, and otherwise returns "". The name keeps
// its escapes, as in the peers, so no expression can use one that has any.
func (s *scanner) definedName() string {
	s.skipSpace()
	from := s.at
	s.at = endOfWordAt(s.text, from, &endsDefinedName)
	name := s.text[from:s.at]
	if s.skipSpace(); !strings.HasPrefix(s.text[s.at:], "=") {
		return ""
	}
	s.at++
	return name
}

// definitionAt reports whether a definition is the next thing from an offset on.
func (s *scanner) definitionAt(offset int) bool {
	ahead := s.from(offset)
	return ahead.definedName() != ""
}

// definition reads `Name = expression ;`, which starts with t.
func (p *parser) definition(t token) {
	p.at = t.from
	name, to := p.definedName(), -1
	if name != "" {
		to = xfst.EndOfRegex(p.file, p.at, ';')
	}
	if to < 0 {
		p.fail(t.from, "expected a definition, `Name = expression ;`", "")
		p.at = endOfLine(p.text, t.from)
		return
	}
	if err := p.regexes.Define(name, p.file, p.at, to); err != nil {
		p.failWith(t.from, err)
	}
	p.at = to + 1
}

// expression adds the entry whose form is the expression in t.
func (p *parser) expression(from class, t token, to class) {
	g, err := p.regexes.Regex(p.budget, p.file, t.from+1, t.to-1)
	if err != nil {
		p.failWith(t.from, err)
		return
	}
	p.network.expressions = append(p.network.expressions, expression{from, to, g})
}

// failWith records each fault once, though one in a definition comes up with every use.
func (p *parser) failWith(offset int, err error) {
	var faults source.Errors
	if !errors.As(err, &faults) {
		p.fail(offset, err.Error(), "")
	}
	for _, fault := range faults {
		if !slices.Contains(p.errors, fault) {
			p.errors = append(p.errors, fault)
		}
	}
}
