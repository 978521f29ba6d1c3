package emit

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// A printer lays forms out. What does not fit on a line is opened up: each choice gets a line, as each context had in the grammar.
type printer struct {
	lines []string
	// notes has the comments that belong beside a form. They are taken when it is written.
	notes map[*form][]string
	// pending are the comments for the end of the present line.
	pending []string
}

func (p *printer) last() string { return p.lines[len(p.lines)-1] }

func (p *printer) write(text string) { p.lines[len(p.lines)-1] += flat(text) }

func (p *printer) fits(text string) bool { return width(p.last())+width(text) <= lineWidth }

// endLine puts the pending comments after the last line if there is room, and else before it.
func (p *printer) endLine() {
	last := strings.TrimRight(p.last(), " ")
	p.lines = p.lines[:len(p.lines)-1]
	if len(p.pending) == 1 && width(last)+width(p.pending[0]) < lineWidth && !testMarker.MatchString(strings.TrimLeft(p.pending[0], "# ")) {
		last, p.pending = last+"  "+p.pending[0], nil
	}
	for _, comment := range p.pending {
		p.lines = append(p.lines, last[:len(last)-len(strings.TrimLeft(last, " "))]+comment)
	}
	p.lines, p.pending = append(p.lines, last), nil
}

func (p *printer) newLine(margin int) {
	if strings.TrimSpace(p.last()) == "" {
		p.lines = p.lines[:len(p.lines)-1]
	} else {
		p.endLine()
	}
	p.lines = append(p.lines, strings.Repeat(" ", margin))
}

func (p *printer) finish() []string {
	p.endLine()
	return p.lines
}

// hasNotes reports whether a comment belongs to a choice inside x.
func (p *printer) hasNotes(x *form) (found bool) {
	x.walk(func(part *form) {
		found = found || part.op == regex.Union && slices.ContainsFunc(part.parts, func(choice *form) bool { return p.notes[choice] != nil })
	})
	return found
}

// form writes x. Lines that it breaks start at the margin.
func (p *printer) form(x *form, holds binding, margin int) {
	switch text := x.in(holds); {
	case p.fits(text) && !p.hasNotes(x):
		p.write(text)
	case x.parts == nil:
		p.fill(text, margin)
	case x.holds < holds:
		p.write("[")
		p.newLine(margin + len(indent))
		p.form(x, loose, margin+len(indent))
		p.newLine(margin)
		p.write("]")
	default:
		p.opened(x, margin)
	}
}

func (p *printer) opened(x *form, margin int) {
	switch x.op {
	case regex.Concat:
		p.run(x.parts, margin)
	case regex.Option:
		p.write("(")
		p.form(x.parts[0], loose, margin)
		p.write(")")
	case regex.Star, regex.Plus:
		p.form(x.parts[0], atomic, margin)
		p.write(x.text[len(x.text)-1:])
	case regex.Ignore:
		p.form(x.parts[0], atomic, margin)
		p.write("/")
		p.form(x.parts[1], atomic, margin)
	case complement:
		p.write("~")
		p.form(x.parts[0], atomic, margin)
	default:
		p.operands(x, margin)
	}
}

// run writes forms one after another. One that fits a line moves to the next rather than being opened up.
func (p *printer) run(parts []*form, margin int) {
	const stub = 4
	for i, part := range parts {
		text := part.in(wanted(regex.Concat))
		if i > 0 {
			p.write(" ")
		}
		if i > 0 && !p.fits(text) && width(text) > stub && margin+len(indent)+width(text) <= lineWidth && !p.hasNotes(part) && width(p.last()) > lineWidth/2 {
			p.newLine(margin + len(indent))
		}
		if width(text) <= stub {
			p.write(text)
		} else {
			p.form(part, wanted(regex.Concat), margin)
		}
	}
}

// operands gives each a line of its own. A | ends a line, but a - starts one, where it is seen.
func (p *printer) operands(x *form, margin int) {
	for i, part := range x.parts {
		if i > 0 {
			p.newLine(margin)
			p.write(map[regex.Op]string{regex.Minus: "- ", regex.Intersect: "& "}[x.op])
		}
		p.form(part, x.wants(i), margin)
		if x.op == regex.Union {
			p.pending = append(p.pending, p.notes[part]...)
			if delete(p.notes, part); i < len(x.parts)-1 {
				p.write(" |")
			}
		}
	}
}

// fill writes a list of symbols over as many lines as it takes.
func (p *printer) fill(text string, margin int) {
	for i, word := range strings.Split(text, soft) {
		if i > 0 && !p.fits(" "+word) {
			p.newLine(margin + len(indent))
		} else if i > 0 {
			p.write(" ")
		}
		p.write(word)
	}
}
