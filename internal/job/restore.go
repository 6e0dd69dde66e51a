package job

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// restore solves every frame, and adds what each changes under Hann weights. Those
// sum to one, so each sample is a mean of values in its cell.
func (in *Instance) restore(ctx context.Context, sound *Sound, s spec.Settings, progress func(words string)) (*Answer, error) {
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
	var done int
	for frame, f := range eachPart(ctx, crew{progress: progress}, "frame", sound.Frames(), func(frame int) solvedFrame { return in.solveFrame(ctx, sound, s, frame) }) {
		if f.err != nil {
			return nil, f.err
		}
		answer.add(f.Result)
		channel, first := sound.locate(frame)
		for i, v := range f.samples {
			if at, sine := first+i, math.Sin(math.Pi*(float64(i)+0.5)/FrameLength); at >= 0 && at < len(out.Channels[channel]) {
				out.Channels[channel][at] += (v - sound.Quantised.Channels[channel][at]) * sine * sine * 2 / overlap
			}
		}
		done++
	}
	if total := sound.Frames(); done < total {
		answer.cutShort(fmt.Sprintf("%s at frame %s of %s; the rest of the sound is left as it was", text.Interruption(ctx.Err()), text.Count(done), text.Count(total)))
	}
	sound.confine(out)
	answer.Figures = sound.gain(out)
	return answer, nil
}

type solvedFrame struct {
	solvedPart
	samples []float64
}

func (in *Instance) solveFrame(ctx context.Context, sound *Sound, s spec.Settings, frame int) solvedFrame {
	f := solvedFrame{in.solvePart(ctx, s, frame, nil, nil), sound.rhs(frame)}
	if f.err == nil && !math.IsInf(f.Primal, 1) {
		in.A.Apply(f.samples, f.X)
	}
	return f
}
