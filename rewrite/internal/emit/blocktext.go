package emit

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// blockStep lays a block out.
func (d *drafter) blockStep(b *ruleBlock) Step {
	step := Step{Name: d.blockName(b), Rules: b.rules(), guesses: b.Guess, Slip: b.Slip, parts: map[*twolc.Rule]string{}}
	b.makePortable()
	var lines []string
	var heading string
	helpers := d.defineHelpers(b)
	isJoint := len(b.sections) > 1 && !b.Guess
	sections := slices.DeleteFunc(slices.Clone(b.sections), func(s *section) bool { return len(s.replacements) == 0 })
	for i, s := range sections {
		var comments []string
		for _, twin := range s.withTwins() {
			if !b.Guess {
				comments = append(comments, d.sectionComments(twin)...)
			}
		}
		switch {
		case !isJoint:
			step.comments = append(step.comments, comments...)
		case i == 0:
			lines = indented(comments)
		// The rules of one table stand under one heading.
		case !d.options.FromTables || len(comments) != 1 || comments[0] != heading:
			lines = append(append(lines, ""), indented(comments)...)
		}
		if len(comments) > 0 {
			heading = comments[0]
		}
		for _, r := range s.replacements {
			if b.Optional && slices.ContainsFunc(r.contexts, (*writtenContext).isEverywhere) {
				step.Blind++
			}
		}
		own := d.sectionLines(s, b, i == len(sections)-1)
		lines = append(lines, own...)
		for _, twin := range s.withTwins() {
			step.parts[twin.Rule] = strings.TrimPrefix(step.parts[twin.Rule]+"\n"+strings.Join(own, "\n"), "\n")
		}
	}
	step.comments = slices.Concat(helpers, d.blockComments(b), step.comments)
	step.Text = strings.Join(slices.Concat([]string{"define " + step.Name + " ["}, lines, []string{"] ;"}), "\n")
	if line := "define " + step.Name + " " + strings.TrimSpace(lines[0]) + " ;"; len(lines) == 1 && width(line) <= lineWidth && !strings.Contains(line, "  # ") {
		step.Text, step.parts = line, nil
	}
	return step
}

// makePortable gives one replacement of a list just one context, without which hfst-xfst ignores them all.
func (b *ruleBlock) makePortable() {
	count := 0
	for _, s := range b.sections {
		for _, r := range s.replacements {
			if count++; len(r.contexts) == 1 && !r.contexts[0].isEverywhere() {
				return
			}
		}
	}
	for _, s := range b.sections {
		if at := slices.IndexFunc(s.replacements, func(r *replacement) bool { return len(r.contexts) > 1 }); at >= 0 && count > 1 {
			r := s.replacements[at]
			s.replacements = slices.Replace(s.replacements, at, at+1, &replacement{r.changes, r.contexts[:1], r.mappings}, &replacement{r.changes, r.contexts[1:], r.mappings})
			return
		}
	}
}

func indented(lines []string) []string {
	var all []string
	for line := range strings.Lines(strings.Join(lines, "\n")) {
		all = append(all, indent+strings.TrimSuffix(line, "\n"))
	}
	return all
}

func (r *replacement) head(arrow string) string {
	texts := make([]string, len(r.mappings))
	for i, m := range r.mappings {
		texts[i] = m.upper.in(atomic) + " " + arrow + " " + m.lower
	}
	return strings.Join(texts, ","+soft)
}

func (d *drafter) sectionLines(s *section, b *ruleBlock, isLast bool) (lines []string) {
	const widestHead = 28
	arrow, orientation := "->", orientations[b.Feeding]+" "
	if b.Optional {
		arrow = "(->)"
	}
	column := 0
	for _, r := range s.replacements {
		if own := width(r.head(arrow)); own <= widestHead {
			column = max(column, own)
		}
	}
	for i, r := range s.replacements {
		head, separator := r.head(arrow), " ,,"
		if isLast && i == len(s.replacements)-1 {
			separator = ""
		}
		if slices.ContainsFunc(r.contexts, (*writtenContext).isEverywhere) {
			lines = append(lines, wrap(indent, "", head+separator)...)
			continue
		}
		lead := indent + flat(head) + strings.Repeat(" ", max(column-width(head), 0)+1) + orientation
		if width(head) > widestHead || slices.ContainsFunc(r.contexts, func(c *writtenContext) bool { return width(lead+d.whole(c).text) > lineWidth }) {
			lines, lead = append(lines, wrap(indent, "", head)...), indent+indent+orientation
		}
		for j, c := range r.contexts {
			end := " ,"
			if j == len(r.contexts)-1 {
				end = separator
			}
			lines = append(lines, d.contextLines(lead, c, end, s, b)...)
			lead = strings.Repeat(" ", width(lead))
		}
	}
	return lines
}

// whole returns a context with its _ as one form.
func (d *drafter) whole(c *writtenContext) *form {
	return d.forms.make(regex.Concat, c.sides[regex.Left], d.forms.leaf("_"), c.sides[regex.Right])
}

// contextLines lays out one context, with its comments beside the choices that they are about, or else beside it all.
func (d *drafter) contextLines(lead string, c *writtenContext, end string, s *section, b *ruleBlock) []string {
	x := d.whole(c)
	p := &printer{lines: []string{lead}, notes: d.notesInside(x, s)}
	p.form(x, sequence, width(lead))
	p.write(end)
	var comments []string
	for _, offset := range c.offsets {
		if !b.Guess {
			comments = append(comments, d.notes.take(offset)...)
		}
	}
	if len(p.lines) == 1 {
		p.pending = comments
		return p.finish()
	}
	margin := lead[:len(lead)-len(strings.TrimLeft(lead, " "))]
	for i := range comments {
		comments[i] = margin + comments[i]
	}
	return append(comments, p.finish()...)
}

// notesInside takes the comments of those pieces of some sections that are choices in x.
func (d *drafter) notesInside(x *form, sections ...*section) map[*form][]string {
	notes := map[*form][]string{}
	x.walk(func(part *form) {
		for _, s := range sections {
			for _, piece := range s.pieces {
				if part.op == regex.Union && slices.Contains(part.parts, piece.form) {
					notes[piece.form] = append(notes[piece.form], d.notes.take(piece.offset)...)
				}
			}
		}
	})
	return notes
}

// defineForm lays out a statement that names a form.
func (d *drafter) defineForm(name string, x *form, users []*section) string {
	p := &printer{lines: []string{"define " + name + " "}, notes: d.notesInside(x, users...)}
	if p.fits(x.text+" ;") && !p.hasNotes(x) {
		return p.last() + flat(x.text) + " ;"
	}
	if x.parts == nil {
		return define(name, row{text: x.text})
	}
	p.write("[")
	p.newLine(len(indent))
	p.form(x, loose, len(indent))
	return strings.Join(append(p.finish(), "] ;"), "\n")
}
