package input

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// HeadSize is how much of a file tells its format and encoding.
const HeadSize = 4096

// wide returns the encoding of a file that starts like UTF-16 or UTF-32, or nil.
func wide(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	// Without a mark, digits and separators show as a zero in every other byte.
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/16:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/16:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// IsText reports whether a file starts like text. Random bytes have a control
// character in every ten; text may have a stray one.
func IsText(head []byte) bool {
	if e := wide(head); e != nil {
		head, _ = e.NewDecoder().Bytes(head) // What is invalid becomes U+FFFD.
	}
	controls := 0
	for _, b := range head {
		if b < ' ' && (b < '\t' || b > '\r') && b != '\x1b' && b != '\x1a' {
			controls++
		}
	}
	return controls <= len(head)/25
}

// Text reads a file as UTF-8 whose lines end in \n.
func Text(file *io.SectionReader) (content string, notes []string, err error) {
	if file.Size() > MaxBytes {
		return "", nil, ErrTooLong
	}
	var all strings.Builder
	all.Grow(int(file.Size()))
	if _, err := io.Copy(&all, file); err != nil {
		return "", nil, err
	}
	content = all.String()
	if e := wide([]byte(content[:min(len(content), HeadSize)])); e != nil {
		if content, err = e.NewDecoder().String(content); err != nil {
			return "", nil, ErrCutShort
		}
	} else if !utf8.ValidString(content) {
		content = FromWindows(content)
		notes = []string{"the text is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8"}
	}
	// DOS ends a file with Ctrl+Z, and Python on Windows may end a line with \r\r\n.
	content = strings.TrimSuffix(strings.TrimLeft(content, "\ufeff"), "\x1a")
	for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
		content = strings.ReplaceAll(content, ending, "\n")
	}
	return content, notes, nil
}

// FromWindows decodes Windows-1252. It keeps what is valid UTF-8, because a file
// edited on two systems has both encodings in it.
func FromWindows(content string) string {
	if utf8.ValidString(content) {
		return content
	}
	var out strings.Builder
	out.Grow(len(content))
	for content != "" {
		r, size := utf8.DecodeRuneInString(content)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(content[0])
		}
		out.WriteRune(r)
		content = content[size:]
	}
	return out.String()
}
