package homotopy

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// Pinball follows the path of
//
//	min Σ ρᵢ(b − Ax − c) + λΣ wⱼ|xⱼ|,  ρᵢ(r) = max over lᵢ ≤ v ≤ uᵢ of vr,
//
// by running [Houdini] on its dual,
//
//	min −⟨b,v⟩ subject to l ≤ v ≤ u,  Σv = 0,  |Aᵀv| ≤ λw.
//
// Houdini's y is then (c, x), and so x is constant between breakpoints. A bound on xⱼ adds a slack
// to row j of the dual, whose two slopes are the bounds.
type Pinball struct {
	dual *Houdini
	loss model.Pinball
	// The dual is that of x − origin and of c − level. origin is the point of the box nearest to zero,
	// and level the best intercept there.
	origin []float64
	level  float64
	// Column j of A enters the dual less shift[j] and over scale[j], a power of two. That gives the
	// dual's rows one size.
	shift, scale []float64
	weights      []float64
	box          model.Box
	// bounded lists the columns that have a slack.
	bounded []int
	// x and y are storage for Point.
	x, y []float64
}

// NewPinball starts where x has the least penalty. weights and box may be nil, and endOnly is
// that of a [Problem].
func NewPinball(
	ctx context.Context, a model.Operator, loss model.Pinball, weights []float64, box *model.Box,
	target float64, endOnly bool, team *kernel.Team,
) *Pinball {
	m, n := a.Dims()
	p := &Pinball{
		origin:  make([]float64, n),
		shift:   make([]float64, n),
		scale:   make([]float64, n),
		weights: orOnes(weights, n),
		x:       make([]float64, n),
		y:       make([]float64, m),
	}
	if box != nil {
		p.box = *box
	}
	for j := range n {
		if lower, upper := p.box.At(j); !math.IsInf(lower, -1) || !math.IsInf(upper, 1) {
			p.bounded = append(p.bounded, j)
		}
	}
	p.setOrigin(a, loss)

	// The operator sets the scales, which the objective and the widths need. Row 0 is the equality Σv = 0.
	operator := p.dualOperator(a)
	widths := make([]float64, n+1)
	floats.DivTo(widths[1:], p.weights, p.scale)
	p.dual = NewHoudini(ctx, Problem{
		A:         operator,
		B:         make([]float64, n+1),
		Objective: p.dualObjective(),
		Widths:    widths,
		Target:    target,
		EndOnly:   endOnly,
	}, team)

	// A narrow row is a large column. Its rounding may pass its width without harm, since its
	// coefficient is small to match. So only the widest row can call for precise mode.
	for i, width := range widths {
		if size := p.dual.rowScale[i] / width; size > 0 {
			p.dual.largestRow = min(p.dual.largestRow, size)
		}
	}
	return p
}

// setOrigin sets origin and level, and makes the loss that of what they leave of the target.
func (p *Pinball) setOrigin(a model.Operator, loss model.Pinball) {
	p.box.Project(p.origin, p.origin)
	fitted := make([]float64, len(p.y))
	a.Apply(fitted, p.origin)
	p.level = loss.Intercept(fitted)
	p.loss = model.Pinball{Target: make([]float64, len(p.y)), Slopes: loss.Slopes}
	for i, b := range loss.Target {
		p.loss.Target[i] = b - fitted[i] - p.level
	}
}

// dualObjective returns −⟨b,v⟩ on l ≤ v ≤ u, and after that the cost of each slack.
func (p *Pinball) dualObjective() *Objective {
	o := new(Objective)
	add := func(left, right, lower, upper float64) {
		o.Left = append(o.Left, left)
		o.Right = append(o.Right, right)
		o.Box.Lower = append(o.Box.Lower, lower)
		o.Box.Upper = append(o.Box.Upper, upper)
	}
	for i, b := range p.loss.Target {
		lower, upper := p.loss.Slopes.At(i)
		add(-b, -b, lower, upper)
	}
	for _, j := range p.bounded {
		lower, upper := p.box.At(j)
		lower = (lower - p.origin[j]) * p.scale[j]
		upper = (upper - p.origin[j]) * p.scale[j]
		// An infinite slope is a bound on the slack.
		switch {
		case math.IsInf(lower, -1):
			add(upper, upper, 0, math.Inf(1))
		case math.IsInf(upper, 1):
			add(lower, lower, math.Inf(-1), 0)
		default:
			add(lower, upper, math.Inf(-1), math.Inf(1))
		}
	}
	return o
}

// dualOperator returns the row of ones above Aᵀ, with the slacks' columns after them. It sets shift
// and scale. A sparse A is not shifted, so that it stays sparse.
func (p *Pinball) dualOperator(a model.Operator) model.Operator {
	m, n := a.Dims()
	var rows, columns []int
	var values []float64
	set := func(i, j int, v float64) {
		if v != 0 {
			rows = append(rows, i)
			columns = append(columns, j)
			values = append(values, v)
		}
	}
	var dense *mat.Dense
	sparse, isSparse := a.(*model.Sparse)
	if !isSparse && len(p.bounded) <= m {
		dense = mat.NewDense(n+1, m+len(p.bounded), nil)
		set = dense.Set
	}
	for i := range m {
		set(0, i, 1)
	}
	for k, j := range p.bounded {
		set(j+1, m+k, -1)
	}
	if isSparse {
		sparse.DoNonZero(func(_, j int, v float64) { p.scale[j] = max(p.scale[j], math.Abs(v)) })
		for j, size := range p.scale {
			p.scale[j] = powerOfTwo(size)
		}
		sparse.DoNonZero(func(i, j int, v float64) { set(j+1, i, v/p.scale[j]) })
	} else {
		column, fill := make([]float64, m), linalg.Column(a)
		for j := range n {
			fill(column, j)
			p.shift[j] = central(column)
			floats.AddConst(-p.shift[j], column)
			p.scale[j] = powerOfTwo(kernel.MaxAbs(column))
			for i, v := range column {
				set(j+1, i, v/p.scale[j])
			}
		}
	}
	if dense != nil {
		return model.NewDense(dense)
	}
	operator, _ := model.NewSparse(n+1, m+len(p.bounded), rows, columns, values) // The indices fit.
	return operator
}

// powerOfTwo returns one near size, or ½ for zero. Dividing by it is exact.
func powerOfTwo(size float64) float64 {
	_, exponent := math.Frexp(size)
	return math.Ldexp(1, exponent-1)
}

// central returns the value nearest to the mean. Unlike the mean, it leaves whole numbers
// whole, and so ties exact.
func central(values []float64) float64 {
	var mean float64
	for _, v := range values {
		mean += v / float64(len(values))
	}
	nearest := values[0]
	for _, v := range values {
		if math.Abs(v-mean) < math.Abs(nearest-mean) {
			nearest = v
		}
	}
	return nearest
}

// Advance implements [Path].
func (p *Pinball) Advance() { p.dual.Advance() }

// Err implements [Path]. The dual is feasible, at v = 0, whatever rounding says.
func (p *Pinball) Err() error {
	if errors.Is(p.dual.err, ErrInfeasible) {
		return ErrPrecision
	}
	return p.dual.err
}

// Ray implements [Path].
func (*Pinball) Ray() []float64 { return nil }

// Param implements [Path].
func (p *Pinball) Param() float64 { return p.dual.param }

// Done implements [Path].
func (p *Pinball) Done() bool { return p.dual.Done() }

// fit returns x, with an entry within rounding of a bound on it, and c.
func (p *Pinball) fit() (x []float64, intercept float64) {
	h := p.dual
	copy(p.x, p.origin)
	intercept = p.level
	noise := tieTol * h.sizeOnRows(h.y)
	for q, i := range h.rows {
		j := i - 1
		if j < 0 {
			intercept += h.y[q]
			continue
		}
		change := h.y[q] / p.scale[j]
		intercept -= p.shift[j] * change
		p.x[j] += change
		near := noise / (h.rowScale[i] * p.scale[j])
		lower, upper := p.box.At(j)
		if p.x[j]-lower <= near {
			p.x[j] = lower
		} else if upper-p.x[j] <= near {
			p.x[j] = upper
		}
	}
	return p.x, intercept
}

// Point returns x and the dual point −v.
func (p *Pinball) Point() (x, y []float64) {
	x, _ = p.fit()
	v, _ := p.dual.Point()
	kernel.Mix(p.y, -1, v[:len(p.y)], 0, p.y)
	return x, p.y
}

// misfit returns the loss of the current fit, and the size of its terms.
func (p *Pinball) misfit() (loss, size float64) {
	for i, b := range p.loss.Target {
		lower, upper := p.loss.Slopes.At(i)
		if r := b - p.dual.g[i]; r > 0 {
			loss += upper * r
		} else {
			loss += lower * r
		}
		size += (upper - lower) * math.Abs(b)
	}
	return loss, size
}

// Corner implements [Path]. Its y is left out, and its active rows are those that x fits exactly.
func (p *Pinball) Corner() Corner {
	// The dual's column i < m is sample i, and its row j+1 is column j of A.
	m := len(p.y)
	d := p.dual.Corner()
	x, intercept := p.fit()
	c := Corner{
		Param:     d.Param,
		Gap:       d.Gap,
		Violation: d.Violation,
		Pivots:    d.Pivots,
		X:         linalg.NonZero(x),
		Intercept: intercept,
		Price:     linalg.AbsDot(p.weights, x),
	}
	loss, _ := p.misfit()
	c.Objective = loss + c.Param*c.Price
	samples, _ := slices.BinarySearch(d.ActiveColumns, m)
	c.ActiveRows = d.ActiveColumns[:samples]
	for _, i := range d.ActiveRows {
		if i > 0 {
			c.ActiveColumns = append(c.ActiveColumns, i-1)
		}
	}
	stop := p.dual.stop
	switch {
	case d.Stop == AtTarget:
	case !stop.column:
		c.Stop = AtColumn
		c.Index = max(0, stop.index-1)
		c.Sign = stop.sign
	case stop.index < m:
		c.Stop = OffFit
		c.Index = stop.index
		c.Sign = -stop.sign
	default:
		c.Stop = AtColumn
		c.Index = p.bounded[stop.index-m]
		c.Sign = -stop.sign
	}
	return c
}

// Proof implements [Path]. Scaled by the ratio of the parameters, v is feasible at the target.
func (p *Pinball) Proof() *Proof {
	h := p.dual
	if h.err != nil {
		return nil
	}
	x, y := p.Point()
	loss, size := p.misfit()
	scale := 1.0
	if !h.Done() {
		scale = h.target / h.param
	}
	return &Proof{
		Primal: loss + h.target*linalg.AbsDot(p.weights, x),
		Dual:   h.target*linalg.AbsDot(p.weights, p.origin) - scale*h.cost(),
		X:      x,
		Y:      linalg.Scaled(nil, scale, y),
		Noise:  refineTol * size,
	}
}
