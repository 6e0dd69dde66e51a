package audio

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
)

func extensions() []string { return append([]string{".wav"}, job.ArrayExtensions()...) }

// Formats implements [job.Exporter]. The x of one run is the cosine coefficients of a frame, and only an array.
func (*Sound) Formats() job.Formats {
	return job.Formats{Solution: extensions(), Dual: job.ArrayExtensions()}
}

// export refuses a sound that ctx has cut short.
func (s *Sound) export(ctx context.Context, settings spec.Settings) (*job.Output, error) {
	answer, err := s.Instance.Solve(ctx, settings, job.Watch{})
	if err := errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	return answer.Whole.Output(), nil
}

// Restored returns a restoration of the sound as the whole of an answer.
func (s *Sound) Restored(result *data.Sound) job.Whole { return restored{result, s} }

// restored is the [job.Whole] of a sound.
type restored struct {
	*data.Sound
	from *Sound
}

// Output has one column to a channel.
func (r restored) Output() *job.Output {
	header := []string{"seconds"}
	for c := range r.Channels {
		header = append(header, "channel"+strconv.Itoa(c))
	}
	out := &job.Output{Extensions: extensions(), Array: r.array, Sheet: job.Sheet{Header: header, Rows: r.rows}, Sound: r.Sound}
	input := r.from.Instance.Input
	if given := r.from.Quantised.Bits; input.WAV != "" && r.Bits < given {
		out.SoundLoss = fmt.Sprintf("has %d bits a sample, where the input has %d: a sound quantised to %d bits is restored to %[1]d",
			r.Bits, given, input.Bits)
	}
	return out
}

func (r restored) array() (shape []int, values []float64) {
	shape = []int{len(r.Channels[0])}
	if len(r.Channels) > 1 {
		shape = append(shape, len(r.Channels))
	}
	return shape, job.Interleave(slices.Concat(r.Channels...), len(r.Channels))
}

// rows yields the time of each sample, and its value in each channel.
func (r restored) rows(yield func([]float64) bool) {
	row := make([]float64, 1+len(r.Channels))
	for i := range r.Channels[0] {
		row[0] = float64(i) / float64(r.Rate)
		for c, channel := range r.Channels {
			row[1+c] = channel[i]
		}
		if !yield(row) {
			return
		}
	}
}
