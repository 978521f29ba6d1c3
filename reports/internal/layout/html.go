package layout

import (
	"embed"
	"html/template"
	"strings"
	"sync"

	"github.com/twol2rx/twol2rx/fst/source"
)

//go:embed page.html page.css page.js
var assets embed.FS

var pageTemplate = sync.OnceValues(func() (*template.Template, error) {
	return template.New("page.html").Funcs(template.FuncMap{
		"visible": source.Visible,
		"symbol":  visibleSymbol,
		"lines":   sourceLines,
		"size":    Section.size,
		"matrix":  newMatrix,
	}).ParseFS(assets, "page.*")
})

// HTML lays a document out as one page that fetches nothing.
func HTML(doc Document) (string, error) {
	page, err := pageTemplate()
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = page.Execute(&out, doc)
	return out.String(), err
}

// A sourceLine has its indentation apart, so that a narrow page can shrink it
// before it has to wrap, and its tokens apart, so that it wraps only between them.
type sourceLine struct {
	Indent int
	Tokens []string
}

func sourceLines(source string) []sourceLine {
	var lines []sourceLine
	for line := range strings.SplitSeq(strings.Trim(source, "\n"), "\n") {
		line = strings.TrimRight(visibleLine(line), " ")
		text := strings.TrimLeft(line, " ")
		lines = append(lines, sourceLine{len(line) - len(text), strings.Split(text, " ")})
	}
	return lines
}
