package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/twolevel"
)

// standInName is the command, and the name under which the program is that command alone.
const standInName = "hfst-twolc"

func isStandIn(program string) bool {
	return strings.EqualFold(strings.TrimSuffix(filepath.Base(program), ".exe"), standInName)
}

// standInOptions are the flags that only the stand-in has.
type standInOptions struct {
	input                         string
	archive                       twolevel.ArchiveOptions
	quiet, verbose, printsVersion bool
}

// archiveFormats has hfst-twolc's names for the formats that builds use.
var archiveFormats = map[string]fst.Format{
	"openfst-tropical": fst.HFST, "tropical-openfst": fst.HFST, "tropical-weight": fst.HFST, "tropical": fst.HFST, "openfst": fst.HFST,
	"weighted": fst.HFST, "weight": fst.HFST, "foma": fst.HFSTFoma, "unweighted": fst.HFSTFoma,
}

func standInCommand() command {
	return command{
		name: standInName, operands: "[GRAMMAR]", fewest: 0, most: 1,
		summary: "stand in for hfst-twolc in a build",
		details: `Takes the flags of hfst-twolc, reports the same conflicts, and writes the same
rules under the same names. The program does this by itself when it is called
hfst-twolc, so a link of that name on the PATH serves an unchanged Makefile.
As with hfst-twolc, any failure has the exit status 1.`,
		examples: []string{"hfst-twolc rules.twol -o rules.hfst", "hfst-twolc -v --format=foma -i rules.twolc -o rules.hfst"},
		flags: func(flags *pflag.FlagSet, o *options) {
			s := &o.standIn
			flags.VarP(&value[string]{target: &s.input, parse: parseName}, "input", "i", "read `FILE`, not standard input")
			o.defineOutput(flags)
			flags.VarP(&value[fst.Format]{target: &s.archive.Format, parse: parseArchiveFormat}, "format", "f", "write in the format `NAME`: openfst-tropical, which is the default, or foma")
			flags.BoolVarP(&s.archive.Unjoined, "dont-resolve-right", "D", false, "make a pair meet each of its => rules, not just one")
			flags.BoolVarP(&s.verbose, "verbose", "v", false, "report conflicts between => rules too")
			flags.BoolVarP(&s.quiet, "quiet", "q", false, "report only errors")
			flags.BoolVarP(&s.quiet, "silent", "s", false, "the same as -q")
			flags.BoolVarP(&s.printsVersion, "version", "V", false, "print the version")
			flags.BoolVarP(&o.help, "usage", "u", false, "the same as -h")
			flags.BoolP("debug", "d", false, "has no effect")
		},
		run: (*job).standInForTwolc,
	}
}

func parseArchiveFormat(name string) (fst.Format, error) {
	if format, ok := archiveFormats[name]; ok {
		return format, nil
	}
	return "", errors.New(didYouMean(name, slices.Sorted(maps.Keys(archiveFormats)), "use openfst-tropical or foma; hfst-fst2fst converts to the others"))
}

func (j *job) standInForTwolc(ctx context.Context, operands []string) (status, error) {
	s := j.standIn
	switch {
	case s.printsVersion:
		return done, j.print(standInName + " (twol2rx " + version() + ")\n")
	case s.input != "" && len(operands) > 0:
		return badInput, usageError{"the grammar is named twice", "give it with -i or as the operand", standInName}
	case j.toTerminal():
		return badInput, binaryToTerminal(standInName)
	case len(operands) > 0:
		s.input = operands[0]
	}
	rules, err := j.loadGrammar(ctx, cmp.Or(s.input, "-"))
	if err == nil {
		err = j.checkOutput()
	}
	if err != nil {
		return badInput, err
	}
	var conflicts strings.Builder
	var reporting errgroup.Group
	if !s.quiet {
		j.console.warn(rules.warnings...)
		reporting.Go(func() error { return rules.grammar.WriteConflicts(ctx, &conflicts, s.verbose) })
	}
	err = j.deliver(ctx, func(w io.Writer) error { return rules.grammar.WriteArchive(ctx, w, s.archive) })
	if unreported := reporting.Wait(); unreported != nil && err == nil {
		j.console.remark("twol2rx: conflicts are not reported: " + unreported.Error())
	}
	for line := range strings.Lines(conflicts.String()) {
		j.console.remark(strings.TrimSuffix(line, "\n"))
	}
	return done, err
}
