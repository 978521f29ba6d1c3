package rewrite

import (
	"context"
	"errors"
	"regexp"
	"slices"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

var missingLexicon = regexp.MustCompile(`^there is no LEXICON (.+), so entries`)

// readLexc reads a lexicon. Package corpus follows hfst-lexc, to which a continuation that is never
// defined makes no words. To foma it ends the word, so such a lexicon is read again with those endings.
func readLexc(ctx context.Context, file *source.File) (*xfst.Network, error) {
	if kind := file.Kind(); kind != source.Lexc {
		return nil, faultIn(file, "the script reads this file as lexc, but it is "+string(kind), "the entries of a lexicon follow LEXICON Root")
	}
	lexicon, warnings, err := readLexicons(ctx, file)
	endings := ""
	for i, w := range warnings {
		if match := missingLexicon.FindStringSubmatch(w.Message); match != nil {
			endings += "LEXICON " + match[1] + "\n# ;\n"
			warnings[i].Message = "there is no LEXICON " + match[1] + ", so foma ends the word here, and hfst-xfst makes no word"
			warnings[i].Hint = "twol2rx follows foma"
		}
	}
	if endings != "" {
		var left []source.Diagnostic
		lexicon, left, err = readLexicons(ctx, file, source.New(file.Name(), endings))
		// The first reading names only so many.
		if at := slices.IndexFunc(left, func(w source.Diagnostic) bool { return missingLexicon.MatchString(w.Message) }); at >= 0 {
			left[at].Warning, left[at].Message = false, "this continuation is not defined, nor are too many others"
			return nil, source.Errors{left[at]}
		}
	}
	if err != nil {
		return nil, err
	}
	g := lexicon.Graph(engine.Key{})
	return &xfst.Network{Graph: g, Symbols: sparse.SymbolsOf(g.Pairs), Warnings: warnings}, nil
}

// readLexicons returns the warnings even about a lexicon that has no words.
func readLexicons(ctx context.Context, files ...*source.File) (*corpus.Lexicon, []source.Diagnostic, error) {
	lexicon, err := corpus.ReadLexicons(ctx, files, nil)
	if err == nil {
		return lexicon, lexicon.Warnings(), nil
	}
	var faults source.Errors
	errors.As(err, &faults)
	return nil, slices.DeleteFunc(slices.Clone(faults), func(d source.Diagnostic) bool { return !d.Warning }), err
}
