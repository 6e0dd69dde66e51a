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
	if content, err = readUnicode(file); err != nil {
		return "", nil, err
	}
	if !utf8.ValidString(content) {
		if err := CheckContents(decodedSize(content), len(content)); err != nil {
			return "", nil, err
		}
		content = FromWindows(content)
		notes = []string{"the text is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8"}
	}
	// DOS ends a file with Ctrl+Z, and Python on Windows may end a line with \r\r\n.
	content = strings.TrimSuffix(strings.TrimLeft(content, "\ufeff"), "\x1a")
	for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
		if !strings.Contains(content, ending) {
			continue
		}
		if err := CheckContents(len(content), int(file.Size())); err != nil {
			return "", nil, err
		}
		content = strings.ReplaceAll(content, ending, "\n")
	}
	return content, notes, nil
}

// readUnicode reads a file, and turns UTF-16 and UTF-32 into UTF-8 on the way.
func readUnicode(file *io.SectionReader) (string, error) {
	head := make([]byte, HeadSize)
	n, _ := file.ReadAt(head, 0) // An error shows again below.
	r, size := io.Reader(file), file.Size()
	if e := wide(head[:n]); e != nil {
		var err error
		if size, err = io.Copy(io.Discard, e.NewDecoder().Reader(io.NewSectionReader(file, 0, size))); err != nil {
			return "", ErrCutShort
		}
		r = e.NewDecoder().Reader(file)
	}
	if err := CheckContents(int(size), int(file.Size())); err != nil {
		return "", err
	}
	var all strings.Builder
	all.Grow(int(size))
	_, err := io.Copy(&all, r)
	return all.String(), err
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
