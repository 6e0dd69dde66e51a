package delimited

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/pipeline"
)

// extent bounds what some text holds. It takes no account of quotes, so it may count too many.
type extent struct{ lines, cells int }

func (e *extent) add(more extent) {
	e.lines += more.lines
	e.cells += more.cells
}

func measure(text string, separator byte) extent {
	lines := strings.Count(text, "\n")
	if !strings.HasSuffix(text, "\n") {
		lines++
	}
	if separator == ' ' {
		return extent{lines, lines + countPadded(text)}
	}
	return extent{lines, lines + strings.Count(text, string(separator))}
}

// countPadded bounds the runs of spaces and tabs. It looks at eight bytes at a time.
func countPadded(text string) (count int) {
	const (
		everyByte = 0x0101010101010101 // repeats a byte that it is multiplied by
		low       = 0x7f * everyByte
	)
	// nonzero sets the top bit of each byte that has any.
	nonzero := func(word uint64) uint64 { return word&low + low | word }
	var before uint64
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64([]byte(text[:8]))
		// Each space or tab sets the top bit of its byte, and counts if the byte before it did not.
		padding := ^(nonzero(word^' '*everyByte)&nonzero(word^'\t'*everyByte) | low)
		count += bits.OnesCount64(padding &^ (padding<<8 | before>>56))
		before = padding
	}
	return count + strings.Count(text, " ") + strings.Count(text, "\t")
}

// measureRest consumes the text.
func measureRest(text *input.TextReader, separator byte) (all extent, err error) {
	take := func(b *block) bool {
		b.text = text.Next(&b.buffer)
		return b.text != ""
	}
	work := func(b *block) { b.extent = measure(b.text, separator) }
	err = pipeline.Run(take, work, func(b *block) error {
		all.add(b.extent)
		return nil
	})
	return all, cmp.Or(err, text.Err())
}
