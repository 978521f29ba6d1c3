package budget

import "context"

// A Progress hears that done of total steps of a task are finished. It may be
// called from several goroutines.
type Progress func(task string, done, total int)

type progressKey struct{}

// WithProgress returns a context whose budgets report to progress.
func WithProgress(ctx context.Context, progress Progress) context.Context {
	return context.WithValue(ctx, progressKey{}, progress)
}

// Report passes on how far a task has come, if anybody listens.
func (b *Budget) Report(task string, done, total int) {
	if progress, ok := b.ctx.Value(progressKey{}).(Progress); ok && progress != nil {
		progress(task, done, total)
	}
}
