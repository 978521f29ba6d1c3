package reports

// The types in this file are the part of SARIF 2.1.0 that lint needs.

import (
	"cmp"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/twolevel"
)

type sarifLog struct {
	Schema  string     `json:"$schema"`
	Version string     `json:"version"`
	Runs    []sarifRun `json:"runs"`
}

type sarifRun struct {
	Tool struct {
		Driver struct {
			Name  string      `json:"name"`
			Rules []sarifRule `json:"rules"`
		} `json:"driver"`
	} `json:"tool"`
	ColumnKind string        `json:"columnKind"`
	Results    []sarifResult `json:"results"`
}

type sarifRule struct {
	ID          string       `json:"id"`
	Description sarifMessage `json:"shortDescription"`
}

type sarifMessage struct {
	Text string `json:"text"`
}

type sarifResult struct {
	RuleID    string          `json:"ruleId"`
	Level     string          `json:"level"`
	Message   sarifMessage    `json:"message"`
	Locations []sarifLocation `json:"locations"`
	Related   []sarifLocation `json:"relatedLocations,omitempty"`
}

type sarifLocation struct {
	ID       int `json:"id,omitempty"`
	Physical struct {
		Artifact struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region sarifRegion `json:"region,omitzero"`
	} `json:"physicalLocation"`
	Message sarifMessage `json:"message,omitzero"`
}

type sarifRegion struct {
	Line   int `json:"startLine"`
	Column int `json:"startColumn,omitempty"`
}

var findingDescriptions = map[twolevel.FindingKind]string{
	twolevel.Reading:            "The text may not be read as it was meant",
	twolevel.Undecided:          "A question about some rules could not be settled",
	twolevel.Conflict:           "Rules demand different things of one symbol",
	twolevel.DeadRule:           "A rule never fires",
	twolevel.DeadContext:        "A context never fires",
	twolevel.ImpliedRule:        "A rule follows from the others",
	twolevel.UndeclaredPair:     "A pair is declared only by a mention",
	twolevel.MisspeltSet:        "A symbol looks like a misspelt set",
	twolevel.EmptyPairSet:       "A pair of sets matches nothing",
	twolevel.UnboundedInsertion: "An insertion can repeat without end",
	twolevel.NoOutput:           "A word has no output",
	twolevel.EdgeInsertion:      "An insertion can stand outside the word's edge",
	twolevel.ResolveMatters:     "Resolving conflicts would change the result",
}

func (l Lint) sarif() sarifLog {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: each(l.Findings, l.sarifResult)}
	kinds := each(l.Findings, func(finding twolevel.Finding) twolevel.FindingKind { return finding.Kind })
	slices.Sort(kinds)
	run.Tool.Driver.Name = "twol2rx"
	run.Tool.Driver.Rules = each(slices.Compact(kinds), func(kind twolevel.FindingKind) sarifRule {
		return sarifRule{string(kind), sarifMessage{cmp.Or(findingDescriptions[kind], string(kind))}}
	})
	return sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{run}}
}

func (l Lint) sarifResult(finding twolevel.Finding) sarifResult {
	lines := []string{finding.Message}
	if witness := finding.Witness; witness != nil {
		lines = append(lines, concat(prose("Example: "), word(witness.Input), prose(" gives "), outputList(witness.Outputs, word)).String())
	}
	if finding.Hint != "" {
		lines = append(lines, "Hint: "+finding.Hint)
	}
	result := sarifResult{
		RuleID: string(finding.Kind), Level: string(finding.Severity),
		Message:   sarifText(lines...),
		Locations: []sarifLocation{l.sarifLocation(finding.Position)},
	}
	if l.Strict && finding.Severity == twolevel.Warning {
		result.Level = "error"
	}
	for i, rule := range finding.Rules {
		related := l.sarifLocation(rule.Position)
		related.ID, related.Message = i+1, sarifText(quotedName(rule.Name))
		result.Related = append(result.Related, related)
	}
	return result
}

// sarifEscapes keep a message literal: in SARIF, brackets make links and braces make placeholders.
var sarifEscapes = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, "{", "{{", "}", "}}")

func sarifText(lines ...string) sarifMessage {
	return sarifMessage{sarifEscapes.Replace(strings.Join(each(lines, source.Visible), "\n"))}
}

func (l Lint) sarifLocation(position source.Position) sarifLocation {
	path := cmp.Or(position.File, l.Grammar)
	uri := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	var location sarifLocation
	location.Physical.Artifact.URI = uri.String()
	location.Physical.Region = sarifRegion{position.Line, position.Column}
	return location
}
