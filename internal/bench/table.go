package main

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

func (c cost) String() string {
	return fmt.Sprintf("%.3g s, %d MiB", c.time.Seconds(), (c.kibibytes+512)/1024)
}

func (r result) ratio() float64 { return r.peer.time.Seconds() / r.ours.time.Seconds() }

func times(ratio float64) string {
	if ratio < 10 {
		return fmt.Sprintf("%.1fx", ratio)
	}
	return fmt.Sprintf("%.0fx", ratio)
}

func writeResults(out io.Writer, results []result) error {
	if len(results) == 0 {
		return nil
	}
	summary := [][]string{{"job", "cases", "geometric mean", "lowest", "highest peak"}}
	details := [][]string{{"job", "grammar", "twol2rx", "peer", "ratio"}}
	for _, job := range jobs {
		var ratios []float64
		logarithms, peak := 0.0, 0
		for _, r := range results {
			if r.job != job {
				continue
			}
			details, peak = append(details, []string{job, r.grammar, r.ours.String(), r.peer.String(), times(r.ratio())}), max(peak, r.ours.kibibytes)
			if r.counts {
				ratios, logarithms = append(ratios, r.ratio()), logarithms+math.Log(r.ratio())
			}
		}
		if len(ratios) > 0 {
			summary = append(summary, []string{job, fmt.Sprint(len(ratios)), times(math.Exp(logarithms / float64(len(ratios)))), times(slices.Min(ratios)), fmt.Sprint(peak/1024, " MiB")})
		}
	}
	if err := writeTable(out, details); err != nil {
		return err
	}
	return writeTable(out, summary)
}

// writeTable takes the first row for the header.
func writeTable(out io.Writer, rows [][]string) error {
	table := tablewriter.NewTable(out, tablewriter.WithRenderer(renderer.NewMarkdown()),
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithHeaderAlignment(tw.AlignLeft), tablewriter.WithRowAlignment(tw.AlignLeft))
	table.Header(rows[0])
	if err := table.Bulk(rows[1:]); err != nil {
		return err
	}
	if err := table.Render(); err != nil {
		return err
	}
	_, err := fmt.Fprintln(out)
	return err
}
