package form

import (
	"slices"

	"gapscope/model"
)

// simplified replaces the base by the simplest function of package model that equals it, if there is one.
func (b block) simplified() block {
	if loss, isPinball := b.base.(model.Pinball); isPinball {
		b.base = model.Pinball{Target: plus(b.shift, loss.Target), Slopes: loss.Slopes}
		b.shift = nil
		return b
	}
	summands := model.Summands(b.base)
	if summands == nil {
		return b
	}
	centres, summands := withoutCentres(summands, b.size)
	domain, _ := model.Domains(b.base)
	base := simplest(summands, domain)
	if base == nil {
		return b
	}
	b.base = base
	switch base.(type) {
	case model.Zero:
		b.shift = nil
	case model.Box:
		// The centre of a flat summand means nothing.
	default:
		b.shift = plus(b.shift, centres)
	}
	return b
}

// withoutCentres returns the centres of n summands, or nil if all are zero, and the summands about zero.
func withoutCentres(summands []model.Summand, n int) (centres []float64, _ []model.Summand) {
	if !slices.ContainsFunc(summands, func(s model.Summand) bool { return s.Centre != 0 }) {
		return nil, summands
	}
	centres = make([]float64, n)
	for i := range centres {
		centres[i] = summandAt(summands, i).Centre
	}
	summands = slices.Clone(summands)
	for i := range summands {
		summands[i].Centre = 0
	}
	return centres, summands
}

// summandAt takes a list that may have a single summand for all entries.
func summandAt(summands []model.Summand, i int) model.Summand {
	return summands[min(i, len(summands)-1)]
}

// simplest returns the function of package model with these summands about zero and this domain, or nil if there is none.
func simplest(summands []model.Summand, domain model.Set) model.Function {
	alike := isUniform(summands)
	s := summands[0]
	isZero := alike && s == model.Summand{}
	if domain != nil {
		if box, isBox := domain.(model.Box); isBox && isZero {
			return uniform(box)
		}
		return nil
	}
	switch {
	case !alike:
		return weightedL1(summands)
	case isZero:
		return model.Zero{}
	case s == model.Summand{Kink: s.Kink}:
		return model.L1{Weight: s.Kink}
	case s == model.Summand{Curvature: s.Curvature}:
		return model.SquaredL2{Weight: s.Curvature}
	case s == model.Summand{Kink: s.Kink, Curvature: s.Curvature}:
		return model.ElasticNet{L1: s.Kink, L2: s.Curvature}
	case s == model.Summand{Curvature: s.Curvature, Width: s.Width} && s.Curvature > 0:
		return model.Huber{Weight: s.Curvature, Width: s.Width}
	}
	return nil
}

// weightedL1 returns nil unless each summand is a kink alone.
func weightedL1(summands []model.Summand) model.Function {
	weights := make([]float64, len(summands))
	for j, s := range summands {
		if s != (model.Summand{Kink: s.Kink}) {
			return nil
		}
		weights[j] = s.Kink
	}
	return model.WeightedL1{Weights: weights}
}

// joinNeighbours makes one block of each run of simplified blocks that one base describes.
func joinNeighbours(blocks []block) (joined []block) {
	for len(blocks) > 0 {
		family, length := familyOf(blocks[0].base), 1
		for ; family != nil && length < len(blocks); length++ {
			wider := commonFamily(family, familyOf(blocks[length].base))
			if wider == nil {
				break
			}
			family = wider
		}
		joined = append(joined, join(blocks[:length]))
		blocks = blocks[length:]
	}
	return joined
}

// family is a function that stands for those which can be joined. It can be compared, and nil joins nothing.
type family model.Function

// allBoxes stands for the boxes, which cannot themselves be compared.
var allBoxes family = new(model.Box)

func familyOf(base model.Function) family {
	switch base.(type) {
	case model.L1, model.WeightedL1:
		return model.L1{}
	case model.Box:
		return allBoxes
	case model.Zero, model.SquaredL2, model.ElasticNet, model.Huber:
		return base
	}
	return nil
}

// commonFamily returns nil if there is none. Zero is an ℓ1 norm of weight zero, and a box without bounds.
func commonFamily(a, b family) family {
	includesZero := func(f family) bool { return f == model.L1{} || f == allBoxes }
	switch {
	case a == b, includesZero(a) && b == model.Zero{}:
		return a
	case includesZero(b) && a == model.Zero{}:
		return b
	}
	return nil
}

// join takes blocks of one family.
func join(blocks []block) block {
	if len(blocks) == 1 {
		return blocks[0]
	}
	whole := block{box: joinBoxes(blocks)}
	var bases model.Sum
	for _, b := range blocks {
		bases = append(bases, model.Block{F: b.base, Size: b.size})
		whole.size += b.size
	}
	whole.base = bases
	if slices.ContainsFunc(blocks, func(b block) bool { return b.shift != nil }) {
		whole.shift = make([]float64, whole.size)
		begin := 0
		for _, b := range blocks {
			copy(whole.shift[begin:], b.shift)
			begin += b.size
		}
	}
	return whole.simplified()
}

// splitByWeight cuts a weighted ℓ1 norm into its runs of equal weights, if those are few.
func (b block) splitByWeight() (parts []block) {
	norm, isWeighted := b.base.(model.WeightedL1)
	if !isWeighted {
		return []block{b}
	}
	for begin, end := 0, 0; begin < b.size; begin = end {
		if len(parts) == FewTerms {
			return []block{b}
		}
		for end < b.size && norm.Weights[end] == norm.Weights[begin] {
			end++
		}
		parts = append(parts, b.part(Rows{begin, end}, model.L1{Weight: norm.Weights[begin]}))
	}
	return parts
}
