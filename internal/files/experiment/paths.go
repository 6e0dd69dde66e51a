package experiment

import (
	"errors"
	"os"
	"path/filepath"

	"gapscope/internal/files/formats"
	"gapscope/internal/spec"
)

// files returns the fields that name a file.
func files(s *spec.Spec) (names []*string) {
	for _, f := range s.Given(spec.AllInput, "") {
		if name, ok := f.In(s).(*spec.File); ok {
			names = append(names, (*string)(name))
		}
	}
	return names
}

// makeRelative names the files from the folder of the experiment at path.
func makeRelative(s *spec.Spec, path string) error {
	base := folder(path)
	for _, name := range files(s) {
		file, variable := formats.SplitName(*name)
		info, err := os.Stat(file)
		isPipe := err == nil && !info.Mode().IsRegular()
		if file == "-" || isPipe {
			return errors.New("an experiment cannot refer to standard input or a pipe; put the data in a file")
		}
		parent, leaf := filepath.Split(file)
		file = filepath.Join(physical(parent), leaf)
		// Another drive can only be named in full.
		if relative, err := filepath.Rel(base, file); err == nil {
			file = relative
		}
		*name = filepath.ToSlash(file)
		if variable != "" {
			*name += ":" + variable
		}
	}
	return nil
}

// resolve undoes makeRelative.
func resolve(s *spec.Spec, path string) {
	base := folder(path)
	if short, err := filepath.Rel(physical(""), base); err == nil && filepath.IsLocal(short) {
		base = short
	}
	for _, name := range files(s) {
		*name = locate(base, *name)
	}
}

// locate returns the path of a file that is named from the folder base, in the
// first spelling that exists, or else as it is written.
func locate(base, name string) string {
	paths := spellings(name)
	for k, path := range paths {
		if !filepath.IsAbs(path) {
			paths[k] = filepath.Join(base, filepath.FromSlash(path))
		}
		file, _ := formats.SplitName(paths[k])
		if _, err := os.Stat(file); err == nil {
			return paths[k]
		}
	}
	return paths[0]
}

// folder returns where the file at path really lies.
func folder(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	parent, _ := filepath.Split(path)
	return physical(parent)
}

// physical makes a folder's name absolute and free of links, so that ".." from
// it means the same to filepath and to the system.
func physical(dir string) string {
	if wd, err := os.Getwd(); err == nil && !filepath.IsAbs(dir) {
		if target, err := filepath.EvalSymlinks(wd + string(filepath.Separator) + dir); err == nil {
			return target
		}
	}
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		dir = target
	}
	if absolute, err := filepath.Abs(dir); err == nil {
		return absolute
	}
	return dir
}
