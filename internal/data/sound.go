package data

import (
	"math"
	"slices"
)

// Up to MostCoarseBits, a sound counts as coarsely quantised.
const MostCoarseBits = 12

// Sound is a recording with full scale at ±1.
type Sound struct {
	Rate int
	// Bits is the depth of a stored sample.
	Bits int
	// Channels have equal lengths.
	Channels [][]float64
	Notes    []string
}

// AllowedMiss is how far a sample may lie from a level. A stored level may be off by the
// file's own rounding, or clipped at full scale.
func (s *Sound) AllowedMiss(step float64) float64 {
	return min(step/4, 1.5*math.Ldexp(1, 1-min(s.Bits, 16)))
}

// nearestLevel rounds v to one of the levels (k + offset)·step.
func nearestLevel(v, step, offset float64) float64 {
	return (math.Floor(v/step-offset+0.5) + offset) * step
}

// CoarseBits returns the fewest bits to which a sound is quantised, or 0 if it is not coarse.
func (s *Sound) CoarseBits() int {
	for bits := 1; bits <= MostCoarseBits; bits++ {
		step := math.Ldexp(1, 1-bits)
		allowed := s.AllowedMiss(step)
		// The levels of a mid-tread quantiser, and then those of a mid-riser.
		for _, offset := range []float64{0, 0.5} {
			misses := func(v float64) bool { return math.Abs(nearestLevel(v, step, offset)-v) > allowed }
			channelMisses := func(samples []float64) bool { return slices.ContainsFunc(samples, misses) }
			if !slices.ContainsFunc(s.Channels, channelMisses) {
				return bits
			}
		}
	}
	return 0
}

// Quantise moves each sample to the nearest level, and returns the largest move.
func (s *Sound) Quantise(step, offset float64) (out *Sound, miss float64) {
	out = &Sound{Rate: s.Rate, Bits: s.Bits}
	for _, samples := range s.Channels {
		levels := make([]float64, len(samples))
		for i, v := range samples {
			levels[i] = nearestLevel(v, step, offset)
			miss = max(miss, math.Abs(levels[i]-v))
		}
		out.Channels = append(out.Channels, levels)
	}
	return out, miss
}
