package main

import (
	"context"
	"io"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/twol2rx/twol2rx/fst/source"
)

func compileCommand() command {
	return command{
		name: "compile", operands: "FILE", fewest: 1, most: 1,
		summary: "write a transducer as AT&T text, or draw it",
		details: `Writes a rule file as one minimal transducer. For a large grammar that is out of
reach: compose it with its lexicon, or write each rule by itself.`,
		examples: []string{
			"compile rules.twol --lexicon words.lexc -o generator.att",
			"compile --rules rules.twol | hfst-txt2fst -o rules.hfst",
			"compile rules.xfst --format dot | dot -Tsvg > rules.svg",
		},
		flags: func(flags *pflag.FlagSet, o *options) {
			o.defineOutput(flags)
			flags.BoolVar(&o.rules, "rules", false, "write one transducer for each two-level rule, as hfst-twolc does")
			o.defineLexicon(flags, "compose the rules with")
			o.defineFormat(flags, []string{"att", "dot"}, "")
			flags.BoolVar(&o.dot, "dot", false, "draw for Graphviz; the same as --format dot, or an -o that ends in .dot")
		},
		run: (*job).compile,
	}
}

func (j *job) compile(ctx context.Context, operands []string) (status, error) {
	draws := j.dot || j.format == "dot" || j.format == "" && filepath.Ext(j.output) == ".dot"
	with := j.loadAny
	switch {
	case j.dot && j.format == "att":
		return badInput, usageError{"--dot and --format att contradict each other", "", "compile"}
	case j.rules && (draws || j.lexicon != nil):
		return badInput, usageError{"--rules writes the rules alone, as AT&T text", "leave it out to draw, or to compose with a lexicon", "compile"}
	case j.rules:
		with = j.loadGrammar
	}
	files, words, err := j.load(ctx, with, operands...)
	if err == nil {
		err = j.checkOutput()
	}
	if err != nil {
		return badInput, err
	}
	relation := files[0].relation
	if words != nil {
		if relation, err = words.Build(ctx, relation); err != nil {
			return badInput, err
		}
	}
	write := relation.WriteATT
	if j.rules {
		write = files[0].grammar.WriteRules
	} else if draws {
		write = relation.WriteDot
	}
	err = j.deliver(ctx, func(w io.Writer) error { return write(ctx, w) })
	if statusOfError(err) == undecided && words == nil && !j.rules {
		hint := "twol2rx: hint: --lexicon does not need the product of all the rules"
		if files[0].kind == source.Grammar {
			hint += ", and neither does --rules"
		}
		j.console.remark(hint)
	}
	return done, err
}
