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
	// More than half of the bytes at that parity are zero, and next to none of the others.
	hasZerosAt := func(parity int) bool { return zeros[parity] > len(head)/4 && zeros[1-parity] <= zeros[parity]/16 }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), hasZerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case hasZerosAt(0):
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
	const escape, ctrlZ = '\x1b', '\x1a'
	const bytesPerControl = 25 // Text has at most one control character in so many bytes.
	controls := 0
	for _, b := range head {
		isSpace := b >= '\t' && b <= '\r'
		if b < ' ' && !isSpace && b != escape && b != ctrlZ {
			controls++
		}
	}
	return controls <= len(head)/bytesPerControl
}

// Text reads a whole file as a [TextReader] does.
func Text(file *io.SectionReader) (content string, notes []string, err error) {
	t := TextOfFile(file)
	content, err = t.All()
	return content, t.Notes(), err
}

// decodedSize bounds the length of [FromWindows]: a byte beyond ASCII becomes up to three.
func decodedSize(content string) int {
	size := len(content)
	for k := range len(content) {
		if content[k] >= utf8.RuneSelf {
			size += 2
		}
	}
	return size
}

// FromWindows decodes Windows-1252. It keeps what is valid UTF-8, because a file
// edited on two systems has both encodings in it.
func FromWindows(content string) string {
	if utf8.ValidString(content) {
		return content
	}
	var out strings.Builder
	out.Grow(decodedSize(content))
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
