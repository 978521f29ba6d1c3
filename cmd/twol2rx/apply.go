package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/reports"
)

func applyCommand() command {
	return command{
		name: "apply", operands: "FILE [WORD...]", fewest: 1, most: anyNumber,
		summary: "print the outputs of words",
		details: `Prints word<TAB>output for each output, and +? for none. With no WORD, it reads
one word from each line of standard input, up to any tab.`,
		examples: []string{
			"apply rules.twol kaNpat",
			"apply rules.xfst < words.txt",
			"apply rules.twol --lexicon words.lexc --up cities",
		},
		flags: func(flags *pflag.FlagSet, o *options) {
			flags.BoolVar(&o.up, "up", false, "analyse: go from outputs to inputs")
			o.defineLexicon(flags, "start from the analyses of")
			o.defineReportFormat(flags)
		},
		run: (*job).apply,
	}
}

func (j *job) apply(ctx context.Context, operands []string) (status, error) {
	words := operands[1:]
	if len(words) == 0 {
		words = []string{"-"}
	}
	if err := j.checkStandardInput(append([]string{operands[0]}, words...)...); err != nil {
		return badInput, err
	}
	files, lexicon, err := j.load(ctx, j.loadAny, operands[0])
	if err != nil {
		return badInput, err
	}
	a := &applier{job: j, relation: files[0].relation, results: reports.Apply{File: files[0].Name()}}
	if lexicon != nil {
		if a.relation, err = lexicon.Then(ctx, a.relation); err != nil {
			return badInput, err
		}
	}
	if j.up {
		a.relation = a.relation.Inverse()
	}
	if word := words[0]; len(words) == 1 && namesFile(word) {
		j.console.remark("twol2rx: warning: " + word + " is taken as a word; for the words in that file, write < " + word)
	}
	j.warnOfWords(words)
	j.console.giveWay()
	for _, word := range words {
		if word != "-" {
			a.waiting = append(a.waiting, word)
		} else if err := a.stream(ctx); err != nil {
			return done, err
		}
	}
	if err := a.answer(ctx); err != nil || j.format == string(reports.Text) {
		return done, err
	}
	return done, j.report(a.results)
}

// namesFile asks for an extension too, since a real word may happen to be the name of a file.
func namesFile(word string) bool {
	info, err := os.Stat(word)
	return err == nil && info.Mode().IsRegular() && filepath.Ext(word) != ""
}

// An applier answers words a batch at a time.
type applier struct {
	*job
	relation *fst.Relation
	waiting  []string
	cutShort bool
	// results grows only for the formats that are one document.
	results reports.Apply
}

// answer looks up the waiting words, on all cores.
func (a *applier) answer(ctx context.Context) error {
	const wordsPerTask = 256
	words := a.waiting
	applied, errs := make([]reports.AppliedWord, len(words)), make([]error, (len(words)+wordsPerTask-1)/wordsPerTask)
	inParallel(len(errs), func(task int) {
		for i := task * wordsPerTask; i < min((task+1)*wordsPerTask, len(words)) && errs[task] == nil; i++ {
			applied[i].Input = words[i]
			applied[i].Outputs, errs[task] = a.relation.Apply(ctx, words[i])
		}
	})
	if a.waiting = words[:0]; gravest(errs) != nil || len(applied) == 0 {
		return gravest(errs)
	}
	for _, word := range applied {
		if word.Outputs.Cut && !a.cutShort {
			a.cutShort = true
			a.console.remark("twol2rx: warning: a list of outputs is cut short, first for " + word.Input)
		}
	}
	if a.format != string(reports.Text) {
		a.results.Words = append(a.results.Words, applied...)
		return nil
	}
	return reports.Write(a.stdout(), reports.Apply{Words: applied}, reports.Options{})
}

// A reader is a function that reads.
type reader func([]byte) (int, error)

func (r reader) Read(buffer []byte) (int, error) { return r(buffer) }

// stream answers all that has come before it waits for more. So a file is taken
// in large batches, and a person or a program that sends one word gets its answer.
func (a *applier) stream(ctx context.Context) error {
	var failure error
	lines := source.NewLines(standardInput, reader(func(buffer []byte) (n int, err error) {
		if failure = a.answer(ctx); failure != nil {
			return 0, failure
		}
		own := make([]byte, len(buffer)) // a read that is given up may still write
		if n, err = interruptible(ctx, func() (int, error) { return os.Stdin.Read(own) }); errors.Is(err, fst.ErrBudget) {
			failure = err
		}
		return copy(buffer, own[:n]), err
	}), a.encoding)
	previous, padded := "", false
	for lines.Scan() && failure == nil {
		// A table repeats a word for each of its outputs.
		word, _, inTable := strings.Cut(lines.Text(), "\t")
		if lines.Text() != "" && (!inTable || lines.Position().Line == 1 || word != previous) {
			a.waiting = append(a.waiting, word)
		}
		if previous = word; !padded && strings.HasSuffix(word, " ") {
			padded = true
			a.console.warn(source.Diagnostic{Position: lines.Position(), Warning: true, Message: "this word ends in a space, which counts as a symbol"})
		}
	}
	if a.console.warn(lines.Warnings()...); failure == nil {
		failure = a.answer(ctx)
	}
	if failure != nil {
		return failure
	}
	return readError(standardInput, lines.Err())
}
