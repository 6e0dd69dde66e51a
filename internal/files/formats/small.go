package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"gapscope/internal/files/formats/input"
)

// ErrTooLarge is the cause when a file is over the limit of [ReadText].
var ErrTooLarge = errors.New("this is over the limit")

// ReadText returns a file of at most limit bytes, in any encoding that an editor saves, as UTF-8.
// Its error does not name the file.
func ReadText(path string, limit int64) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", cause(err)
	}
	defer func() { _ = file.Close() }() // Nothing was written, so nothing can be lost.
	tooLarge := fmt.Errorf("%w of %d MiB; name a file that gapscope wrote", ErrTooLarge, limit>>20)
	if info, err := file.Stat(); err == nil && info.Size() > limit {
		return "", tooLarge
	}
	content, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return "", cause(err)
	}
	if int64(len(content)) > limit {
		return "", tooLarge
	}
	source, _, err := input.Text(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))))
	return source, err
}
