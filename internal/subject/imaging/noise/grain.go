package noise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gapscope/internal/data"
)

const (
	// fewestBlocks, about those of 40×40 pixels, are needed to tell noise from texture.
	fewestBlocks = 100
	// The grain is measured in the blocks up to the quantile calmest, and compared with those from there to middling.
	calmest, middling = 0.2, 0.5

	// A spectrum's shape is read from three rings: wavelengths of about 8, 4 and 2 pixels.
	coarseRing, middleRing, finestRing = 2, 4, blockSide
	// leastRatio, plus ratioScatter over the root of the number of blocks, is more than the logarithm
	// of the ratio by which two measures of white noise differ by chance.
	leastRatio, ratioScatter = 0.1, 8
	// White noise on a texture gives a spectrum that flattens towards the fine end, and filtered noise one that
	// steepens. So a fall counts if the one before it is under the share flatter of it, or if it exceeds steepFall.
	flatter, steepFall = 0.7, 1.5
	// A stretch of a spectrum is nearly level if it falls by under this share of the fall or excess beside it.
	level = 0.5

	// mostUnevenness and mostSkew each suffice to make the grain a texture, and add up in proportion.
	mostUnevenness, mostSkew = 0.45, 0.05
	// Quantisation makes noise uneven. So a spectrum that is level and then falls by cutOffFall,
	// which is rare in a texture, is allowed cutOffLenience times the unevenness.
	cutOffFall, cutOffLenience = 1.2, 2
	// skewScatter, over the root of the number of blocks, is the skew that Gaussian noise shows by chance.
	skewScatter = 0.88

	// detailPower says how much of a ring is taken for detail: it is divided by this power of its unevenness.
	detailPower = 0.7
	// shortfall makes up for what that discount and the geometric means lose of pure noise.
	shortfall = 1.3
	// leakPower continues the spectrum to ring 0. It exceeds 1 because a block spreads a narrow peak over the next rings.
	leakPower = 1.3
)

// Grain is what a picture shows where it is calmest: its noise, and any texture that covers all of it.
type Grain struct {
	// Spectrum is that of the noise, if the grain is noise.
	Spectrum Spectrum
	// Coloured is set if white noise on a texture would not have such a spectrum.
	Coloured bool
	// Correlated is set if the grain is noise, and not white. It is unset in case of doubt.
	Correlated bool
	// calm is the spectrum as measured, with the picture's share.
	calm Spectrum
	// white is the variance that [Deviation] finds.
	white float64
}

// GrainOf measures it in small blocks. Plane p belongs to channel p mod channels, and white is the picture's
// [Deviation]. It reports false if there are too few blocks without a missing pixel, as in a signal.
func GrainOf(img *data.Image, channels int, white float64) (Grain, bool) {
	blocks := blocksOf(img, channels)
	calm, busier, ok := spectra(blocks, channels)
	if !ok {
		return Grain{}, false
	}
	// unevenness is the logarithm of the factor by which the busier blocks exceed the calm ones.
	var unevenness Spectrum
	for ring := 1; ring < len(calm); ring++ {
		unevenness[ring] = max(0, math.Log(busier[ring]/calm[ring]))
	}
	// Lower rings are mostly the picture's, and in higher ones filtered noise has too little power to show.
	evenest := slices.Min(unevenness[coarseRing : middleRing+2])
	skew := excessSkew(rank(blocks, channels, (*block).energy).between(0, middling))
	g := Grain{Spectrum: withoutDetail(calm, unevenness), calm: calm, white: white * white}
	chance := leastRatio + ratioScatter/math.Sqrt(float64(len(blocks)))
	g.Coloured = g.falls(chance) || g.exceedsWhite(chance)
	if g.isCutOff() {
		evenest /= cutOffLenience
	}
	// Noise is the same everywhere, and Gaussian.
	isTexture := evenest/mostUnevenness+skew/mostSkew > 1
	g.Correlated = g.Coloured && !isTexture
	return g, true
}

// spectra returns those of the calmest blocks and of the next. The cosines of each parity are measured
// in blocks that the other parities have ranked. In Gaussian noise parities are independent, so the
// ranking does not favour blocks whose noise happens to be weak, and the two spectra agree.
// It reports false if the blocks are too few, or lack a cosine altogether, as only those of a drawing do.
func spectra(blocks []*block, channels int) (calm, busier Spectrum, ok bool) {
	if len(blocks) < fewestBlocks {
		return calm, busier, false
	}
	var rankings [parities]ranking
	for parity := range rankings {
		rankings[parity] = rank(blocks, channels, func(b *block) float64 { return b.energy() - b.energies[parity] })
	}
	between := func(from, to float64) Spectrum {
		var powers [blockArea]float64
		for parity, r := range rankings {
			tier := r.between(from, to)
			for k := range powers {
				if parityOf(k) == parity {
					powers[k] = meanPower(tier, k)
				}
			}
		}
		return byRing(powers)
	}
	calm, busier = between(0, calmest), between(calmest, middling)
	return calm, busier, !slices.ContainsFunc(calm[1:], func(power float64) bool { return !(power > 0) })
}

func meanPower(blocks []*block, cosine int) (power float64) {
	for _, b := range blocks {
		power += b.cosines[cosine] * b.cosines[cosine]
	}
	return power / float64(len(blocks))
}

// byRing takes geometric means, to which stripes and edges in one direction add little.
func byRing(powers [blockArea]float64) (s Spectrum) {
	var counts Spectrum
	for k, power := range powers {
		s[ringOf[k]] += math.Log(power)
		counts[ringOf[k]]++
	}
	for ring, sum := range s {
		s[ring] = math.Exp(sum / counts[ring])
	}
	return s
}

// drops returns the logarithms of the spectrum's falls to the middle ring, and from there to the finest.
func (g Grain) drops() (before, fall float64) {
	return math.Log(g.calm[coarseRing] / g.calm[middleRing]), math.Log(g.calm[middleRing] / g.calm[finestRing])
}

// isCutOff reports whether the spectrum is nearly level and then drops, as that of noise in a JPEG does.
func (g Grain) isCutOff() bool {
	before, fall := g.drops()
	return fall > cutOffFall && before < level*fall
}

// falls reports whether the spectrum falls in a way that white noise does not explain.
func (g Grain) falls(chance float64) bool {
	before, fall := g.drops()
	return fall > chance && (before < flatter*fall || fall > steepFall)
}

// exceedsWhite reports whether the spectrum is nearly level, and yet above the white estimate. A JPEG of high
// quality leaves that: it wipes out the finest noise in some of its blocks, and [Deviation] picks those.
func (g Grain) exceedsWhite(chance float64) bool {
	fine := stat.GeometricMean(g.calm[finestRing-2:], nil)
	rise, excess := math.Log(g.calm[middleRing]/fine), math.Log(fine/g.white)
	return excess > chance && rise < level*excess
}

// excessSkew is how far the mean skewness of the blocks' pixels lies from 0, beyond chance.
// Shading, which the first ring holds, is removed first. Clipping skews noise too, so such blocks do not count.
func excessSkew(blocks []*block) float64 {
	var sum, count float64
	for _, b := range blocks {
		pixels := b.cosines
		for k, ring := range ringOf {
			if ring < coarseRing {
				pixels[k] = 0
			}
		}
		transform(pixels[:], blockSide, blockPlan.Inverse, blockPlan.Inverse)
		var squares, cubes float64
		for _, v := range pixels {
			squares += v * v
			cubes += v * v * v
		}
		if !b.clipped && squares > 0 {
			sum += blockSide * cubes / math.Pow(squares, 1.5)
			count++
		}
	}
	if count == 0 {
		return 0
	}
	return max(0, math.Abs(sum/count)-skewScatter/math.Sqrt(count))
}

// withoutDetail removes the picture's share from the spectrum of its calmest blocks. That share is greatest
// in the lowest rings. There a picture's power rises ever faster towards ring 0 and that of noise levels off,
// so no ring may exceed the next by a greater factor than that one does its own next.
func withoutDetail(calm, unevenness Spectrum) (s Spectrum) {
	for ring := range s {
		s[ring] = shortfall * calm[ring] * math.Exp(-detailPower*unevenness[ring])
	}
	rise := func(ring int) float64 { return max(1, s[ring]/s[ring+1]) }
	for ring := coarseRing; ring > 0; ring-- {
		s[ring] = min(s[ring], s[ring+1]*rise(ring+1))
	}
	s[0] = s[1] * math.Pow(rise(1), leakPower)
	return s
}
