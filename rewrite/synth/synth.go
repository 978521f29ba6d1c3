// Package synth forwards to package rewrite.
//
// Deprecated: use [rewrite.Migrate].
package synth

import (
	"context"

	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

// These are the types of package rewrite, where Options is called MigrateOptions.
type (
	Options   = rewrite.MigrateOptions
	Migration = rewrite.Migration
	Rule      = rewrite.Rule
	Form      = rewrite.Form
)

// These are the forms of package rewrite.
const (
	Replace = rewrite.Replace
	Checked = rewrite.Checked
	Dropped = rewrite.Dropped
)

// Migrate calls [rewrite.Migrate].
func Migrate(ctx context.Context, grammar *twolevel.Grammar, options Options) (*Migration, error) {
	return rewrite.Migrate(ctx, grammar, options)
}
