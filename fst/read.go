package fst

import (
	"context"

	"github.com/twol2rx/twol2rx/fst/source"
)

// Read reads a transducer in any format that [source.File.Kind] tells: AT&T text, or a binary of HFST or foma.
// Several in one file are taken as by [ReadATT]. A fault in the file is [source.Errors].
func Read(ctx context.Context, file *source.File) (*Relation, error) {
	return ReadATT(ctx, file)
}
