package job

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// batch is how many frames are solved side by side before they are added up
// in order, which keeps the sum independent of the threads.
const batch = 64

// restore solves every frame, and adds what each changes under Hann weights. Those
// sum to one, so each sample is a mean of values in its cell.
func (in *Instance) restore(ctx context.Context, sound *Sound, s spec.Settings, progress func(done, total int)) (*Answer, error) {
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
		kernel.SideBySide(len(frames), 0, func(k int) {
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
	answer.Figures = sound.gain(out)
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
	if _, f.samples = in.System(s); !math.IsInf(f.Primal, 1) {
		in.A.Apply(f.samples, f.X)
	}
	return f
}
