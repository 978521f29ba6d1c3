package xfst

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
)

// open returns the file that a statement names, or nil after an error.
func (p *parser) open(from int, path string) *source.File {
	_, isSaved := p.saved[savedKey(path)]
	switch p.sources++; {
	case path == "":
		p.refuse(from, "expected the name of a file", "")
	case isSaved:
		p.refuse(from, "the script has written "+path+" in another form than it reads here, and twol2rx writes no file", "keep the network with define")
	case p.files.Open == nil:
		p.refuse(from, "this script may not read other files", "")
	case p.sources > MaxSources:
		p.refuse(from, fmt.Sprintf("the script sources more than %d files", MaxSources), "")
	default:
		file, err := p.find(from, path)
		if err == nil {
			return file
		}
		p.cannotRead(from, path, err)
	}
	return nil
}

func (p *parser) cannotRead(from int, path string, err error) {
	var faults source.Errors
	var pathError *fs.PathError
	switch {
	case errors.As(err, &faults):
		p.problems.Add(faults...)
		p.failed, p.quit = true, true
	case errors.Is(err, errBeingRead):
		p.refuse(from, path+" is being read already, so this statement would never end", "")
	case errors.As(err, &pathError):
		p.refuse(from, "cannot read "+path+": "+pathError.Err.Error(), "a path is taken from the working folder, or else from the folder of the script that names it")
	default:
		p.refuse(from, "cannot read "+path+": "+err.Error(), "")
	}
}

// openText is open for a file that must not be a binary, whose text is empty.
func (p *parser) openText(from int, path string) *source.File {
	file := p.open(from, path)
	if file != nil && file.Bytes() != nil {
		p.refuse(from, path+" is "+string(source.Binary)+", and text is needed here", "read it with load stack")
		return nil
	}
	return file
}

var (
	errBeingRead = errors.New("the file is being read already")
	// revision is the REV: of a script's name.
	revision = regexp.MustCompile(`^(?:[^:{]|\{[^}]*\})*:`)
)

// find looks for a file from the working folder, as the peers do, and then from the script's.
func (p *parser) find(from int, path string) (*source.File, error) {
	if filepath.IsAbs(path) {
		return p.openAnew(path)
	}
	working, beside := p.candidates(path)
	file, err := p.openAnew(working)
	if working == beside || errors.As(err, new(source.Errors)) {
		return file, err
	}
	other, otherErr := p.openAnew(beside)
	switch {
	case err == nil && otherErr == nil && file.Text() != other.Text():
		p.problems.Add(p.here(from).dialect(fmt.Sprintf("this could mean %s or %s, which differ", file.Name(), other.Name()),
			"reads the one in the working folder, as foma and hfst-xfst do"))
	case err != nil && (otherErr == nil || !errors.Is(err, errBeingRead) && !errors.Is(err, fs.ErrPermission)):
		return other, otherErr
	}
	return file, err
}

// candidates returns a relative path as the working folder has it, and as the folder of the file being read does.
func (p *parser) candidates(path string) (working, beside string) {
	working, beside = filepath.Clean(path), filepath.Join(filepath.Dir(p.file.Name()), path)
	prefix := revision.FindString(p.File.Name())
	if prefix == "" || filepath.IsAbs(prefix) || filepath.VolumeName(prefix) != "" {
		return working, beside
	}
	// Git counts REV:PATH from the working folder only if PATH starts with ./ or ../, which joining would drop.
	fromWorkingFolder := func(path string) string {
		if path = filepath.ToSlash(path); strings.HasPrefix(path, "../") {
			return prefix + path
		}
		return prefix + "./" + path
	}
	if own := strings.TrimPrefix(p.file.Name(), prefix); strings.HasPrefix(own, "./") || strings.HasPrefix(own, "../") {
		beside = fromWorkingFolder(filepath.Join(filepath.Dir(own), path))
	}
	return fromWorkingFolder(working), beside
}

func (p *parser) openAnew(path string) (*source.File, error) {
	if slices.Contains(p.sourcing, filepath.Clean(path)) {
		return nil, errBeingRead
	}
	return p.files.Open(path)
}
