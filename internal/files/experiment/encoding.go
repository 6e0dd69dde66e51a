package experiment

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"gapscope/internal/files/formats/input"
)

// A name on Unix is any bytes, but a TOML string is Unicode. The encoder writes
// a byte that is not UTF-8 as an escape from \u0080 to \u00FF, and a character
// in that range as itself. So in a file that Save wrote, such an escape is a
// byte. Decoding would lose the difference: markBytes puts a NUL, which no name
// holds, before each of these escapes, and restoreBytes acts on it afterwards.

// heading is the first line of a file that Save wrote.
const heading = "# A gapscope experiment, for --load. Paths are relative to this file."

var (
	// commentOrString matches a comment, or a string of any of TOML's four kinds.
	commentOrString = regexp.MustCompile(`#.*|'''(?s:.*?)'{3,5}|"""(?s:\\.|[^\\])*?"{3,5}|'[^'\n]*'|"(?:\\.|[^"\\\n])*"`)
	// escape matches a byte's escape whole, and the start of any other.
	escape     = regexp.MustCompile(`\\u00[89A-F][0-9A-F]|\\.`)
	markedByte = regexp.MustCompile(`\x00[\x{80}-\x{ff}]`)
)

// toTOML marks the escaped bytes in a file that gapscope wrote, for the decoder.
// The decoded names must go through restoreBytes.
func toTOML(source string) []byte {
	if strings.HasPrefix(source, heading) {
		source = commentOrString.ReplaceAllStringFunc(source, markBytes)
	}
	return []byte(source)
}

// markBytes takes a comment or a string. Only double quotes have escapes.
func markBytes(token string) string {
	if token[0] != '"' {
		return token
	}
	return escape.ReplaceAllStringFunc(token, func(found string) string {
		if strings.HasPrefix(found, `\u00`) {
			return `\u0000` + found
		}
		return found
	})
}

func restoreBytes(name string) string {
	return markedByte.ReplaceAllStringFunc(name, func(marked string) string {
		return string([]byte{byte([]rune(marked)[1])})
	})
}

// spellings returns a file's name as it is, in UTF-8 with its accents composed
// and apart, and in Windows-1252, which has all the letters of Latin-1. An
// editor, or a copy to another system, may have converted the experiment and not
// the name on disk, or the reverse.
func spellings(name string) []string {
	composed := norm.NFC.String(input.FromWindows(name))
	all := []string{name, composed, norm.NFD.String(composed)}
	if encoded, err := charmap.Windows1252.NewEncoder().String(composed); err == nil {
		all = append(all, encoded)
	}
	return all
}

// syntaxError words the decoder's complaint. Of a sign beyond ASCII, such
// as a curly quote or a no-break space, the decoder names only the first byte.
func syntaxError(source []byte, err error) string {
	if located, is := errors.AsType[*toml.DecodeError](err); is {
		line, column := located.Position()
		rest := bytes.SplitN(source, []byte("\n"), line)[line-1]
		r, size := utf8.DecodeRune(rest[min(column-1, len(rest)):])
		if size > 1 && !unicode.IsLetter(r) {
			return fmt.Sprintf("%#U is out of place; use plain spaces and straight quotes", r)
		}
	}
	return strings.TrimPrefix(err.Error(), "toml: ")
}
