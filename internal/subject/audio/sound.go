// Package audio is the subject of a quantised recording: it restores the sound frame by frame.
package audio

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
)

const (
	// FrameLength is the number of samples in a frame. Frames start hop apart, so
	// every sample lies in overlap of them.
	FrameLength = 1024
	hop         = 256
	overlap     = FrameLength / hop
)

// Sound is a quantised recording, cut into overlapping frames.
type Sound struct {
	job.System
	Quantised *data.Sound
	// Clean is the recording before quantisation, if known.
	Clean *data.Sound
	// Step is the distance between the quantiser's levels.
	Step float64
}

func (s *Sound) framesPerChannel() int {
	return (len(s.Quantised.Channels[0])+hop-1)/hop + overlap - 1
}

// frames counts the frames of all channels.
func (s *Sound) frames() int { return len(s.Quantised.Channels) * s.framesPerChannel() }

// Shape implements [job.Describer].
func (s *Sound) Shape() string { return fmt.Sprintf("%d frames", s.frames()) }

// Listed implements [job.Describer].
func (*Sound) Listed() bool { return false }

// Parts are the frames.
func (s *Sound) Parts() job.Parts {
	return job.Parts{
		Count:      s.frames(),
		Noun:       "frame",
		RHS:        s.rhs,
		Name:       func(frame int) string { return "frame " + text.Count(frame+1) },
		Export:     s.export,
		Extensions: []string{".wav"},
	}
}

// locate returns a frame's channel and its first sample, which may lie before the start.
func (s *Sound) locate(frame int) (channel, first int) {
	return frame / s.framesPerChannel(), (frame%s.framesPerChannel() - overlap + 1) * hop
}

// Frame returns a frame's samples, mirrored at the ends of the recording.
func (s *Sound) Frame(frame int) (quantised, clean []float64) {
	channel, first := s.locate(frame)
	cut := func(samples []float64) []float64 {
		out := make([]float64, FrameLength)
		period := 2 * len(samples)
		for i := range out {
			at := ((first+i)%period + period) % period
			out[i] = samples[min(at, period-1-at)]
		}
		return out
	}
	if s.Clean != nil {
		clean = cut(s.Clean.Channels[channel])
	}
	return cut(s.Quantised.Channels[channel]), clean
}

func (s *Sound) rhs(frame int) []float64 {
	quantised, _ := s.Frame(frame)
	return quantised
}
