package formats

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"unicode"

	"gapscope/internal/data"
)

// stdinName stands for standard input.
const stdinName = "-"

// SplitName separates "file.mat:A" into the path and the variable or sheet.
// The name of an existing file stays whole, and so does a drive letter.
func SplitName(name string) (path, variable string) {
	if _, err := os.Lstat(name); err == nil {
		return name, ""
	}
	path = name
	for i, c := range name {
		if c != ':' || i == 1 && hasDrive(name) {
			continue
		}
		info, err := os.Stat(name[:i])
		isFile := err == nil && !info.IsDir()
		if isFile || name[:i] == stdinName {
			return name[:i], name[i+1:]
		}
		// Of a missing file, only the extension can tell where its name ends.
		if kindOf(name[:i]) != "" && !strings.ContainsAny(name[i:], `/\`) {
			path, variable = name[:i], name[i+1:]
		}
	}
	return path, variable
}

func hasDrive(name string) bool {
	return unicode.IsLetter(rune(name[0])) && (runtime.GOOS == "windows" || strings.IndexAny(name[2:], `/\`) == 0)
}

func kindOf(path string) data.Kind {
	switch extension(path) {
	case ".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".bmp":
		return data.KindImage
	case ".wav", ".wave":
		return data.KindSound
	case ".csv", ".tsv", ".tab", ".txt", ".dat", ".data", ".xlsx", ".xlsm", ".svm", ".libsvm":
		return data.KindTable
	case ".npy", ".npz", ".mtx", ".mat":
		return data.KindArray
	case ".toml":
		return data.KindExperiment
	case ".gz":
		if kind := kindOf(unpackedName(path)); kind != data.KindExperiment {
			return kind
		}
	}
	return ""
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }
