package audio

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/parts"
)

// finestStepIn16Bits is the finest quantiser whose cells leave 16 bits room for a restored sound.
const finestStepIn16Bits = 0x1p-7

// Solve solves every frame, and adds what each changes under Hann weights. Those
// sum to one, so each sample is a mean of values in its cell.
func (s *Sound) Solve(ctx context.Context, settings spec.Settings, watch job.Watch) (*job.Answer, error) {
	began := time.Now()
	ctx, settings, err := s.Instance.Prepare(ctx, settings, job.Vectors{})
	if err != nil {
		return nil, err
	}
	out, err := s.copyOfInput()
	if err != nil {
		return nil, job.Usage(err)
	}
	solve := func(frame int) solvedFrame { return s.solveFrame(ctx, settings, frame) }
	sum := parts.NewSum()
	var done int
	for frame, f := range parts.Each(ctx, parts.Pool{Progress: watch.Parts}, "frame", s.frames(), solve) {
		if f.Err != nil {
			return nil, f.Err
		}
		sum.Add(f.Result)
		s.overlapAdd(out, frame, f.samples)
		done++
	}
	if done < s.frames() {
		sum.CutShort(fmt.Sprintf("%s at frame %s of %s; the rest of the sound is left as it was",
			text.Interruption(ctx.Err()), text.Count(done), text.Count(s.frames())))
	}
	s.keepInCells(out)
	answer := &job.Answer{Result: sum.Result, Settings: settings, Figures: s.gain(out), Whole: s.Restored(out)}
	answer.Elapsed = time.Since(began)
	return answer, nil
}

// copyOfInput returns the quantised sound at the depth of the result.
func (s *Sound) copyOfInput() (*data.Sound, error) {
	channels := s.Quantised.Channels
	if err := memory.Check("the restored sound", 8*float64(len(channels)*len(channels[0]))); err != nil {
		return nil, err
	}
	out := &data.Sound{Rate: s.Quantised.Rate, Bits: 16}
	if s.Step < finestStepIn16Bits {
		out.Bits = 32
	}
	for _, channel := range channels {
		out.Channels = append(out.Channels, slices.Clone(channel))
	}
	return out, nil
}

// solvedFrame has the restored samples or, without a feasible point, the input's.
type solvedFrame struct {
	parts.Solved
	samples []float64
}

func (s *Sound) solveFrame(ctx context.Context, settings spec.Settings, frame int) solvedFrame {
	f := solvedFrame{parts.Solve(ctx, s.Instance, settings, frame, nil, nil), s.rhs(frame)}
	if f.Err == nil && !math.IsInf(f.Primal, 1) {
		s.Fitted(f.samples, f.X)
	}
	return f
}

// overlapAdd adds to out what a frame's samples change of the input, under a Hann window.
func (s *Sound) overlapAdd(out *data.Sound, frame int, samples []float64) {
	channel, first := s.locate(frame)
	input, sum := s.Quantised.Channels[channel], out.Channels[channel]
	for i, v := range samples {
		if at := first + i; at >= 0 && at < len(sum) {
			sine := math.Sin(math.Pi * (float64(i) + 0.5) / FrameLength)
			sum[at] += (v - input[at]) * sine * sine * 2 / overlap
		}
	}
}

// keepInCells rounds each sample to the output's depth, strictly inside its cell,
// so that quantising the result gives the input again.
func (s *Sound) keepInCells(out *data.Sound) {
	unit := math.Ldexp(1, 1-out.Bits)
	for c, samples := range out.Channels {
		for i, v := range samples {
			q := s.Quantised.Channels[c][i]
			samples[i] = min(max(math.Round(v/unit)*unit, q-s.Step/2+unit), q+s.Step/2-unit)
		}
	}
}

// gain compares the input and the restored sound with the clean one, if that is known.
func (s *Sound) gain(out *data.Sound) []job.Figure {
	if s.Clean == nil {
		return nil
	}
	snr := func(sound *data.Sound) float64 {
		var signal, noise float64
		for c, clean := range s.Clean.Channels {
			for i, v := range clean {
				miss := sound.Channels[c][i] - v
				signal += v * v
				noise += miss * miss
			}
		}
		return 10 * math.Log10(signal/noise)
	}
	before, after := snr(s.Quantised), snr(out)
	return []job.Figure{
		{Key: "snr_before", Label: "SNR before", Unit: "dB", Value: before},
		{Key: "snr_after", Label: "SNR after", Unit: "dB", Value: after},
		{Key: "snr_gain", Label: "gain", Unit: "dB", Value: after - before},
	}
}
