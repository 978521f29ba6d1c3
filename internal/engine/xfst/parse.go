package xfst

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/diag"
	"github.com/twol2rx/twol2rx/internal/engine/edit"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A reading is what all the files of one script share.
type reading struct {
	*Script
	files    Files
	problems diag.List
	names    map[string]*Definition
	known    map[string]place
	stack    []*node
	sourcing []string
	sources  int
	longest  int // the longest chain among the definitions that the statement, or the stack, uses
	size     int
	hides    bool // flag-is-epsilon is ON
	quit     bool

	loaded     map[loading]*Network
	imported   map[string]bool        // the symbols of the loaded networks
	inLexc     map[*Definition]string // the files of the definitions that lexicons have made, until their first use
	saved      map[string]saving      // by savedKey
	savedCells int
	// renamesEpsilon means that att-epsilon is set to something of the script's own.
	renamesEpsilon bool
	// abort is a failure that is no fault of the script, such as a spent budget.
	abort error
}

// A parser reads one file. After an error it is failed, and reports nothing
// more until it has found the next statement.
type parser struct {
	*reading
	file        *source.File
	at, limit   int
	token       token
	previousEnd int
	parameters  []string
	depth       int
	inArguments bool
	failed      bool
	lexc        *embedding // nil in a script
	// namesFlag and hasWildcard are about the statement being read.
	namesFlag, hasWildcard bool
}

func newReading(file *source.File, files Files) *reading {
	return &reading{Script: &Script{File: file, comments: map[*source.File][][2]int{}}, files: files, names: map[string]*Definition{}, known: map[string]place{}}
}

// Parse reads a script, or a file of one bare expression. A fault in a file is [source.Errors].
func Parse(file *source.File, files Files) (*Script, error) {
	r := newReading(file, files)
	r.loaded, r.imported, r.inLexc, r.saved = map[loading]*Network{}, map[string]bool{}, map[*Definition]string{}, map[string]saving{}
	r.within(file, func(p *parser) {
		if p.skipBlanks(); p.atBareExpression() {
			from := p.at
			p.stack = append(p.stack, p.wholeExpression())
			p.note(edit.Statement, cascade.Unnamed, from, p.limit)
		} else {
			p.statements()
		}
	})
	switch {
	case r.abort != nil:
		return nil, r.abort
	case len(r.stack) > 0:
		r.result = r.stack[len(r.stack)-1]
		r.settleEdges()
	case r.problems.Err() != nil:
	case len(r.Definitions) == 0:
		r.problems.Add(file.Error(0, "the file holds no rules", "a script needs a regex statement, and a two-level grammar a Rules section"))
	default:
		r.problems.Add(file.Error(len(strings.TrimRight(file.Text(), blanks)), "the script leaves no network on the stack",
			"end it with: regex "+r.Definitions[len(r.Definitions)-1].Name+" ;"))
	}
	if len(r.stack) > 1 {
		r.problems.Add(r.result.dialect(fmt.Sprintf("the script leaves %d networks on the stack, which foma applies in turn and hfst-xfst unites", len(r.stack)),
			"takes the last one"))
	}
	r.warnOfSymbols()
	r.Warnings = r.problems.Warnings()
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	return r.Script, nil
}

// within lends read a parser for one file of the script.
func (r *reading) within(file *source.File, read func(*parser)) {
	if r.size += len(file.Text()); r.size > MaxSize {
		r.problems.Add(file.Error(0, fmt.Sprintf("the script is larger than %d MiB", MaxSize>>20), "a lexicon goes after --lexicon"))
		r.quit = true
		return
	}
	r.problems.Add(file.Warnings()...)
	r.sourcing = append(r.sourcing, filepath.Clean(file.Name()))
	read(&parser{reading: r, file: file, limit: len(file.Text())})
	r.sourcing = r.sourcing[:len(r.sourcing)-1]
}

func (p *parser) statements() {
	for p.skipBlanks(); p.at < p.limit && !p.quit && !p.problems.Full(); p.skipBlanks() {
		from, definitions := p.at, len(p.Definitions)
		p.statement()
		p.noteStatement(from, definitions)
		p.warnOfFlagsAndWildcards(from)
		p.warnOfRestOfLine()
		p.failed, p.namesFlag, p.hasWildcard = false, false, false
	}
}

func (p *parser) warnOfFlagsAndWildcards(from int) {
	if p.namesFlag && p.hasWildcard {
		p.problems.Add(p.here(from).dialect(`beside a flag diacritic, ?, \, ~, $ and => cover flags in foma but not in hfst-xfst`, "follows foma"))
	}
}

func (p *parser) warnOfRestOfLine() {
	rest := strings.TrimLeft(p.rest(), " \t;")
	if rest != "" && !strings.ContainsAny(rest[:1], "\n#!") && p.at > 0 && p.file.Text()[p.at-1] == ';' {
		p.problems.Add(p.here(p.limit-len(rest)).dialect("foma refuses a second statement on a line", "reads it, as hfst-xfst does"))
	}
}

func (r *reading) warnOfSymbols() {
	for _, symbol := range r.symbols {
		if at := r.known[symbol]; r.names[symbol] != nil {
			r.problems.Add(at.file.Warning(at.offset, symbol+" is a symbol here, though the script also defines that name",
				"define it before this line, or rename one of the two; hfst-xfst reads even a quoted symbol as the definition"))
		}
	}
}

func (p *parser) here(offset int) place { return place{p.file, offset, p.hides} }

func (p *parser) failAt(offset int, message, hint string) {
	if !p.failed {
		p.problems.Add(p.file.Error(offset, message, hint))
	}
	p.failed = true
}

// refuse is failAt for what cannot be read at all. It ends the reading, since later errors would only echo it.
func (p *parser) refuse(offset int, message, hint string) {
	p.failAt(offset, message, hint)
	p.quit = true
}

// field reads up to white space or a character of stops, without leaving the line.
func (p *parser) field(stops string) string {
	p.at += len(p.rest()) - len(strings.TrimLeft(p.rest(), " \t"))
	text := p.rest()
	if end := strings.IndexAny(text, blanks+stops); end >= 0 {
		text = text[:end]
	}
	p.at += len(text)
	return text
}

func (p *parser) line() string {
	line, _, _ := strings.Cut(p.rest(), "\n")
	p.at += len(line)
	return strings.TrimSpace(line)
}

// use returns a reference to a definition.
func (p *parser) use(name string, offset int) *node {
	if p.inLexc[p.names[name]] != "" {
		p.borrow(p.names[name], offset)
	}
	p.longest = max(p.longest, p.names[name].chain)
	return &node{op: nameNode, definition: p.names[name], place: p.here(offset)}
}

func (p *parser) define(from int) {
	definition := &Definition{Name: p.field(`([{"~\$;:`), Position: p.file.Position(from)}
	if definition.Name == "" || strings.ContainsAny(definition.Name, reserved+"%") {
		p.failAt(p.at-len(definition.Name), "expected a name of letters and digits after define", "")
	}
	if len(p.stack) == 0 {
		p.longest = 0
	}
	nameEnd := p.at
	p.advance()
	nameAlone := strings.Contains(p.file.Text()[nameEnd:p.token.from], "\n") || p.token.kind == endToken
	if p.token.from == nameEnd && p.accept("(") {
		for more := true; more; more = p.accept(",") {
			if definition.parameters = append(definition.parameters, p.token.text); p.token.kind != wordToken {
				p.unexpected("the name of an argument")
			}
			p.advance()
		}
		p.expect(")")
	}
	p.accept(":")
	switch p.parameters = definition.parameters; {
	case p.is(";"):
		definition.body = p.pop(from)
	case nameAlone && len(p.stack) > 0 && (p.token.kind == endToken || p.followsDefine(nameEnd)):
		definition.body, p.at = p.pop(from), nameEnd
	default:
		if nameAlone && strings.HasPrefix(p.file.Text()[nameEnd:], " ") {
			p.problems.Add(p.here(from).dialect("hfst-xfst does not read a definition that starts on the next line", "reads it, as foma does"))
		} else if nameAlone {
			p.problems.Add(p.here(from).dialect("foma and hfst-xfst do not read a definition that starts on the next line", "reads it; start it beside the name for them"))
		}
		definition.body = p.body()
	}
	if definition.chain = p.longest + 1; definition.chain > MaxChain {
		p.refuse(from, fmt.Sprintf("more than %d definitions stand inside one another here", MaxChain), "")
	}
	definition.Text, p.parameters = p.file.Text()[from:p.at], nil
	p.names[definition.Name], p.Definitions = definition, append(p.Definitions, definition)
}

// assume defines name as the network that copies every word.
func (p *parser) assume(name string) {
	if p.names[name] == nil {
		p.names[name] = &Definition{Name: name, body: &node{op: "*", args: []*node{{op: "?"}}, place: p.here(p.at)}}
	}
}

// body reads an expression up to its semicolon, or after an error skips there.
func (p *parser) body() *node {
	body := p.expression()
	if !p.is(";") {
		p.unexpected("a semicolon")
	}
	for p.token.kind != endToken && (p.token.kind != operatorToken || p.token.text != ";") {
		if p.startsStatement() {
			p.at = p.token.from
			break
		}
		p.advance()
	}
	return body
}

// startsStatement reports whether the token is a command at the start of a line, as after a forgotten semicolon.
func (p *parser) startsStatement() bool {
	t, text := p.token, p.file.Text()
	return p.lexc == nil && t.kind == wordToken && !t.escaped && p.names[t.text] == nil && t.from > 0 && text[t.from-1] == '\n' &&
		(t.text == "define" || t.text == "regex" || strings.HasPrefix(text[t.from:], "read regex"))
}

// SpellsEpsilon reports whether a script reads a symbol as the empty string.
func SpellsEpsilon(symbol string) bool { return symbol == "@0@" || symbol == "@_EPSILON_SYMBOL_@" }

func (p *parser) symbol(text string, offset int) *node {
	if text == sparse.Epsilon || SpellsEpsilon(text) {
		return &node{op: concatNode, place: p.here(offset)}
	}
	switch text {
	case sparse.Identity, sparse.Unknown:
		return &node{op: "?", place: p.here(offset)}
	case edge:
		return &node{op: edge, text: text, place: p.here(offset)}
	}
	p.namesFlag = p.namesFlag || flags.Is(text)
	p.know(text, offset)
	return &node{op: symbolNode, text: text, place: p.here(offset)}
}

func (p *parser) know(text string, offset int) {
	if _, ok := p.known[text]; !ok {
		if p.known[text], p.symbols = p.here(offset), append(p.symbols, text); len(p.symbols) > MaxSymbols {
			p.refuse(offset, fmt.Sprintf("the script has more than %d symbols", MaxSymbols), "a word of several letters is written {abc}")
		}
	}
}
