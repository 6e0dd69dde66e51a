package wave

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"gapscope/internal/data"
)

// headerSize is the length of all that precedes the samples.
const headerSize = 44

// Write writes integer PCM, rounded and clamped to full scale.
func Write(w io.Writer, s *data.Sound) error {
	buffer, err := header(s)
	if err != nil {
		return err
	}
	const flushedBytes = 1 << 16
	size := s.Bits / 8
	full := math.Ldexp(1, s.Bits-1)
	for i := range s.Channels[0] {
		for _, channel := range s.Channels {
			var sample int32
			if v := channel[i]; !math.IsNaN(v) {
				sample = int32(max(-full, min(full-1, math.Round(v*full))))
			}
			buffer = binary.LittleEndian.AppendUint32(buffer, uint32(sample))[:len(buffer)+size]
		}
		if len(buffer) >= flushedBytes {
			if _, err := w.Write(buffer); err != nil {
				return err
			}
			buffer = buffer[:0]
		}
	}
	if len(s.Channels)*len(s.Channels[0])*size%2 == 1 {
		buffer = append(buffer, 0)
	}
	_, err = w.Write(buffer)
	return err
}

// Clamped counts the samples that lie beyond full scale.
func Clamped(s *data.Sound) (count int) {
	for _, channel := range s.Channels {
		for _, v := range channel {
			if math.Abs(v) > 1 {
				count++
			}
		}
	}
	return count
}

func header(s *data.Sound) ([]byte, error) {
	if s.Bits != 16 && s.Bits != 24 && s.Bits != 32 {
		return nil, fmt.Errorf("a WAV file is written with 16, 24 or 32 bits, not %d", s.Bits)
	}
	frame := len(s.Channels) * s.Bits / 8
	if frame == 0 || frame > math.MaxUint16 || s.Rate <= 0 || s.Rate > math.MaxUint32/frame {
		return nil, fmt.Errorf("a WAV file cannot hold %d channels at %d Hz", len(s.Channels), s.Rate)
	}
	for _, channel := range s.Channels {
		if len(channel) != len(s.Channels[0]) {
			return nil, errors.New("the channels differ in length")
		}
	}
	size := frame * len(s.Channels[0])
	if size > math.MaxUint32-headerSize {
		return nil, errors.New("the sound is over the 4 GiB that a WAV file can hold")
	}
	le := binary.LittleEndian
	const formatBytes = 16
	h := le.AppendUint32([]byte("RIFF"), uint32(headerSize-chunkHeadBytes+size+size%2))
	h = le.AppendUint32(append(h, "WAVEfmt "...), formatBytes)
	h = le.AppendUint16(h, tagPCM)
	h = le.AppendUint16(h, uint16(len(s.Channels)))
	h = le.AppendUint32(h, uint32(s.Rate))
	h = le.AppendUint32(h, uint32(s.Rate*frame))
	h = le.AppendUint16(h, uint16(frame))
	h = le.AppendUint16(h, uint16(s.Bits))
	return le.AppendUint32(append(h, "data"...), uint32(size)), nil
}
