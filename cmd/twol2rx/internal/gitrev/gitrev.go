// Package gitrev reads a file as a git revision has it.
package gitrev

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path"
	"path/filepath"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
)

// A Name is REV:PATH. The path counts from the root of the repository, unless it starts with ./ or ../.
type Name struct{ Revision, Path string }

func (n Name) String() string { return n.Revision + ":" + n.Path }

// Parse splits text at its first colon outside braces, as git does. It refuses
// what git would take for an option, and a path with a Windows drive.
func Parse(text string) (Name, bool) {
	if strings.HasPrefix(text, "-") || filepath.VolumeName(text) != "" {
		return Name{}, false
	}
	depth := 0
	for at, c := range text {
		switch {
		case c == '{':
			depth++
		case c == '}' && depth > 0:
			depth--
		case c == ':' && depth == 0:
			return Name{text[:at], text[at+1:]}, at+1 < len(text)
		}
	}
	return Name{}, false
}

// Beside returns the file of the same revision that joined stands for: a
// relative path that was joined to the folder of n's text, as if that were a path.
func (n Name) Beside(joined string) Name {
	target, inside := strings.CutPrefix(filepath.ToSlash(joined), n.Revision+":")
	if relative, err := filepath.Rel(filepath.Dir(n.String()), joined); !inside && err == nil {
		target = path.Join(path.Dir(n.Path), filepath.ToSlash(relative))
	}
	if fromHere := strings.HasPrefix(n.Path, "./") || strings.HasPrefix(n.Path, "../"); fromHere && !strings.HasPrefix(target, "../") {
		target = "./" + path.Clean(target)
	}
	return Name{n.Revision, target}
}

// Read asks git, in the working directory, for the file and decodes it.
func (n Name) Read(ctx context.Context, encoding string) (*source.File, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var complaint bytes.Buffer
	git := exec.CommandContext(ctx, "git", "cat-file", "blob", n.String())
	git.Stderr = &complaint
	output, err := git.StdoutPipe()
	if err == nil {
		err = git.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("there is no such file, and git cannot be run: %w", err)
	}
	file, err := source.ReadFrom(n.String(), output, encoding)
	if err != nil {
		stop()
	}
	if failure := git.Wait(); err == nil && failure != nil {
		reason, _, _ := strings.Cut(strings.TrimPrefix(complaint.String(), "fatal: "), "\n")
		return nil, errors.New("there is no such file, and git says: " + reason)
	}
	return file, err
}
