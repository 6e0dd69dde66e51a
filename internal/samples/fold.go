package samples

import (
	"cmp"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// fold measures the fits to some rows on the others.
type fold struct {
	// squares is the mean squared error of a regression, which may also be its loss.
	loss, squares curve
	// baseline is a regression's loss with the best constant, and variance the squared error of the mean.
	baseline, variance float64
}

// addSquares notes the mean square of a fit's residuals, and their mean product with those before.
func (f *fold) addSquares(param, square, cross float64) {
	f.loss.add(param, square)
	f.loss.cross = append(f.loss.cross, cross)
	f.squares = f.loss
}

// scorer fills a fold, fit by fit.
type scorer struct {
	*fold
	design *Design
	test   Table
	// a scores the held-out rows, whose targets in the same units are target.
	a      model.Operator
	target []float64
	// x and scores are those of the latest fit, and before the scores of the one before.
	x, scores, before []float64
	// columns has those of a dense a that a sparse fit has used, and picked the latest fit's.
	columns, picked [][]float64
	// last is what a discriminant needs of that one.
	last struct {
		x               []float64
		variance, apart float64
	}
}

func newScorer(f *fold, d *Design, test Table) *scorer {
	s := &scorer{fold: f, design: d, test: test, x: make([]float64, test.rows.columns())}
	s.a, s.target = d.held(test)
	s.scores, s.before = make([]float64, len(s.target)), make([]float64, len(s.target))
	centred := lessMean(test.Target, d.table.targetMean())
	f.variance = test.mean(func(i int) float64 { return centred[i] * centred[i] })
	switch d.Estimator {
	case Squares:
		f.baseline = f.variance
	case Quantile:
		f.baseline = s.pinball(d.Offset(s.x))
	}
	return s
}

func (t Table) errorRate(scores []float64, offset float64) float64 {
	return t.mean(func(i int) float64 { return float64(classOf(scores[i]+offset) ^ classOf(t.Target[i])) })
}

func (s *scorer) pinball(offset float64) float64 {
	return s.test.mean(func(i int) float64 {
		r := s.target[i] - s.scores[i] - offset
		return max(s.design.Level*r, (s.design.Level-1)*r)
	})
}

// meanProduct returns the mean product of the residuals of two sets of scores.
func (s *scorer) meanProduct(first, second []float64, offset float64) float64 {
	return s.test.mean(func(i int) float64 { return (first[i] + offset - s.target[i]) * (second[i] + offset - s.target[i]) })
}

// score sets x and the scores.
func (s *scorer) score(f Fit) {
	f.scatter(s.x)
	a, isDense := s.a.(*model.Dense)
	if !isDense || 8*len(f.Index) > len(s.x) {
		s.a.Apply(s.scores, s.x)
		return
	}
	s.picked = s.picked[:0]
	if s.columns == nil {
		s.columns = make([][]float64, len(s.x))
	}
	for _, j := range f.Index {
		if s.columns[j] == nil {
			s.columns[j] = make([]float64, len(s.scores))
			for i, row := range a.Rows() {
				s.columns[j][i] = row[j]
			}
		}
		s.picked = append(s.picked, s.columns[j])
	}
	kernel.Combine(s.scores, s.picked, f.Value)
}

func (s *scorer) add(f Fit) {
	s.scores, s.before = s.before, s.scores
	s.score(f)
	switch s.design.Estimator {
	case Squares:
		s.addSquares(f.Param, s.meanProduct(s.scores, s.scores, 0), s.meanProduct(s.scores, s.before, 0))
	case Quantile:
		s.loss.add(f.Param, s.pinball(f.Offset))
		s.squares.add(f.Param, s.meanProduct(s.scores, s.scores, f.Offset))
	case Hinge:
		s.loss.add(f.Param, s.test.errorRate(s.scores, f.Offset))
	case Discriminant:
		s.addSegment(f.Param)
	}
}

// addSegment adds a step wherever a held-out row changes sides between the last fit and this
// one. Along the segment the score is linear, and times xᵀ(μ₁ − μ₀) the prior's offset is
// quadratic, so those places are the roots of a quadratic.
func (s *scorer) addSegment(param float64) {
	d, last := s.design, s.last
	var variance, cross float64
	if d.logOdds != 0 {
		spread := product(d.A, s.x)
		variance = kernel.Dot(spread, s.x)
		if last.x != nil {
			cross = kernel.Dot(spread, last.x)
		}
	}
	apart := kernel.Dot(d.B, s.x)
	s.last.x = slices.Clone(s.x)
	s.last.variance = variance
	s.last.apart = apart
	if last.x == nil {
		s.loss.add(param, s.test.errorRate(s.scores, priorOffset(d.logOdds, variance, apart)))
		return
	}
	type step struct{ at, by float64 }
	var changes []step
	var wrong float64
	for i, score := range s.scores {
		// The decision is p(1−t)² + 2q·t(1−t) + r·t², for t from 0 to 1.
		p, q, r := s.before[i], (s.before[i]+score)/2, score
		if d.logOdds != 0 {
			p, r = p*last.apart+d.logOdds*last.variance, r*apart+d.logOdds*variance
			q = (s.before[i]*apart+score*last.apart)/2 + d.logOdds*cross
		}
		var from, cost float64
		for _, to := range append(rootsWithin(p, q, r), 1) {
			t := (from + to) / 2
			now := s.test.weight(i) * float64(classOf(p*(1-t)*(1-t)+2*q*t*(1-t)+r*t*t)^classOf(s.target[i]))
			if from == 0 {
				wrong += now
			} else if now != cost {
				changes = append(changes, step{from, now - cost})
			}
			from, cost = to, now
		}
	}
	slices.SortFunc(changes, func(a, b step) int { return cmp.Compare(a.at, b.at) })
	top, total := s.loss.params[len(s.loss.params)-1], s.test.TotalWeight()
	for _, c := range changes {
		if at := top + c.at*(param-top); at > param && at < s.loss.params[len(s.loss.params)-1] {
			s.loss.add(at, max(0, wrong/total))
		}
		wrong += c.by
	}
	s.loss.add(param, max(0, wrong/total))
}

// rootsWithin returns the t strictly between 0 and 1, rising, at which
// p(1−t)² + 2q·t(1−t) + r·t² is zero.
func rootsWithin(p, q, r float64) (roots []float64) {
	// In u = t/(1−t), that is p + 2qu + ru².
	large := -q - math.Copysign(math.Sqrt(q*q-p*r), q)
	for _, u := range []float64{large / r, p / large} {
		if t := u / (1 + u); u > 0 && t < 1 {
			roots = append(roots, t)
		}
	}
	slices.Sort(roots)
	return roots
}
