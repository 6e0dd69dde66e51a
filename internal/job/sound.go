package job

import (
	"fmt"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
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
	System
	Quantised *data.Sound
	// Clean is the recording before quantisation, if known.
	Clean *data.Sound
	// Step is the distance between the quantiser's levels.
	Step float64
}

func (s *Sound) framesPerChannel() int {
	return (len(s.Quantised.Channels[0])+hop-1)/hop + overlap - 1
}

// Frames counts the frames of all channels.
func (s *Sound) Frames() int { return len(s.Quantised.Channels) * s.framesPerChannel() }

// Shape implements [Subject].
func (s *Sound) Shape() string { return fmt.Sprintf("%d frames", s.Frames()) }

// Listed implements [Subject].
func (*Sound) Listed() bool { return false }

func (s *Sound) locate(frame int) (channel, first int) {
	return frame / s.framesPerChannel(), (frame%s.framesPerChannel() - overlap + 1) * hop
}

// Frame returns a frame's samples, mirrored at the ends of the recording.
func (s *Sound) Frame(frame int) (quantised, clean []float64) {
	channel, first := s.locate(frame)
	cut := func(samples []float64) []float64 {
		out, period := make([]float64, FrameLength), 2*len(samples)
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

func (*Sound) partName(_ *Instance, frame int) string { return "frame " + text.Count(frame+1) }

// confine rounds each sample to the output's depth, strictly inside its cell,
// so that quantising the result gives the input again.
func (s *Sound) confine(out *data.Sound) {
	unit := math.Ldexp(1, 1-out.Bits)
	for c, samples := range out.Channels {
		for i, v := range samples {
			q := s.Quantised.Channels[c][i]
			samples[i] = min(max(math.Round(v/unit)*unit, q-s.Step/2+unit), q+s.Step/2-unit)
		}
	}
}

// gain compares the input and the restored sound with the clean one, if that is known.
func (s *Sound) gain(out *data.Sound) []Figure {
	if s.Clean == nil {
		return nil
	}
	snr := func(sound *data.Sound) float64 {
		var signal, noise float64
		for c, clean := range s.Clean.Channels {
			for i, v := range clean {
				miss := sound.Channels[c][i] - v
				signal, noise = signal+v*v, noise+miss*miss
			}
		}
		return 10 * math.Log10(signal/noise)
	}
	before, after := snr(s.Quantised), snr(out)
	return []Figure{
		{Key: "snr_before", Label: "SNR before", Unit: "dB", Value: before},
		{Key: "snr_after", Label: "SNR after", Unit: "dB", Value: after},
		{Key: "snr_gain", Label: "gain", Unit: "dB", Value: after - before},
	}
}
