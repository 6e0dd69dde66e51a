package job

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/core/data"
	"gapscope/internal/core/spec"
	"gapscope/solvers"
)

const (
	// FrameLength is the number of samples in a frame. Frames start hop apart, so
	// every sample lies in overlap of them.
	FrameLength = 1024
	hop         = 256
	overlap     = FrameLength / hop
	// batch is how many frames are solved side by side before they are added up
	// in order, which keeps the sum independent of the threads.
	batch = 64
)

// Sound is a quantised recording, cut into overlapping frames.
type Sound struct {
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

// restore solves every frame, and adds what each changes under Hann weights. Those
// sum to one, so each sample is a mean of values in its cell.
func (in *Instance) restore(ctx context.Context, s spec.Settings, progress func(done, total int), clock func() time.Duration) (*Answer, error) {
	sound := in.Sound
	if err := memory.Check("the restored sound", 8*float64(len(sound.Quantised.Channels)*len(sound.Quantised.Channels[0]))); err != nil {
		return nil, UsageError{err}
	}
	out := &data.Sound{Rate: sound.Quantised.Rate, Bits: 16}
	if sound.Step < 0x1p-7 {
		out.Bits = 32
	}
	for _, channel := range sound.Quantised.Channels {
		out.Channels = append(out.Channels, slices.Clone(channel))
	}
	answer := &Answer{Settings: s, Sound: out}
	answer.Status = solvers.Optimal
	for from, total := 0, sound.Frames(); from < total; from += batch {
		frames := make([]solvedFrame, min(batch, total-from))
		sideBySide(len(frames), 0, func(k int) {
			frame := s
			frame.Frame = from + k
			frames[k] = in.solveFrame(ctx, frame)
		})
		for k, f := range frames {
			if f.err != nil {
				return nil, f.err
			}
			answer.Primal, answer.Dual = answer.Primal+f.Primal, answer.Dual+f.Dual
			answer.Iteration, answer.Binding = answer.Iteration+f.Iteration, answer.Binding || f.Binding
			if f.Status != solvers.Optimal && answer.Status == solvers.Optimal {
				answer.Status, answer.Message = f.Status, f.Message
			}
			channel, first := sound.locate(from + k)
			for i, v := range f.samples {
				if at, sine := first+i, math.Sin(math.Pi*(float64(i)+0.5)/FrameLength); at >= 0 && at < len(out.Channels[channel]) {
					out.Channels[channel][at] += (v - sound.Quantised.Channels[channel][at]) * sine * sine * 2 / overlap
				}
			}
		}
		if progress != nil {
			progress(from+len(frames), total)
		}
		if done := from + len(frames); ctx.Err() != nil && done < total {
			// The lower bound stands, since the other frames add no less than zero.
			answer.Status, answer.Primal = solvers.Limit, math.Inf(1)
			answer.Message = fmt.Sprintf("%s at frame %s of %s; the rest of the sound is left as it was", text.Interruption(ctx.Err()), text.Count(done), text.Count(total))
			break
		}
	}
	sound.confine(out)
	answer.Elapsed, answer.Figures = clock(), sound.figures(out)
	return answer, nil
}

type solvedFrame struct {
	solvers.Result
	samples []float64
	err     error
}

func (in *Instance) solveFrame(ctx context.Context, s spec.Settings) solvedFrame {
	run, err := in.start(ctx, s, nil, 1)
	if err != nil {
		return solvedFrame{err: err}
	}
	for run.Sample().Status == solvers.Running {
		run.advance(ctx, math.MaxInt)
	}
	f := solvedFrame{Result: run.Result()}
	if f.samples, _ = in.Sound.Frame(s.Frame); !math.IsInf(f.Primal, 1) {
		in.A.Apply(f.samples, f.X)
	}
	return f
}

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

func (s *Sound) figures(out *data.Sound) []Figure {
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
