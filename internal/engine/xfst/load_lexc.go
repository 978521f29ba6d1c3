package xfst

import (
	"regexp"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
)

var (
	definitionsHeading = regexp.MustCompile(`(?m)^[ \t]*Definitions\s`)
	// nextDefinition is the start of one, after any comments.
	nextDefinition = regexp.MustCompile(`^(?:\s|!.*)*([^\s=!;]+)\s*=`)
)

// shareNames does as foma, where a lexicon and its script have one set of definitions.
// The script gets those of the lexicon. A lexicon is compiled by itself, so it may use none of the script's.
func (p *parser) shareNames(from int, lexicon *source.File) {
	text, own := lexicon.Text(), NewRegexes(nil)
	refuseBorrowed := func(n *node, _ bool) {
		if n.op == symbolNode && p.names[n.text] != nil && strings.HasPrefix(text[n.offset:], n.text) {
			p.refuse(from, "an expression in "+lexicon.Name()+" uses "+n.text+" from the script, which is not supported", "define it under Definitions in the lexicon")
		}
	}
	head, _, _ := strings.Cut(text, "\nLEXICON")
	if heading := definitionsHeading.FindStringIndex(head); heading != nil {
		for at := heading[1]; at < len(head); {
			match := nextDefinition.FindStringSubmatch(head[at:])
			if match == nil {
				break
			}
			start := at + len(match[0])
			if at = EndOfRegex(lexicon, start, ';') + 1; at == 0 || own.Define(match[1], lexicon, start, at-1) != nil {
				break
			}
			walk(own.names[match[1]].body, refuseBorrowed)
		}
	}
	offset, end := 0, 0
	for line := range strings.Lines(text) {
		if entry := strings.TrimLeft(line, " \t"); len(p.names) > 0 && offset >= end && strings.HasPrefix(entry, "<") {
			start := offset + len(line) - len(entry) + 1
			if end = EndOfRegex(lexicon, start, '>'); end >= 0 {
				walk(own.parse(lexicon, start, end).result, refuseBorrowed)
			}
		}
		offset += len(line)
	}
	for name, definition := range own.names {
		p.names[name], p.inLexc[definition] = definition, lexicon.Name()
	}
}

// borrow takes note that the script uses a definition of a lexicon.
func (p *parser) borrow(definition *Definition, offset int) {
	p.problems.Add(p.here(offset).dialect(definition.Name+" is defined in "+p.inLexc[definition]+", which foma lets the script see, and hfst-xfst does not", "follows foma"))
	delete(p.inLexc, definition)
	p.learnSymbols(definition.body, offset)
}
