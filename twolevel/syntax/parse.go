package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/diag"
)

const (
	// maxSize caps the bytes of a grammar. The largest real one has 75,000.
	maxSize = 2 << 20
	// maxNesting caps brackets and operators inside one another. Real grammars stay under 10.
	maxNesting = 200
	// maxRepeat caps the count after ^. Real grammars stay under 10.
	maxRepeat = 1000
)

var (
	sections = []string{"Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules"}
	matchers = []string{"matched", "mixed", "freely"}
	arrows   = map[string]Arrow{
		"=>": Restricts, "<=": Coerces, "<=>": Restricts | Coerces, "/<=": Excludes,
		"==>": Restricts, "<==": Coerces, "<==>": Restricts | Coerces, "/<==": Excludes,
	}
)

func isKeyword(text string) bool {
	return text == "where" || text == "except" || slices.Contains(sections, text)
}

// A parser reads statement by statement. After an error it is failed, and
// reports nothing more until it has found the next statement.
type parser struct {
	*Tree
	tokens    []token
	at        int
	depth     int
	failed    bool
	inContext bool
	problems  *diag.List
}

// Parse reads a grammar, up to the word END if that follows its rules. Its error is [source.Errors].
func Parse(file *source.File) (*Tree, error) {
	if file.Bytes() != nil {
		return nil, source.Errors{file.Error(0, "the file is "+string(source.Binary)+", and a two-level grammar is needed here", "")}
	}
	if len(file.Text()) > maxSize {
		return nil, source.Errors{file.Error(0, fmt.Sprintf("the grammar is larger than %d MiB", maxSize>>20), "a lexicon goes after --lexicon")}
	}
	p := parser{Tree: &Tree{File: file}, problems: new(diag.List)}
	p.tokens, p.Comments = scan(file, len(file.Text()), p.problems)
	if end, found := findEnd(file, p.tokens); found {
		// What follows is free text, whose faults do not count. As the last word, it can mean nothing else in any case.
		if p.problems = new(diag.List); end.text != endWord && p.tokens[len(p.tokens)-2].From != end.From {
			p.refuseCase(end, endWord)
		}
		p.tokens, p.Comments = scan(file, end.From, p.problems)
	}
	p.respellKeywords()
	if p.peek().kind == endToken {
		p.fail("the file holds no grammar", "a grammar has an Alphabet section and a Rules section")
	}
	for p.peek().kind != endToken && !p.problems.Full() {
		p.section()
	}
	if err := p.refuseMacros(p.problems.Err() == nil); err != nil {
		return nil, err
	}
	if err := p.problems.Err(); err != nil {
		return nil, err
	}
	return p.Tree, nil
}

func (p *parser) peek() token { return p.tokens[p.at] }

func (p *parser) next() token {
	t := p.peek()
	if t.kind != endToken {
		p.at++
	}
	return t
}

func (p *parser) accept(text string) bool {
	if p.failed || p.peek().text != text {
		return false
	}
	p.at++
	return true
}

// end returns where the last token read ends.
func (p *parser) end() int { return p.tokens[max(p.at-1, 0)].To }

func (p *parser) fail(message, hint string) { p.failAt(p.peek().From, message, hint) }

func (p *parser) failAt(offset int, message, hint string) {
	if !p.failed && p.peek().kind != brokenToken {
		p.problems.Add(p.File.Error(offset, message, hint))
	}
	p.failed = true
}

// unexpected reports the next token, where the thing described was wanted.
func (p *parser) unexpected(wanted string) {
	switch t := p.peek(); {
	case t.kind == endToken:
		p.failAt(p.end(), "expected "+wanted+", but the file ends", "")
	case t.kind == nameToken:
		p.fail("expected "+wanted+", but found the rule name \""+nameOf(t.text)+`"`, "is a semicolon missing before it?")
	case isKeyword(t.text):
		p.fail("expected "+wanted+", but found the keyword "+t.text, "is a semicolon missing before it?")
	case t.kind == operatorToken && len(t.text) == 1 && !strings.Contains(";_", t.text):
		p.fail("expected "+wanted+", but found "+t.text, "the symbol itself is written %"+t.text)
	default:
		p.fail("expected "+wanted+", but found "+t.text, "")
	}
}

func (p *parser) atSection() bool {
	return p.peek().kind == endToken || slices.Contains(sections, p.peek().text) || p.problems.Full()
}

// closeStatement reads a semicolon or, after an error, skips to the next statement.
func (p *parser) closeStatement(what string) {
	switch {
	case p.accept(";"):
	case p.atSection() && p.peek().kind != endToken:
		p.fail(fmt.Sprintf("%s has no closing semicolon, so the keyword %s stands inside it", what, p.peek().text),
			"put ; before "+p.peek().text)
	default:
		p.unexpected("the semicolon that ends " + what)
	}
	for p.failed && !p.atSection() && p.peek().kind != nameToken && p.next().text != ";" {
	}
	for p.failed = false; p.accept(";"); {
	}
}

func (p *parser) section() {
	switch keyword := p.peek().text; keyword {
	case "Alphabet":
		p.next()
		p.alphabet()
	case "Diacritics", "Rule-variables":
		p.next()
		if symbols := p.symbols(); keyword == "Diacritics" {
			p.Diacritics = append(p.Diacritics, symbols...)
		}
		p.closeStatement("the " + keyword + " section")
	case "Sets", "Definitions":
		for p.next(); !p.atSection(); {
			p.entry(keyword)
		}
	default:
		if !p.accept("Rules") && p.peek().kind != nameToken && !p.arrowAhead() {
			p.strayText()
		}
		for !p.atSection() {
			p.rule()
		}
	}
}

func (p *parser) strayText() {
	hint := "the sections are " + strings.Join(sections, ", ")
	if near := diag.Nearest(p.peek().text, sections); near != "" {
		hint = "did you mean " + near + "?"
	}
	p.fail("expected a section or a rule, but found "+p.peek().text, hint)
	for p.failed = false; !p.atSection(); {
		p.next()
	}
}

func (p *parser) alphabet() {
	p.HasAlphabet = true
	for p.atPair() {
		t := p.peek()
		if t.upper.Kind == Any || t.lower.Kind == Any {
			p.problems.Add(p.File.Error(t.From, t.text+" leaves a side open, but the Alphabet lists whole pairs",
				"write a symbol on each side, with no space round the colon; the symbols : and ? are written %: and %?"))
		}
		p.Alphabet = append(p.Alphabet, p.pair())
	}
	p.refuseWildcard()
	p.closeStatement("the Alphabet section")
	p.refuseMorePairs()
}

func (p *parser) atPair() bool {
	return !p.failed && p.peek().kind == pairToken && !isKeyword(p.peek().text)
}

func (p *parser) symbol(what string) Symbol {
	if t := p.peek(); !p.atPair() {
		p.unexpected(what)
	} else if t.colon || t.upper.Kind == Any {
		p.fail("expected "+what+", but found the pair "+t.text, "pairs belong in the Alphabet or in Definitions")
	} else {
		return p.next().upper
	}
	return Symbol{}
}

func (p *parser) symbols() (symbols []Symbol) {
	for p.atPair() && p.tokens[p.at+1].text != "=" {
		symbols = append(symbols, p.symbol("a symbol"))
	}
	return symbols
}

func (p *parser) entry(section string) {
	if p.peek().kind == nameToken {
		p.fail("this rule stands in the "+section+" section", "put the keyword Rules before it")
		for p.failed = false; !p.atSection(); {
			p.rule()
		}
		return
	}
	from := p.peek().From
	name := p.symbol("a name")
	if !p.accept("=") {
		p.unexpected("= after the name " + name.Text)
	}
	if section == "Sets" {
		members := p.symbols()
		p.closeStatement("the set " + name.Text)
		p.Sets = append(p.Sets, Set{name, members, Span{from, p.end()}})
		return
	}
	body := p.expression()
	p.closeStatement("the definition " + name.Text)
	p.Definitions = append(p.Definitions, Definition{name, body, Span{from, p.end()}})
}
