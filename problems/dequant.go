package problems

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/audio"
	"gapscope/model"
)

const (
	// maxBits is the finest quantisation that --bits may name.
	maxBits = 16
	// dequantTol is loose because solving a frame exactly sounds no better.
	dequantTol = 0.1
)

func dequant() *job.Kind {
	return withinTube(&job.Kind{
		Name:    "dequant",
		Title:   "coarsely quantised sound restored",
		Formula: "‖x‖₁ subject to ‖Cx−q‖∞ ≤ Δ/2, per frame",
		SetBy:   "--bits",
		Terms: job.Terms{
			G: job.Part{
				Symbols: "‖Ax−b‖∞ ≤ δ",
				Words:   "round to the recording",
				Meaning: "δ is half the quantiser's step, so each sample of Ax rounds to the recorded one; " + maxNorm,
			},
			A: job.Part{Symbols: "A", Words: "spectrum to sound", Meaning: "the inverse cosine transform"},
			X: job.Part{Symbols: "x", Words: "the spectrum of one frame, a short piece of the sound"},
			B: job.Part{Symbols: "b", Words: "the frame's quantised samples"},
			Y: job.Part{Symbols: "y", Words: "a price for each sample"},
		},
		DefaultSolver: job.Plain,
		Unfit: map[string]string{
			"lp": fmt.Sprintf("a frame has %d constraints, far more than lp can take; houdini solves it exactly", audio.FrameLength),
		},
		Flags: []string{"wav", "bits", "quantize"},
		Load: func(in spec.Input, source data.Source) (*job.Instance, error) {
			sound, err := source.Sound(in.WAV)
			if err != nil {
				return nil, err
			}
			return quantised(in, sound)
		},
		Builtins: []job.Builtin{{
			Name:   "vowel",
			Lesson: "A vowel at 4 bits: the sparsest spectrum inside the staircase smooths it.",
			Build: func(in spec.Input) (*job.Instance, error) {
				in.Bits = cmp.Or(in.Bits, 4)
				in.Quantize = cmp.Or(in.Quantize, "mid-riser")
				return quantised(in, vowel())
			},
		}},
	})
}

// vowel is half a second of a rising pitch under two formants.
func vowel() *data.Sound {
	const rate, length = 48000, 24000
	samples := make([]float64, length)
	for i := range samples {
		t := float64(i) / rate
		for k := 1.0; k <= 12; k++ {
			frequency := k * (140 + 60*t)
			first, second := (frequency-700)/150, (frequency-1200)/150
			gain := 0.3/k + 0.2*math.Exp(-first*first) + 0.1*math.Exp(-second*second)
			samples[i] += 0.6 * gain * math.Sin(2*math.Pi*k*(140*t+30*t*t)+k*k)
		}
		samples[i] *= 0.6 + 0.4*math.Sin(math.Pi*float64(i)/length)
	}
	return &data.Sound{Rate: rate, Bits: 32, Channels: [][]float64{samples}}
}

// quantised is the instance of a sound that is quantised to in.Bits already, or that --quantize asks to quantise.
func quantised(in spec.Input, sound *data.Sound) (*job.Instance, error) {
	if in.Bits < 1 || in.Bits > maxBits {
		return nil, fmt.Errorf("dequant needs --bits, from 1 to %d: the depth to which the sound is quantised", maxBits)
	}
	// Both quantisers are tried.
	if err := memory.Check("quantising this sound", 16*float64(len(sound.Channels)*len(sound.Channels[0]))); err != nil {
		return nil, err
	}
	s := &audio.Sound{Step: math.Ldexp(1, 1-in.Bits)}
	instance := &job.Instance{
		Subject:  s,
		A:        model.NewCosine(audio.FrameLength),
		Notes:    sound.Notes,
		Defaults: spec.Settings{Param: spec.Of(s.Step / 2), Tau: s.Step / 2, Tol: spec.Of(dequantTol)},
	}
	allowed := sound.AllowedMiss(s.Step)
	tread, treadMiss := sound.Quantise(s.Step, 0)
	riser, riserMiss := sound.Quantise(s.Step, 0.5)
	switch {
	case in.Quantize == "mid-tread":
		s.Quantised, s.Clean = tread, sound
	case in.Quantize == "mid-riser":
		s.Quantised, s.Clean = riser, sound
	case in.Quantize != "":
		return nil, text.Unknown("quantiser", in.Quantize, []string{"mid-tread", "mid-riser"})
	case treadMiss <= allowed:
		s.Quantised = tread
		instance.Notes = append(instance.Notes, "zero is a level of the quantiser (mid-tread)")
	case riserMiss <= allowed:
		s.Quantised = riser
		instance.Notes = append(instance.Notes, "zero is a threshold of the quantiser (mid-riser)")
	default:
		return nil, errors.New(in.WAV + " is not quantised to that many bits; " +
			"check --bits, or add --quantize mid-tread or mid-riser to quantise it first")
	}
	instance.B, _ = s.Frame(0)
	return instance, nil
}
