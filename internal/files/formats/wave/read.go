// Package wave reads and writes WAV files.
//
// It does not use go-audio/wav, which reads floats as integers, ignores the
// subformat of extensible files and needs to seek in order to write.
package wave

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

// Format tags.
const (
	tagPCM        = 1
	tagFloat      = 3
	tagExtensible = 0xfffe
)

// A program that writes to a pipe cannot go back to fill in the length, and
// leaves one at or near the largest signed or unsigned 32-bit number.
const (
	unknownSigned   = 1<<31 - 1<<20
	unknownUnsigned = 1<<32 - 1<<20
)

// maxChunks is far above what any recorder puts before the samples.
const maxChunks = 1 << 12

const (
	// chunkHeadBytes is a chunk's name and length.
	chunkHeadBytes = 8
	// longestFormat is the length of an extensible format chunk.
	longestFormat = 40
	// decodedSamples is about how many samples are converted at a time: few enough to stay in cache.
	decodedSamples = 4096
)

// Recognise reports whether a file starts like a WAV file.
func Recognise(head []byte) bool {
	return len(head) >= 12 && string(head[8:12]) == "WAVE" && slices.Contains([]string{"RIFF", "RIFX", "RF64"}, string(head[:4]))
}

type format struct {
	sample         array.Type
	channels, rate int
}

// Read reads a recording.
func Read(file *io.SectionReader) (*data.Sound, error) {
	var head [12]byte
	if _, err := file.ReadAt(head[:], 0); err != nil || !Recognise(head[:]) {
		return nil, input.ErrCutShort
	}
	var order binary.ByteOrder = binary.LittleEndian
	if head[3] == 'X' {
		order = binary.BigEndian
	}
	var f *format
	long := int64(-1) // the data's length in an RF64 file
	at := int64(len(head))
	for range maxChunks {
		var chunk [chunkHeadBytes + longestFormat]byte
		n, _ := file.ReadAt(chunk[:], at)
		if n < chunkHeadBytes {
			break
		}
		id := string(chunk[:4])
		size := int64(order.Uint32(chunk[4:]))
		body := chunk[chunkHeadBytes:min(int64(n), chunkHeadBytes+size)]
		at += chunkHeadBytes
		switch {
		case id == "fmt ":
			var err error
			f, err = parseFormat(body, order)
			if err != nil {
				return nil, err
			}
		case id == "ds64" && len(body) >= 16:
			long = int64(order.Uint64(body[8:]))
		case id == "data" && f != nil:
			rest := io.NewSectionReader(file, at, file.Size()-at)
			complete := int64(order.Uint32(head[4:]))+chunkHeadBytes == file.Size()
			switch {
			case size == math.MaxUint32 && long > 0:
				size = long
			case size == 0 && !complete, size > rest.Size() && unknown(size):
				size = rest.Size()
			}
			return f.read(rest, size)
		}
		at += size
		// An odd chunk is followed by a zero, which some programs leave out.
		if _, err := file.ReadAt(chunk[:1], at); err == nil && size%2 == 1 && chunk[0] <= ' ' {
			at++
		}
	}
	return nil, input.ErrCutShort
}

// unknown reports whether a length only stands in for one that the writer did not know.
func unknown(size int64) bool {
	return size >= unknownUnsigned || size >= unknownSigned && size <= 1<<31
}

func parseFormat(body []byte, order binary.ByteOrder) (*format, error) {
	const channelsAt, rateAt, frameAt, bitsAt, subformatAt = 2, 4, 12, 14, 24
	if len(body) < bitsAt+2 {
		return nil, input.ErrCutShort
	}
	tag := order.Uint16(body)
	frame := int(order.Uint16(body[frameAt:]))
	bits := int(order.Uint16(body[bitsAt:]))
	if tag == tagExtensible && len(body) >= subformatAt+4 {
		tag = uint16(order.Uint32(body[subformatAt:]))
	}
	if tag != tagPCM && tag != tagFloat {
		return nil, fmt.Errorf("the sound is compressed (format %#x); save it as PCM or floating-point WAV", tag)
	}
	f := &format{channels: int(order.Uint16(body[channelsAt:])), rate: int(order.Uint32(body[rateAt:]))}
	if f.channels == 0 || f.rate == 0 || frame%f.channels != 0 {
		return nil, input.ErrCutShort
	}
	// Fewer bits than their container holds sit at its top, so it sets the scale.
	f.sample = array.Type{Kind: array.Signed, Size: frame / f.channels, BigEndian: order == binary.BigEndian}
	if tag == tagFloat {
		f.sample.Kind = array.Float
	} else if f.sample.Size == 1 {
		f.sample.Kind = array.Unsigned
	}
	if !f.sample.Valid() || bits > 8*f.sample.Size || tag == tagFloat && bits != 8*f.sample.Size {
		return nil, input.ErrCutShort
	}
	return f, nil
}

// read takes the claimed number of bytes from r.
func (f *format) read(r *io.SectionReader, claimed int64) (*data.Sound, error) {
	frame := f.channels * f.sample.Size
	frames := int(claimed) / frame
	if _, err := input.Count(input.MaxValues, "samples", frames, f.channels); err != nil {
		return nil, err
	}
	if held := int(r.Size()) / frame; held < frames {
		return nil, fmt.Errorf("the file is cut short: it holds %s of the %s samples that its header claims; copy or export it again",
			text.Count(held), text.Count(frames))
	}
	if frames == 0 {
		return nil, errors.New("the recording has no samples")
	}
	if err := input.CheckMemory(input.NumberBytes*frames*f.channels, frames*f.channels, "samples"); err != nil {
		return nil, err
	}
	s := &data.Sound{Rate: f.rate, Bits: 8 * f.sample.Size, Channels: make([][]float64, f.channels)}
	for c := range s.Channels {
		s.Channels[c] = make([]float64, frames)
	}
	zero := 0.0
	scale := math.Ldexp(1, 1-s.Bits)
	switch f.sample.Kind {
	case array.Float:
		scale = 1
	case array.Unsigned:
		zero = 128
	}
	step := 1 + decodedSamples/f.channels
	raw := make([]byte, step*frame)
	values := make([]float64, step*f.channels)
	for done := 0; done < frames; done += step {
		count := min(step, frames-done)
		if _, err := io.ReadFull(r, raw[:count*frame]); err != nil {
			return nil, input.ErrCutShort
		}
		f.sample.Decode(values[:count*f.channels], raw)
		for k, v := range values[:count*f.channels] {
			i, c := done+k/f.channels, k%f.channels
			if math.IsNaN(v) || math.IsInf(v, 0) {
				return nil, input.At(fmt.Sprintf("channel %d, sample %d", c+1, i+1), input.NotFinite(v, "repair the recording"))
			}
			s.Channels[c][i] = (v - zero) * scale
		}
	}
	return s, nil
}
