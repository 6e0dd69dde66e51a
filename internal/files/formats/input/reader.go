package input

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// BlockSize is how much text is read at a time: little enough to stay in cache.
const BlockSize = 1 << 18

// TextReader reads a file as UTF-8 whose lines end in \n, in blocks of whole lines.
// After an error it acts as at the end of the file.
type TextReader struct {
	// Block is the size that blocks have, give or take a line.
	Block int

	r io.Reader
	// file is nil for a stream.
	file *io.SectionReader
	// head has been looked at, and comes first. tail is the start of a line, as the file has it.
	head string
	tail []byte
	// size counts the bytes read, and taken those of the blocks handed out.
	size, taken int
	// started tells that the byte-order marks are past; legacy, that some text was not UTF-8.
	started, legacy bool
	err             error
}

// TextOfFile returns a reader that can be run [TextReader.Again].
func TextOfFile(file *io.SectionReader) *TextReader {
	if file.Size() > MaxBytes {
		return &TextReader{err: ErrTooLong}
	}
	t := TextOfStream(io.NewSectionReader(file, 0, file.Size()))
	t.file = file
	return t
}

// TextOfStream returns a reader of what can be read only once.
func TextOfStream(r io.Reader) *TextReader {
	head, err := io.ReadAll(io.LimitReader(r, HeadSize))
	t := &TextReader{Block: BlockSize, r: Rejoin(head, r), err: err}
	if e := wide(head); e != nil {
		t.r = e.NewDecoder().Reader(t.r)
	}
	return t
}

// Rejoin puts a stream together again after an attempt to read [HeadSize] bytes of it.
func Rejoin(head []byte, rest io.Reader) io.Reader {
	// A terminal would wait for a second end of file.
	if len(head) < HeadSize {
		return bytes.NewReader(head)
	}
	return io.MultiReader(bytes.NewReader(head), rest)
}

// Again returns another reader from the start of the file, or nil for a stream.
func (t *TextReader) Again() *TextReader {
	switch {
	case errors.Is(t.err, io.EOF) && t.taken == 0:
		return &TextReader{Block: t.Block, head: t.head, err: t.err}
	case t.file == nil:
		return nil
	}
	return TextOfFile(t.file)
}

// Err returns the error that ended the text early, if any.
func (t *TextReader) Err() error {
	if errors.Is(t.err, io.EOF) {
		return nil
	}
	return t.err
}

// Notes tells what was assumed of the text so far.
func (t *TextReader) Notes() []string {
	if !t.legacy {
		return nil
	}
	return []string{"the text is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8"}
}

// Head returns the next lines without consuming them: more than n bytes, unless that is all.
func (t *TextReader) Head(n int) string {
	if len(t.head) > n || t.err != nil {
		return t.head
	}
	var buffer []byte
	blocks := []string{t.head}
	size := len(t.head)
	for size <= n && t.err == nil {
		block := t.read(&buffer)
		size += len(block)
		if t.fits(size) {
			blocks = append(blocks, strings.Clone(block))
		}
	}
	if t.Err() == nil {
		t.head = strings.Join(blocks, "")
	}
	return t.head
}

// Skip consumes the first n bytes of the head.
func (t *TextReader) Skip(n int) { t.head = t.head[n:] }

// Next returns the next block, or "" at the end. The block may lie in the buffer, and
// so must be dropped before that is used again.
func (t *TextReader) Next(buffer *[]byte) (block string) {
	if t.head == "" {
		block = t.read(buffer)
	} else {
		from := min(t.Block, len(t.head)) - 1
		line, _, _ := strings.Cut(t.head[from:], "\n")
		end := min(from+len(line)+1, len(t.head))
		block, t.head = t.head[:end], t.head[end:]
	}
	t.taken += len(block)
	return block
}

// All returns the whole text without consuming it.
func (t *TextReader) All() (string, error) {
	if t.file == nil {
		// Decoding makes at most three bytes of one.
		return t.Head(3 * MaxBytes), t.Err()
	}
	// Most text has the size of its file, and then needs no second copy.
	var all strings.Builder
	var buffer []byte
	for block := t.Next(&buffer); block != ""; block = t.Next(&buffer) {
		if lack := len(block); lack > all.Cap()-all.Len() {
			lack = max(lack, int(t.file.Size())-all.Len())
			if !t.fits(2*all.Cap() + lack) {
				break
			}
			all.Grow(lack)
		}
		all.WriteString(block)
	}
	t.head = all.String()
	t.taken = 0
	return t.head, t.Err()
}

// Drain passes over the rest of a stream, and returns [TextReader.Err]. Damage may show
// only at the end, and explains any fault that was found before.
func (t *TextReader) Drain() error {
	for buffer := make([]byte, HeadSize); t.file == nil && t.err == nil; {
		t.fill(buffer)
	}
	return t.Err()
}

// fits ends the text with an error unless so many more bytes fit in memory.
func (t *TextReader) fits(bytes int) bool {
	if t.Err() != nil {
		return false
	}
	if CheckContents(bytes, 0) == nil {
		return true
	}
	// The error gives the need of the whole text, so the rest is counted.
	read := t.size
	if t.Drain() != nil {
		return false
	}
	if t.file != nil {
		t.size = int(t.file.Size())
		read = t.size
	}
	t.err = NoRoom(bytes+t.size-read, t.size)
	return false
}

// fill reads until dst is full or the file is at its end.
func (t *TextReader) fill(dst []byte) (n int) {
	for n < len(dst) && t.err == nil {
		var more int
		more, t.err = t.r.Read(dst[n:])
		n += more
	}
	t.size += n
	if t.file == nil && t.size > MaxBytes && t.Err() == nil {
		t.err = ErrTooLong
	}
	return n
}

// read returns the next block of the file itself.
func (t *TextReader) read(buffer *[]byte) string {
	if t.err != nil {
		return ""
	}
	raw := append((*buffer)[:0], t.tail...)
	end := 0
	for end == 0 && t.err == nil {
		// A small file gets a small buffer.
		step := min(t.Block, HeadSize+t.size)
		searched := max(0, len(raw)-1)
		if step > cap(raw)-len(raw) {
			size := len(raw) + max(step+step/8, len(raw))
			if !t.fits(size) {
				break
			}
			raw = append(make([]byte, 0, size), raw...)
		}
		raw = raw[:len(raw)+t.fill(raw[len(raw):][:step])]
		if k := afterLastLine(raw[searched:]); k > 0 {
			end = searched + k
		}
	}
	if errors.Is(t.err, io.EOF) {
		// DOS ends a file with Ctrl+Z.
		raw = bytes.TrimSuffix(raw, []byte("\x1a"))
		end = len(raw)
	} else if t.err != nil {
		return ""
	}
	*buffer = raw
	t.tail = append(t.tail[:0], raw[end:]...)
	return t.decode(raw[:end])
}

// afterLastLine returns where the last line that is sure to be complete ends, or 0.
func afterLastLine(raw []byte) int {
	// Whether a last \r ends a line depends on what follows.
	raw = bytes.TrimRight(raw, "\r")
	if bytes.IndexByte(raw, '\n') >= 0 {
		return bytes.LastIndexByte(raw, '\n') + 1
	}
	if bytes.IndexByte(raw, '\r') >= 0 {
		return bytes.LastIndexByte(raw, '\r') + 1
	}
	return 0
}

// decode turns whole lines into text, where it can in their own memory.
func (t *TextReader) decode(raw []byte) string {
	raw = endLines(raw)
	block := unsafe.String(unsafe.SliceData(raw), len(raw))
	if !utf8.ValidString(block) {
		if !t.fits(decodedSize(block)) {
			return ""
		}
		block = FromWindows(block)
		t.legacy = true
	}
	if !t.started {
		block = strings.TrimLeft(block, "\ufeff")
		t.started = true
	}
	return block
}

// endLines makes every line end in \n. Each time that Python on Windows writes a line
// again it may add a \r, so up to three of them belong to the \n that follows.
func endLines(raw []byte) []byte {
	n := bytes.IndexByte(raw, '\r')
	if n < 0 {
		return raw
	}
	// The first n bytes are done, and rest starts with a \r.
	for rest := raw[n:]; len(rest) > 0; {
		start := rest[:min(len(rest), 3)]
		ending := len(start) - len(bytes.TrimLeft(start, "\r"))
		if ending == len(rest) || rest[ending] != '\n' {
			ending = 0
		}
		raw[n] = '\n'
		rest = rest[ending+1:]
		length := bytes.IndexByte(rest, '\r')
		if length < 0 {
			length = len(rest)
		}
		n += 1 + copy(raw[n+1:], rest[:length])
		rest = rest[length:]
	}
	return raw[:n]
}
