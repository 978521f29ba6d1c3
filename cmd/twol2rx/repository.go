package main

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
)

// repositoryPaths returns a function that names an operand as code scanning
// does, from the root of the repository. It works after ctx has ended, too.
func repositoryPaths(ctx context.Context) func(name string) string {
	known := map[string]string{"": "", standardInput: standardInput}
	return func(name string) string {
		if _, ok := known[name]; ok {
			return known[name]
		}
		if revision, inGit := revisionOf(name); inGit {
			path, _ := revision.Locate(context.WithoutCancel(ctx)) // a file that is not there keeps its path
			known[name] = cmp.Or(path, revision.Path)
		} else {
			known[name] = repositoryPath(name)
		}
		return known[name]
	}
}

// repositoryPath counts from the root of the working directory's repository, or else of the
// file's, or else from the working directory. A file outside that gets its absolute path.
func repositoryPath(name string) string {
	here, err := os.Getwd()
	if err != nil {
		return name
	}
	here = withoutLinks(here)
	path := name
	if !filepath.IsAbs(path) {
		path = here + string(filepath.Separator) + name // Join would drop a link before ..
	}
	target := withoutLinks(path)
	root := cmp.Or(repositoryAround(here), repositoryAround(filepath.Dir(target)), here)
	for _, candidate := range []string{target, path} {
		if relative, err := filepath.Rel(root, candidate); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return filepath.Clean(path)
}

func withoutLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return filepath.Clean(path)
}

// repositoryAround returns the nearest folder that has .git, or "". It does not ask git, which
// a container may lack, and which refuses a checkout that another user owns.
func repositoryAround(folder string) string {
	for {
		if _, err := os.Lstat(filepath.Join(folder, ".git")); err == nil {
			return folder
		}
		if folder == filepath.Dir(folder) {
			return ""
		}
		folder = filepath.Dir(folder)
	}
}
