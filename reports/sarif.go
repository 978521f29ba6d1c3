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
	Invocations []sarifInvocation `json:"invocations"`
	ColumnKind  string            `json:"columnKind"`
	Results     []sarifResult     `json:"results"`
}

type sarifInvocation struct {
	Successful bool `json:"executionSuccessful"`
}

type sarifRule struct {
	ID    string       `json:"id"`
	Short sarifMessage `json:"shortDescription"`
	Full  sarifMessage `json:"fullDescription"`
	Help  sarifMessage `json:"help"`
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
		Region sarifRegion `json:"region"`
	} `json:"physicalLocation"`
	Message sarifMessage `json:"message,omitzero"`
}

func sarifOf(results []sarifResult, finished bool) sarifLog {
	run := sarifRun{Invocations: []sarifInvocation{{finished}}, ColumnKind: "unicodeCodePoints", Results: results}
	kinds := each(results, func(result sarifResult) twolevel.FindingKind { return twolevel.FindingKind(result.RuleID) })
	slices.Sort(kinds)
	run.Tool.Driver.Name, run.Tool.Driver.Rules = "twol2rx", each(slices.Compact(kinds), sarifRuleOf)
	return sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{run}}
}

func (f Failure) sarif() sarifLog {
	return sarifOf(each(f.Errors, func(fault source.Diagnostic) sarifResult {
		lines := []string{fault.Message}
		if fault.Hint != "" {
			lines = append(lines, "Hint: "+fault.Hint)
		}
		return sarifResult{
			RuleID: string(unreadable), Level: "error", Message: sarifText(lines...),
			Locations: []sarifLocation{sarifLocationOf(fault.File, tokenRegion(fault.Position, fault.Source))},
		}
	}), false)
}

func (l Lint) sarif() sarifLog {
	regions := regionsOf(l.Syntax)
	return sarifOf(each(l.Findings, func(finding twolevel.Finding) sarifResult { return l.sarifResult(finding, regions) }), true)
}

func (l Lint) sarifResult(finding twolevel.Finding, regions regions) sarifResult {
	lines := []string{finding.Message}
	if witness := finding.Witness; witness != nil {
		lines = append(lines, concat(prose("Example: "), word(witness.Input), prose(" gives "), outputList(witness.Outputs, word)).String())
	}
	if finding.Hint != "" {
		lines = append(lines, "Hint: "+finding.Hint)
	}
	parts := regions.rules
	if finding.Kind == twolevel.DeadContext {
		parts = regions.contexts
	}
	result := sarifResult{
		RuleID: string(finding.Kind), Level: string(finding.Severity),
		Message:   sarifText(lines...),
		Locations: []sarifLocation{sarifLocationOf(cmp.Or(finding.File, l.Grammar), regions.at(finding.Position, parts))},
	}
	if l.Strict && finding.Severity == twolevel.Warning {
		result.Level = "error"
	}
	for i, rule := range finding.Rules {
		related := sarifLocationOf(cmp.Or(rule.File, l.Grammar), regions.at(rule.Position, regions.rules))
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

func sarifLocationOf(path string, region sarifRegion) sarifLocation {
	uri := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	var location sarifLocation
	location.Physical.Artifact.URI = uri.String()
	location.Physical.Region = region
	return location
}
