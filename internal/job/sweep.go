package job

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

const (
	// A cell is hopeless once it has taken this many times the best one's iterations.
	hopeless = 6
	// Until some cell has finished, each gets firstAllowance iterations; then
	// hopeless times as many, and so on.
	firstAllowance = 2000
	// scouting is how long the restarted method looks for the middle of the grid.
	scouting = 400
	// The ratios go in half decades, this many to each side of the middle.
	ratioSteps = 5
	// productWeight is how many steps of the ratio delay a cell as much as a factor of e in its product.
	productWeight = 4
)

// Sweep is PDHG's iteration count over a grid of step sizes.
type Sweep struct {
	// Settings are resolved.
	Settings spec.Settings
	// Ratios are the values of σ/τ, and Products those of στ‖A‖².
	Ratios, Products []float64
	// Regimes has that of each product.
	Regimes []Regime
	// Cells[p*len(Ratios)+r] has product p and ratio r.
	Cells []Cell
	// Curves has the course of each cell's run.
	Curves []Curve
	// Best is the optimal cell with the fewest iterations, or −1. Recommended is the
	// same among the cells that are sure to converge.
	Best, Recommended int
}

// Ratio returns the σ/τ of cell k.
func (w *Sweep) Ratio(k int) float64 { return w.Ratios[k%len(w.Ratios)] }

// Product returns the στ‖A‖² of cell k.
func (w *Sweep) Product(k int) float64 { return w.Products[k/len(w.Ratios)] }

// Regime returns what theory promises for cell k.
func (w *Sweep) Regime(k int) Regime { return w.Regimes[k/len(w.Ratios)] }

// Cell is one run of a sweep. Its status is Running until it has been run.
type Cell struct {
	Tau, Sigma float64
	Status     solvers.Status
	Iterations int
	Elapsed    time.Duration
	// Hopeless is set if it was stopped before the iteration limit.
	Hopeless bool
}

// Label is the cell as a map shows it, with notRun for one that has not been run.
func (c Cell) Label(notRun string) string {
	switch c.Status {
	case solvers.Running:
		return notRun
	case solvers.Optimal:
		return text.Count(c.Iterations)
	case solvers.Limit:
		return ">" + text.Count(c.Iterations)
	}
	return c.Status.String()
}

// Sweep runs the grid, likeliest cells first and one at a time, and calls
// onChange, which may be nil, after each. If ctx ends it returns what it has.
func (in *Instance) Sweep(ctx context.Context, s spec.Settings, budget *Budget, onChange func(*Sweep)) (*Sweep, error) {
	ctx, cancel := WithTimeout(ctx, s)
	defer cancel()
	if onChange == nil {
		onChange = func(*Sweep) {}
	}
	// The scout's steps must be in the variables that pdhg has, and only iterations count.
	start := func(s spec.Settings) (*Run, error) {
		return startAs(ctx, in, s, solvers.Settings{AsGiven: true, Threads: budget.Threads()}, budget)
	}
	s.Tau, s.Sigma = 0, 0
	scout, err := start(For(Adaptive, s))
	if err != nil {
		return nil, err
	}
	if scout.Settings.Tol.Value == 0 {
		return nil, usage("a sweep counts the iterations to --tol, which must be above 0")
	}
	w := newSweep(in.Kind, For(Plain, scout.Settings))
	order := w.layOut(scout.likelyRatio(ctx), in.Norm(ctx))
	for allowance := firstAllowance; ; allowance *= hopeless {
		// The round after the first guaranteed success gives the early cells their full chance.
		lastRound := w.Recommended >= 0
		if !lastRound && allowance/hopeless >= w.Settings.MaxIter {
			break
		}
		for _, k := range order {
			limit := w.chance(k, allowance)
			if w.Cells[k].isSettled(limit) {
				continue
			}
			if ctx.Err() != nil {
				return w, nil
			}
			onChange(w)
			settings := w.Settings
			settings.Tau, settings.Sigma = w.Cells[k].Tau, w.Cells[k].Sigma
			run, err := start(settings)
			if err != nil {
				return w, err
			}
			curve := run.upTo(ctx, limit)
			if ctx.Err() != nil {
				return w, nil
			}
			w.record(k, run.Sample(), curve)
		}
		if lastRound {
			break
		}
	}
	onChange(w)
	return w, nil
}

// newSweep returns one that has its products, and no cells yet.
func newSweep(kind *Kind, s spec.Settings) *Sweep {
	w := &Sweep{Settings: s, Products: []float64{0.25, 0.5, 0.99, 1.3, 1.6, 2.5}, Best: -1, Recommended: -1}
	for _, product := range w.Products {
		w.Regimes = append(w.Regimes, SolverNamed(Plain).Regime(kind, product))
	}
	return w
}

// isSettled reports whether a run of up to limit iterations would tell nothing new about the cell.
func (c Cell) isSettled(limit int) bool {
	return c.Status != solvers.Running && (!c.Hopeless || c.Iterations >= limit)
}

// chance is how many iterations cell k gets. A fast cell without a guarantee does not
// cut short one that might yet be recommended.
func (w *Sweep) chance(k, allowance int) int {
	if w.Best < 0 {
		return allowance
	}
	limit := hopeless * max(1, w.Cells[w.Best].Iterations)
	switch {
	case w.Regime(k) == TooLarge:
		return limit
	case w.Recommended < 0:
		return max(limit, allowance)
	}
	return max(limit, w.Cells[w.Recommended].Iterations)
}

// layOut builds the grid around a ratio and returns the order of its cells.
func (w *Sweep) layOut(ratio, norm float64) []int {
	if !(norm > 0) {
		norm = 1
	}
	middle := math.Round(math.Log10(ratio))
	if math.IsNaN(middle) || math.IsInf(middle, 0) {
		middle = 0
	}
	for r := -ratioSteps; r <= ratioSteps; r++ {
		w.Ratios = append(w.Ratios, math.Pow(10, middle+float64(r)/2))
	}
	var order []int
	var remoteness []float64
	for _, product := range w.Products {
		for r, ratio := range w.Ratios {
			order = append(order, len(w.Cells))
			remoteness = append(remoteness, math.Abs(float64(r-ratioSteps))+productWeight*math.Abs(math.Log(product)))
			w.Cells = append(w.Cells, Cell{Tau: math.Sqrt(product/ratio) / norm, Sigma: math.Sqrt(product*ratio) / norm})
		}
	}
	w.Curves = make([]Curve, len(w.Cells))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(remoteness[a], remoteness[b]) })
	return order
}

func (w *Sweep) record(k int, s solvers.Sample, curve Curve) {
	cell := &w.Cells[k]
	w.Curves[k] = curve
	cell.Status = s.Status
	cell.Iterations = s.Iteration
	cell.Elapsed = s.Elapsed
	cell.Hopeless = s.Status == solvers.Running
	if cell.Hopeless {
		cell.Status = solvers.Limit
	}
	beats := func(other int) bool {
		return s.Status == solvers.Optimal && (other < 0 || s.Iteration < w.Cells[other].Iterations)
	}
	if beats(w.Best) {
		w.Best = k
	}
	if beats(w.Recommended) && w.Regime(k) != TooLarge {
		w.Recommended = k
	}
}

// likelyRatio guesses the best σ/τ from a fresh restarted run. PDHG's error bound
// is least at (‖y* − y⁰‖/‖x* − x⁰‖)². The run's own ratio suits its last
// iterations only, so it may move the guess by a decade and no more.
func (r *Run) likelyRatio(ctx context.Context) float64 {
	start, _ := r.Iterate()
	start = slices.Clone(start)
	r.upTo(ctx, scouting)
	x, y := r.Iterate()
	weight := floats.Norm(y, 2) / floats.Distance(x, start, 2)
	own := r.Sample().Sigma / r.Sample().Tau
	return min(max(own, weight*weight/10), weight*weight*10)
}
