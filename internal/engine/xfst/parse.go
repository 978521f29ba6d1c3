package xfst

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/diag"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// An Opener returns the file that a source statement names. It is asked for the path
// as the working folder has it, and for the path joined to the folder of the script's name.
type Opener func(path string) (*source.File, error)

// A reading is what all the files of one script share.
type reading struct {
	*Script
	open     Opener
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

var commands = []string{"define", "def", "undefine", "regex", "read", "source", "echo", "set", "clear", "save", "push", "pop", "invert", "minimize", "quit", "exit"}

func newReading(file *source.File, open Opener) *reading {
	return &reading{Script: &Script{File: file}, open: open, names: map[string]*Definition{}, known: map[string]place{}}
}

// Parse reads a script. Its error is [source.Errors]. With a nil opener, source statements are errors.
func Parse(file *source.File, open Opener) (*Script, error) {
	r := newReading(file, open)
	r.read(file)
	switch {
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

func (r *reading) read(file *source.File) {
	if r.size += len(file.Text()); r.size > MaxSize {
		r.problems.Add(file.Error(0, fmt.Sprintf("the script is larger than %d MiB", MaxSize>>20), "a lexicon goes after --lexicon"))
		r.quit = true
		return
	}
	r.problems.Add(file.Warnings()...)
	r.sourcing = append(r.sourcing, filepath.Clean(file.Name()))
	p := parser{reading: r, file: file, limit: len(file.Text())}
	for p.skipBlanks(); p.at < p.limit && !r.quit && !r.problems.Full(); p.skipBlanks() {
		from := p.at
		if p.statement(); p.namesFlag && p.hasWildcard {
			p.problems.Add(p.here(from).dialect(`beside a flag diacritic, ?, \, ~, $ and => cover flags in foma but not in hfst-xfst`, "follows foma"))
		}
		p.warnOfRestOfLine()
		p.failed, p.namesFlag, p.hasWildcard = false, false, false
	}
	r.sourcing = r.sourcing[:len(r.sourcing)-1]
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

func (p *parser) statement() {
	from := p.at
	command := p.field(`[({"~\$?;`)
	if command == "read" || command == "save" {
		command += " " + p.field("[")
	}
	switch command {
	case "def":
		p.problems.Add(p.here(from).dialect("hfst-xfst refuses def", "reads define, as foma does"))
		p.define(from)
	case "define":
		p.define(from)
	case "regex", "read regex":
		p.advance()
		p.stack = append(p.stack, p.body())
	case "source":
		p.source(from)
	case "set":
		if p.field("") == "flag-is-epsilon" {
			value := p.field(";")
			p.hides = strings.EqualFold(value, "on") || value == "1"
		}
		p.line()
	case "echo", "save stack", "save defined", "minimize":
		p.line()
	case "undefine":
		for _, name := range strings.Fields(strings.TrimSuffix(p.line(), ";")) {
			delete(p.names, name)
		}
	case "clear", "pop", "push", "invert":
		p.stackCommand(from, command)
	case "quit", "exit":
		p.quit = true
	default:
		p.unsupported(from, command)
	}
}

func (p *parser) unsupported(from int, command string) {
	if p.line(); command == "" {
		if stray := p.file.Text()[from:p.at]; strings.TrimRight(stray, "; ") != "" {
			p.failAt(from, "expected a statement", "an expression starts with regex, or with define and a name")
		}
		return
	}
	hint := "twol2rx reads define, regex, read regex, source, echo, set, clear stack, save stack, push, pop, invert net and undefine"
	if near := diag.Nearest(command, commands); near != "" {
		hint = "did you mean " + near + "?"
	}
	p.failAt(from, "the statement "+command+" is not supported", hint)
}

func (p *parser) stackCommand(from int, command string) {
	name := p.field(";")
	if name == "defined" {
		name = p.field(";")
	}
	switch p.line(); {
	case command == "clear":
		p.stack = nil
	case command == "push" && p.names[name] != nil && p.names[name].parameters == nil:
		p.stack = append(p.stack, p.use(name, from))
	case command == "push":
		p.failAt(from, "no network is defined as "+name, "")
	case command == "pop":
		p.pop(from)
	default:
		inverse := &node{op: ".i", args: []*node{p.pop(from)}, place: p.here(from)}
		p.stack = append(p.stack, inverse)
	}
}

// use returns a reference to a definition.
func (p *parser) use(name string, offset int) *node {
	p.longest = max(p.longest, p.names[name].chain)
	return &node{op: nameNode, definition: p.names[name], place: p.here(offset)}
}

func (p *parser) pop(from int) *node {
	if len(p.stack) == 0 {
		p.failAt(from, "this statement takes a network from the stack, which is empty", "")
		return &node{op: concatNode, place: p.here(from)}
	}
	top := p.stack[len(p.stack)-1]
	p.stack = p.stack[:len(p.stack)-1]
	return top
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
	case nameAlone && len(p.stack) > 0 && (p.token.kind == endToken || p.token.kind == wordToken && p.names[p.token.text] == nil && slices.Contains(commands, p.token.text)):
		definition.body, p.at = p.pop(from), nameEnd
	default:
		if nameAlone {
			p.problems.Add(p.here(from).dialect("foma and hfst-xfst do not read a definition that starts on the next line", "reads it; start it beside the name for them"))
		}
		definition.body = p.body()
	}
	if definition.chain = p.longest + 1; definition.chain > MaxChain {
		p.failAt(from, fmt.Sprintf("more than %d definitions stand inside one another here", MaxChain), "")
		p.quit = true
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

func (p *parser) source(from int) {
	path := strings.Trim(strings.TrimSuffix(p.line(), ";"), `" `)
	switch p.sources++; {
	case p.open == nil:
		p.failAt(from, "this script may not read other files", "")
	case p.sources > MaxSources:
		p.failAt(from, fmt.Sprintf("the script sources more than %d files", MaxSources), "")
		p.quit = true
	default:
		file, err := p.find(from, path)
		var faults source.Errors
		var pathError *fs.PathError
		switch {
		case errors.As(err, &faults):
			p.problems.Add(faults...)
		case errors.Is(err, errBeingRead):
			p.failAt(from, path+" is being read already, so this statement would never end", "")
		case errors.As(err, &pathError):
			p.failAt(from, "cannot read "+path+": "+pathError.Err.Error(), "a path is taken from the working folder, or else from the folder of the script that names it")
		case err != nil:
			p.failAt(from, "cannot read "+path+": "+err.Error(), "")
		default:
			p.read(file)
		}
	}
}

var (
	errBeingRead = errors.New("the file is being read already")
	// revision is the REV: of a script's name.
	revision = regexp.MustCompile(`^(?:[^:{]|\{[^}]*\})*:`)
)

// find looks for a sourced file from the working folder, as the peers do, and then from the script's.
func (p *parser) find(from int, path string) (*source.File, error) {
	if filepath.IsAbs(path) {
		return p.openAnew(path)
	}
	working, beside := p.candidates(path)
	file, err := p.openAnew(working)
	if working == beside || errors.As(err, new(source.Errors)) {
		return file, err
	}
	other, otherErr := p.openAnew(beside)
	switch {
	case err == nil && otherErr == nil && file.Text() != other.Text():
		p.problems.Add(p.here(from).dialect(fmt.Sprintf("this could mean %s or %s, which differ", file.Name(), other.Name()),
			"reads the one in the working folder, as foma and hfst-xfst do"))
	case err != nil && (otherErr == nil || !errors.Is(err, errBeingRead) && !errors.Is(err, fs.ErrPermission)):
		return other, otherErr
	}
	return file, err
}

// candidates returns a relative path as the working folder has it, and as the folder of the file being read does.
func (p *parser) candidates(path string) (working, beside string) {
	working, beside = filepath.Clean(path), filepath.Join(filepath.Dir(p.file.Name()), path)
	prefix := revision.FindString(p.File.Name())
	if prefix == "" || filepath.IsAbs(prefix) || filepath.VolumeName(prefix) != "" {
		return working, beside
	}
	// Git counts REV:PATH from the working folder only if PATH starts with ./ or ../, which joining would drop.
	fromWorkingFolder := func(path string) string {
		if path = filepath.ToSlash(path); strings.HasPrefix(path, "../") {
			return prefix + path
		}
		return prefix + "./" + path
	}
	if own := strings.TrimPrefix(p.file.Name(), prefix); strings.HasPrefix(own, "./") || strings.HasPrefix(own, "../") {
		beside = fromWorkingFolder(filepath.Join(filepath.Dir(own), path))
	}
	return fromWorkingFolder(working), beside
}

func (p *parser) openAnew(path string) (*source.File, error) {
	if slices.Contains(p.sourcing, filepath.Clean(path)) {
		return nil, errBeingRead
	}
	return p.open(path)
}

func (p *parser) symbol(text string, offset int) *node {
	switch text {
	case sparse.Epsilon, "@0@", "@_EPSILON_SYMBOL_@":
		return &node{op: concatNode, place: p.here(offset)}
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
			p.failAt(offset, fmt.Sprintf("the script has more than %d symbols", MaxSymbols), "a word of several letters is written {abc}")
			p.quit = true
		}
	}
}
