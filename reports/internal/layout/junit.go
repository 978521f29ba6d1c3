package layout

import (
	"encoding/xml"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
)

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitTotals
	Suite junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitTotals
	Cases []junitCase `xml:"testcase"`
}

type junitTotals struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr,omitempty"`
	Line    int           `xml:"line,attr,omitempty"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

// JUnit writes the cases of a document as one test suite.
func JUnit(doc Document) (string, error) {
	suite := junitSuite{junitTotals: junitTotals{Name: source.Visible(doc.Title()), Tests: len(doc.Cases)}}
	for _, c := range doc.Cases {
		var lines []string
		for _, item := range c.Details {
			lines = append(lines, Terminal{}.item(item)...)
		}
		details := strings.Join(lines, "\n")
		written := junitCase{Name: source.Visible(c.Name), Class: "twol2rx." + doc.Command, File: source.Visible(c.File), Line: c.Line}
		switch c.Result {
		case Pass:
			written.Output = details
		case Fail:
			written.Failure = &junitProblem{source.Visible(c.Message), details}
			suite.Failures++
		case Broken:
			written.Error = &junitProblem{source.Visible(c.Message), details}
			suite.Errors++
		}
		suite.Cases = append(suite.Cases, written)
	}
	encoded, err := xml.MarshalIndent(junitSuites{junitTotals: suite.junitTotals, Suite: suite}, "", "  ")
	if err != nil {
		return "", err
	}
	return xml.Header + string(encoded) + "\n", nil
}
