// Package outfile writes a file so that it is either whole or as it was before.
package outfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	// maxLinks ends a cycle of symbolic links. Linux gives up at the same depth.
	maxLinks = 40
	// maxTries caps the temporary names that may be taken already, by runs that were killed.
	maxTries   = 1000
	bufferSize = 256 << 10
)

// Write gives the file at path what fill writes. A regular file is replaced only
// once all is written, and keeps its permissions. A symbolic link is followed.
// A device or a pipe is written directly.
func Write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(path, nil, fill)
	} else if err != nil {
		return err
	}
	// A rename would pass over the permissions of the file, so they are tried first.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if !old.Mode().IsRegular() {
		return fillAndClose(file, fill)
	}
	if err := file.Close(); err != nil {
		return err
	}
	return replace(path, old, fill)
}

func replace(path string, old fs.FileInfo, fill func(io.Writer) error) (err error) {
	if path, err = follow(path); err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	temporary, err := createBeside(path, mode)
	if err != nil {
		return err
	}
	if err = fillAndClose(temporary, fill); err == nil && old != nil {
		err = os.Chmod(temporary.Name(), mode) // the umask may have taken some of it
	}
	if err == nil {
		err = os.Rename(temporary.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temporary.Name()) // the first error is the one to report
	}
	return err
}

// follow returns where a chain of links ends, whether or not a file is there.
// It does not clean paths, since .. after a linked folder is not lexical.
func follow(path string) (string, error) {
	for range maxLinks {
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil //nolint:nilerr // Where no file is, the chain ends; opening reports any other fault.
		}
		target, err := os.Readlink(path)
		if err != nil {
			return "", err
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}

// createBeside is os.CreateTemp with a mode, to which the umask then applies.
func createBeside(path string, mode fs.FileMode) (file *os.File, err error) {
	folder, _ := filepath.Split(path)
	for try := range maxTries {
		name := fmt.Sprintf("%s.twol2rx-%d-%d.tmp", folder, os.Getpid(), try)
		if file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); !errors.Is(err, fs.ErrExist) {
			break
		}
	}
	return file, err
}

func fillAndClose(file *os.File, fill func(io.Writer) error) error {
	err := Buffered(file, fill)
	if closing := file.Close(); err == nil {
		return closing
	}
	return err
}

// Buffered lets fill write to w through a buffer.
func Buffered(w io.Writer, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, bufferSize)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
