package formats

import (
	"errors"
	"io/fs"
	"os"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats/input"
)

// plainError shows an error on one line, whatever a file put into it.
type plainError struct{ err error }

func (e plainError) Error() string { return text.Plain(e.err.Error()) }
func (e plainError) Unwrap() error { return e.err }

// named puts a file's name in front of an error, if there is one.
func named(name string, err error) error {
	switch {
	case err == nil:
		return nil
	case name == "":
		return plainError{err}
	}
	return plainError{input.At(name, err)}
}

// cause drops the system call and the path from the system's own errors: the
// path is said elsewhere, or is that of a temporary file.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok && e.Error() == err.Error() {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok && e.Error() == err.Error() {
		return e.Err
	}
	return err
}
