package formats

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// maxLinks ends a loop of symbolic links.
const maxLinks = 40

var errFolder = errors.New("this is a folder; name a file")

// CheckOutput finds out, before the work is done, whether its result can go to
// path: the extension is among the given ones, if any are given, the place is
// writable, and no input would be overwritten.
func CheckOutput(path string, inputs []string, extensions ...string) error {
	return named(path, checkOutput(path, inputs, extensions))
}

func checkOutput(path string, inputs, extensions []string) error {
	info, err := os.Stat(path)
	exists := err == nil
	fits := func(known string) bool { return strings.EqualFold("."+strings.TrimPrefix(known, "."), extension(path)) }
	switch {
	case path == "":
		return errors.New("the output file has no name")
	case exists && info.IsDir():
		return errFolder
	case exists && slices.ContainsFunc(inputs, func(name string) bool { return isInput(info, name) }):
		return errors.New("this is also an input, which would be overwritten; choose another name")
	case len(extensions) > 0 && !slices.ContainsFunc(extensions, fits):
		return fmt.Errorf("the extension picks the format; end the name in one of %s", strings.Join(extensions, ", "))
	case exists && !info.Mode().IsRegular():
		return nil
	case exists:
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err == nil {
			err = file.Close()
		}
		if err != nil {
			return fmt.Errorf("the file cannot be written (%w); choose another name", cause(err))
		}
	}
	probe, _, createErr := createBeside(path, 0o600)
	if createErr != nil {
		return createErr
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return errors.Join(cause(err), probe.Close(), os.Remove(probe.Name()))
}

func isInput(output fs.FileInfo, name string) bool {
	path, _ := SplitName(name)
	info, err := os.Stat(path)
	if path == stdinName {
		info, err = os.Stdin.Stat()
	}
	return err == nil && info.Mode().IsRegular() && os.SameFile(info, output)
}

// WriteFile replaces the file at path with what write produces, all at once or
// not at all. It follows symbolic links, and keeps an existing file's mode.
// A device or a pipe is written to directly.
func WriteFile(path string, write func(io.Writer) error) error {
	return named(path, cause(writeFile(path, write)))
}

func writeFile(path string, write func(io.Writer) error) error {
	info, err := os.Stat(path)
	exists := err == nil
	mode := fs.FileMode(0o666)
	switch {
	case exists && info.IsDir():
		return errFolder
	case exists && !info.Mode().IsRegular():
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(buffered(device, write), device.Close())
	case exists:
		mode = info.Mode().Perm()
	}
	temporary, target, err := createBeside(path, mode)
	if err != nil {
		return err
	}
	defer func() { // After the rename there is nothing left to close or remove.
		_ = temporary.Close()
		_ = os.Remove(temporary.Name())
	}()
	if exists {
		// This undoes the umask. A file system without modes may refuse, harmlessly.
		_ = temporary.Chmod(mode)
	}
	if err := buffered(temporary, write); err != nil {
		return err
	}
	if err := errors.Join(temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), target)
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// createBeside creates a temporary file in the folder of the file that path
// leads to, which need not exist. Paths are joined without cleaning, because
// ".." after a linked folder is not that link's parent.
func createBeside(path string, mode fs.FileMode) (temporary *os.File, target string, err error) {
	for range maxLinks {
		folder, _ := filepath.Split(path)
		if link, err := os.Readlink(path); err == nil {
			path = link
			if !filepath.IsAbs(link) {
				path = folder + link
			}
			continue
		}
		temporary, err = os.OpenFile(folder+".gapscope-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			err = fmt.Errorf("the folder %s does not exist; create it first", filepath.Clean(folder))
		case err != nil:
			err = fmt.Errorf("the folder %s cannot be written to (%w); choose another", filepath.Clean(folder), cause(err))
		}
		return temporary, path, err
	}
	return nil, "", errors.New("the symbolic links form a loop; choose another name")
}
