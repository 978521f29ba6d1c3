package xfst

import (
	"maps"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/diag"
)

// A command reads the rest of a statement that starts at from.
type command func(p *parser, from int)

// commands has each statement of foma, and the commonest others of xfst, under each of its spellings.
// A command that is nil is known, and refused.
var commands = map[string]command{}

// The table is filled late because source leads back to it.
func init() {
	add := func(spellings string, run command) {
		for spelling := range strings.SplitSeq(spellings, ",") {
			commands[strings.TrimSpace(spelling)] = run
		}
	}
	add("define", (*parser).define)
	add("def, de", (*parser).def)
	add("undefine, undef, und", (*parser).undefine)
	add("regex, read regex, re", (*parser).regex)
	add("set", (*parser).set)
	add("quit, exit, bye, au revoir, hyvästi", func(p *parser, _ int) { p.quit = true })

	add("source, sou", (*parser).source)
	add("read lexc, lexc", reader(Lexc))
	add("read text", reader(Text))
	add("read spaced-text", reader(SpacedText))
	add("read att, ratt", reader(ATT))
	add("load, load stack", (*parser).loadStack)
	add("load defined, loadd", (*parser).loadDefined)
	add("save, save stack, ss", saver(savedStack))
	add("save defined, saved", saver(savedDefinitions))
	add("write att, watt", saver(savedATT))
	add("write, wpl", (*parser).passOverWrite)

	add("clear", (*parser).clear)
	add("pop", func(p *parser, from int) { p.line(); p.pop(from) })
	add("push, pu", (*parser).pushDefined)
	add("turn, tur, rotate, rot", (*parser).turn)
	add("compose", onAll(".o."))
	add("concatenate, conc", onAll(concatNode))
	add("union, uni", onAll("|"))
	add("intersect", onAll("&"))
	add("crossproduct, cross", onTwo(".x."))
	add("ignore", onTwo("/"))
	add("invert, inv", onTop(".i"))
	add("reverse, rev", onTop(".r"))
	add("negate, neg", onTop("~"))
	add("upper-side, upper", onTop(".u"))
	add("lower-side, lower", onTop(".l"))
	add("one-plus", onTop("+"))
	add("zero-plus", onTop("*"))
	add("close, close sigma", (*parser).closeSigma)
	add("twosided flag-diacritics, tfd", onTop(twoSidedNode))
	add("eliminate flags", onTop(eliminateNode))
	add("eliminate flag", (*parser).eliminateFlag)
	add("substitute symbol, substitute sym, sub symbol, sub sym", (*parser).substituteSymbol)
	add("substitute defined, substitute def, sub defined, sub def", (*parser).substituteDefined)

	add("apply up, apply down, apply med, up, down, med", (*parser).passOverWords)
	add(`print, pr, export, words, upper-words, lower-words, pairs, random-words, random-upper, random-lower, random-pairs,
		net, sigma, size, defined, dot, labels, shortest-string, shortest-string-size, pss, psz`, (*parser).passOverOutput)
	add(`echo, view, show, help, apropos, apr, license, warranty, name, read cmatrix, assert-stack,
		test, equ, tfu, tid, tlu, tnn, tnu, tseq, tunam, tuu,
		minimize, min, determinize, det, prune, sort, compact sigma, compact sig, epsilon-remove`, func(p *parser, _ int) { p.line() })

	add("system, sys", func(p *parser, from int) {
		p.refuse(from, "the statement system is not supported", "twol2rx reads a script without running any command; run it yourself, and drop this line")
	})
	add(`read prolog, rpl, shuffle, complete, compl, sigma net, label net, letter machine, ambiguous, extract ambiguous,
		extract unambiguous, examb, exunamb, factorize, fac, sequentialize, seq, substitute label, compile-replace, list, alias`, nil)
}

// mainCommands are what a script mostly consists of, and so what a slip most likely means.
var mainCommands = []string{"define", "def", "undefine", "regex", "read", "source", "echo", "set", "clear", "save", "push", "pop", "invert", "minimize", "quit", "exit"}

// keyword reads the one or two words that name a statement.
func (p *parser) keyword() (name string, known bool) {
	const stops = `[({"~\$?;<>#!@` + "`"
	first := p.field(stops)
	afterFirst := p.at
	both := first + " " + p.field(stops)
	if _, known = commands[both]; known || first == "read" {
		return strings.TrimSpace(both), known
	}
	p.at = afterFirst
	_, known = commands[first]
	return first, known
}

// isKeywordAt reports whether a statement could start at an offset.
func (p *parser) isKeywordAt(offset int) bool {
	ahead := parser{file: p.file, at: offset, limit: p.limit}
	name, known := ahead.keyword()
	return known || strings.HasPrefix(name, "read ")
}

// followsDefine reports whether the token starts a statement after a define that has only a name.
// After a trailing space foma reads on, so there a line with operators is an expression.
func (p *parser) followsDefine(nameEnd int) bool {
	t, text := p.token, p.file.Text()
	line, _, _ := strings.Cut(text[t.from:], "\n")
	return t.kind == wordToken && p.names[t.text] == nil &&
		(slices.Contains(mainCommands, t.text) || p.isKeywordAt(t.from) && (text[nameEnd] == '\n' || !strings.ContainsAny(line, "|[:;")))
}

func (p *parser) statement() {
	from := p.at
	name, known := p.keyword()
	switch {
	case commands[name] != nil:
		commands[name](p, from)
	case name != "":
		hint := "docs/xfst.md lists the statements that twol2rx reads"
		if near := nearestCommand(name); !known && near != "" {
			hint = "did you mean " + near + "?"
		}
		p.refuse(from, "the statement "+name+" is not supported", hint)
	case strings.Trim(p.line(), "; ") != "":
		p.refuse(from, "expected a statement", "an expression starts with regex, or with define and a name")
	}
}

func (p *parser) def(from int) {
	p.problems.Add(p.here(from).dialect("hfst-xfst refuses def", "reads define, as foma does"))
	p.define(from)
}

func (p *parser) undefine(int) {
	for _, name := range strings.Fields(strings.TrimSuffix(p.line(), ";")) {
		delete(p.names, name)
	}
}

func (p *parser) regex(from int) {
	if strings.HasPrefix(strings.TrimLeft(p.rest(), " \t"), "<") {
		p.stack = append(p.stack, p.expressionIn(from, p.path()))
		return
	}
	p.advance()
	p.stack = append(p.stack, p.body())
}

func (p *parser) set(int) {
	switch variable, value := p.field(""), p.field(";"); variable {
	case "flag-is-epsilon":
		p.hides = strings.EqualFold(value, "on") || value == "1"
	case "att-epsilon":
		p.renamesEpsilon = !SpellsEpsilon(value)
	}
	p.line()
}

// passOverOutput passes over a statement that prints, perhaps into a file.
func (p *parser) passOverOutput(int) {
	if _, path, ok := strings.Cut(p.line(), ">"); ok {
		p.noteSaved(unquoted(path), saving{})
	}
}

// passOverWrite passes over write, which needs no > before its file.
func (p *parser) passOverWrite(int) {
	line := p.line()
	p.noteSaved(unquoted(line[strings.LastIndexAny(line, "> \t")+1:]), saving{})
}

// passOverWords passes over apply. Without a word on its line, it takes the lines
// up to END; as xfst does, or to <ctrl-d> as hfst-xfst does, or else one line as foma does.
func (p *parser) passOverWords(from int) {
	start := p.at
	if p.passOverOutput(from); strings.TrimSpace(p.file.Text()[start:p.at]) != "" {
		return
	}
	p.at = p.limit - len(strings.TrimLeft(p.rest(), blanks))
	end := p.at
	for line := range strings.Lines(p.rest()) {
		end += len(line)
		switch strings.Join(strings.Fields(line), " ") {
		case "END;", "<ctrl-d>":
			p.at = end
			return
		case "apply up", "apply down", "apply med", "up", "down", "med":
			p.line()
			return
		}
	}
	p.line()
}

func nearestCommand(word string) string {
	if near := diag.Nearest(word, mainCommands); near != "" {
		return near
	}
	return diag.Nearest(word, slices.Sorted(maps.Keys(commands)))
}
