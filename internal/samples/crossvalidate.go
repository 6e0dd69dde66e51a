package samples

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"
	"sync"

	"gapscope/internal/numeric/kernel"
)

// Fit is a point of a path: a breakpoint, or a point of its grid.
type Fit struct {
	Param float64
	// Index and Value list the entries of x that are not zero.
	Index []int
	Value []float64
	// Offset is the intercept, for a loss whose intercept is free.
	Offset float64
}

// scatter writes the fit into x, and returns that.
func (f Fit) scatter(x []float64) []float64 {
	clear(x)
	for k, j := range f.Index {
		x[j] = f.Value[k]
	}
	return x
}

// Follower visits the path of the design of some of the table's rows, or with nil of all.
// Its error says why the path was cut short.
type Follower func(ctx context.Context, d *Design, rows []int, visit func(Fit)) error

// Plan is how a design is cross-validated.
type Plan struct {
	// Folds is 0 for ten, or fewer if the table is that small. Threads is 0 for all cores.
	Folds, Threads int
	Seed           uint64
	// Follow is called from several goroutines at once.
	Follow Follower
	// Lean says that Follow keeps no design, and that a path of least squares depends on nothing but
	// the products of the columns and the target. Such a design may then have fewer rows than it
	// stands for, and comes with no list of them.
	Lean bool
	// Copies limits how many folds have a copy of their rows at once, unless it is 0. NoRoom, if it is
	// not nil, says why none can. A fold that is fitted to its moments needs no copy.
	Copies int
	NoRoom error
	// Progress, which may be nil, is never called twice at once.
	Progress func(Progress)
}

// Progress counts the paths, one for each fold and one for all rows, and their breakpoints so far.
type Progress struct{ Done, Paths, Breakpoints int }

// withProgress returns Follow, made to report its progress over so many paths.
func (p Plan) withProgress(paths int) Follower {
	var lock sync.Mutex
	progress := Progress{Paths: paths}
	count := func(counter *int) {
		lock.Lock()
		defer lock.Unlock()
		*counter++
		if p.Progress != nil {
			p.Progress(progress)
		}
	}
	return func(ctx context.Context, d *Design, rows []int, visit func(Fit)) error {
		defer count(&progress.Done)
		return p.Follow(ctx, d, rows, func(fit Fit) {
			visit(fit)
			count(&progress.Breakpoints)
		})
	}
}

var errClassInOneFold = errors.New("all rows of one class are in one fold, so the other folds cannot learn it; " +
	"a class needs at least two rows, in different groups")

// validator is what the folds of a cross-validation share.
type validator struct {
	design *Design
	split  split
	plan   Plan
	follow Follower
	// reduced is nil unless the folds can be fitted to their moments.
	reduced *reduction
	buffers *bufferPool
}

// CrossValidate follows each fold's whole path, so that the minimum of the error is as exact as the paths are.
func (d *Design) CrossValidate(ctx context.Context, plan Plan) (*Validation, error) {
	split, err := d.table.split(plan.Folds, plan.Seed, d.Traits().Classifies)
	if err != nil {
		return nil, err
	}
	plan.Threads = max(0, plan.Threads)
	c := &validator{
		design:  d,
		split:   split,
		plan:    plan,
		follow:  plan.withProgress(split.folds + 1),
		buffers: newBufferPool(cmp.Or(plan.Copies, split.folds)),
	}
	if plan.Lean {
		c.reduced = d.reduce(ctx, split, plan.Threads)
	}
	if c.reduced == nil && plan.NoRoom != nil {
		return nil, plan.NoRoom
	}
	v, ends := c.followAll(ctx)
	if err := cmp.Or(ctx.Err(), v.gather(ends)); err != nil {
		return nil, err
	}
	v.minimise(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	v.X = v.XAt(v.Param)
	v.Baseline = v.baseline()
	return v, nil
}

// followAll follows the paths side by side. ends says why each was cut short: first the folds', and last that of all rows.
func (c *validator) followAll(ctx context.Context) (v *Validation, ends []error) {
	d, folds := c.design, c.split.folds
	v = &Validation{Folds: folds, folds: make([]fold, folds), design: d}
	shares, weights := d.table.foldShares(c.split)
	if t := d.table; t.Weights != nil || t.Groups != nil || t.Times != nil {
		v.foldWeights = weights
	}
	ends = make([]error, folds+1)
	kernel.SideBySide(folds+1, c.plan.Threads, func(f int) {
		// The longest paths go first. That of all rows has its design already, but is not reduced.
		if c.reduced != nil {
			f = (f + folds) % (folds + 1)
		}
		switch {
		case ctx.Err() != nil:
			ends[f] = ctx.Err()
		case f == folds:
			ends[f] = c.follow(ctx, d, nil, func(fit Fit) { v.path = append(v.path, fit) })
		default:
			ends[f] = c.followFold(ctx, f, &v.folds[f], d.paramFactor(shares[f]))
		}
	})
	return v, ends
}

// followFold measures the path of fold f on the rows that it holds out. Its parameter is paramFactor times the table's.
func (c *validator) followFold(ctx context.Context, f int, result *fold, paramFactor float64) error {
	follow := func(own *Design, rows []int, measure func(Fit)) error {
		return c.follow(ctx, own, rows, func(fit Fit) {
			fit.Param /= paramFactor
			measure(fit)
		})
	}
	if c.reduced != nil {
		own, measure := c.reduced.design(f, result)
		if own != nil {
			return follow(own, nil, measure)
		}
	}
	if c.plan.NoRoom != nil {
		return c.plan.NoRoom
	}
	d := c.design
	trainRows, testRows := c.split.rows(f)
	train, test := d.table.Subset(trainRows), d.table.Subset(testRows)
	if d.Traits().Classifies && !train.hasBothClasses() {
		return errClassInOneFold
	}
	buffer := c.buffers.take()
	defer c.buffers.giveBack(buffer)
	if c.plan.Lean {
		train.buffer = buffer
	}
	own := train.Design(d.Method)
	return follow(own, trainRows, own.measureOn(test, result))
}

// gather lists the corners of all curves in Params, down to where every path has reached.
func (v *Validation) gather(ends []error) error {
	var reached float64
	for f, end := range ends {
		params := v.paramsOf(f)
		if len(params) == 0 {
			return cmp.Or(end, errors.New("a path has no breakpoint"))
		}
		if end != nil {
			v.Message = end.Error()
		}
		reached = max(reached, params[len(params)-1])
		v.Params = append(v.Params, params...)
	}
	if v.design.Traits().Path == Curved {
		// Only on the grid of all rows is there a fit to choose. Its first point always stays.
		v.Params = v.paramsOf(len(v.folds))
		reached = min(reached, v.Params[0])
	}
	slices.Sort(v.Params)
	v.Params = slices.Compact(v.Params[sort.SearchFloat64s(v.Params, reached):])
	slices.Reverse(v.Params)
	return nil
}

// paramsOf lists the corners of fold f or, after the last fold, those of the path of all rows.
func (v *Validation) paramsOf(f int) (params []float64) {
	if f < len(v.folds) {
		return v.folds[f].loss.params
	}
	for _, fit := range v.path {
		params = append(params, fit.Param)
	}
	return params
}
