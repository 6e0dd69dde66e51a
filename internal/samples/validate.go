package samples

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sort"
	"sync"

	"gapscope/internal/numeric/kernel"
)

// Fit is a breakpoint of a path.
type Fit struct {
	Param float64
	// Index and Value list the entries of x that are not zero. Offset is a pinball fit's intercept.
	Index  []int
	Value  []float64
	Offset float64
}

func (f Fit) scatter(x []float64) []float64 {
	clear(x)
	for k, j := range f.Index {
		x[j] = f.Value[k]
	}
	return x
}

// Plan is how a design is cross-validated.
type Plan struct {
	// Folds is 0 for ten, or fewer if the table is that small. Threads is 0 for all cores.
	Folds, Threads int
	Seed           uint64
	// Follow visits the breakpoints of the design of some of the table's rows, or with nil of all.
	// Its error says why the path was cut short. It is called from several goroutines at once.
	Follow func(ctx context.Context, d *Design, rows []int, visit func(Fit)) error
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

// Validation is the error on held-out rows as a function of the parameter, and the path of all rows.
type Validation struct {
	Folds int
	// Param minimises the error. Param1SE is the largest within one standard error of that.
	Param, Error, StandardError, Param1SE float64
	// X is the fit to all rows at Param, in the design's units.
	X []float64
	// Baseline is the error of the best constant.
	Baseline float64
	// The curve at every fold's corners, Params falling, with standard errors.
	Params, Errors, Spreads []float64
	// Message is not empty if a path was cut short, and says why.
	Message string
	// Warnings, which are left to the caller, say why the errors may be too low.
	Warnings []string

	folds []fold
	// foldWeights average one. They are nil where the folds are alike.
	foldWeights []float64
	design      *Design
	path        []Fit
}

// CrossValidate follows each fold's whole path, so that the minimum of the error is exact.
func (d *Design) CrossValidate(ctx context.Context, plan Plan) (*Validation, error) {
	t := d.table
	split, err := t.split(plan.Folds, plan.Seed, d.Classifies())
	if err != nil {
		return nil, err
	}
	count, threads := split.folds, max(0, plan.Threads)
	c := &crossing{design: d, split: split, plan: plan, follow: plan.counting(count + 1)}
	if plan.Lean {
		c.reduced = d.reduce(ctx, split, threads)
	}
	if c.reduced == nil && plan.NoRoom != nil {
		return nil, plan.NoRoom
	}
	c.storage = newStoragePool(cmp.Or(plan.Copies, count))
	v := &Validation{Folds: count, folds: make([]fold, count), design: d}
	shares, foldWeights := t.foldShares(split)
	if t.Weights != nil || t.Groups != nil || t.Times != nil {
		v.foldWeights = foldWeights
	}
	ends := make([]error, count+1)
	kernel.SideBySide(count+1, threads, func(f int) {
		// The longest paths go first. That of all rows has its design already, but is not reduced.
		if c.reduced != nil {
			f = (f + count) % (count + 1)
		}
		switch {
		case ctx.Err() != nil:
			ends[f] = ctx.Err()
		case f == count:
			ends[f] = c.follow(ctx, d, nil, func(fit Fit) { v.path = append(v.path, fit) })
		default:
			ends[f] = c.validate(ctx, f, &v.folds[f], d.share(shares[f]))
		}
	})
	if err := cmp.Or(ctx.Err(), v.gather(ends)); err != nil {
		return nil, err
	}
	v.minimise(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	v.X = v.XAt(v.Param)
	v.Baseline, _ = v.mean(func(f *fold) float64 { return f.baseline })
	if d.Classifies() {
		// Fold by fold, the larger class of an even table is always the smaller of those held out.
		v.Baseline = (1 - math.Abs(t.mean(func(i int) float64 { return t.Target[i] }))) / 2
	}
	return v, nil
}

// foldShares returns the share of the table's weight that each fold is fitted to, and the
// weights of the rows that they hold out, which average one.
func (t Table) foldShares(s split) (fitted, held []float64) {
	parts := make([]float64, s.folds+1)
	for i, part := range s.partOf {
		parts[part] += t.weight(i)
	}
	total := t.TotalWeight()
	for f := range s.folds {
		var unseen float64
		for part, weight := range parts {
			if !s.learns(f, part) {
				unseen += weight
			}
		}
		fitted = append(fitted, 1-unseen/total)
		held = append(held, parts[f]*(float64(s.folds)/(total-parts[s.folds])))
	}
	return fitted, held
}

// crossing is what the folds of a cross-validation share.
type crossing struct {
	design *Design
	split  split
	plan   Plan
	follow func(context.Context, *Design, []int, func(Fit)) error
	// reduced may be nil.
	reduced *reduction
	storage *storagePool
}

// storagePool lends the folds room for their dense matrices, and so limits how many have one.
type storagePool struct {
	// lent has a token for each that is out, and returned those that can be used again.
	lent     chan struct{}
	returned chan *[]float64
}

func newStoragePool(size int) *storagePool {
	return &storagePool{lent: make(chan struct{}, size), returned: make(chan *[]float64, size)}
}

// take waits until there is room.
func (p *storagePool) take() *[]float64 {
	p.lent <- struct{}{}
	select {
	case storage := <-p.returned:
		return storage
	default:
		return new([]float64)
	}
}

func (p *storagePool) giveBack(storage *[]float64) {
	p.returned <- storage
	<-p.lent
}

// validate measures the path of a fold on the rows that it holds out. Its parameter is a share of the table's.
func (c *crossing) validate(ctx context.Context, f int, measures *fold, share float64) error {
	follow := func(own *Design, rows []int, score func(Fit)) error {
		return c.follow(ctx, own, rows, func(fit Fit) {
			fit.Param /= share
			score(fit)
		})
	}
	if c.reduced != nil {
		if own, score := c.reduced.design(f, measures); own != nil {
			return follow(own, nil, score)
		}
	}
	if c.plan.NoRoom != nil {
		return c.plan.NoRoom
	}
	d := c.design
	rows, held := c.split.rows(f)
	train, test := d.table.Subset(rows), d.table.Subset(held)
	if d.Classifies() {
		if classes := train.ByClass(); classes[0] == nil || classes[1] == nil {
			return errors.New("all rows of one class are in one fold, so the other folds cannot learn it; a class needs at least two rows, in different groups")
		}
	}
	storage := c.storage.take()
	defer c.storage.giveBack(storage)
	if c.plan.Lean {
		train.storage = storage
	}
	own := train.Design(d.Method)
	return follow(own, rows, newScorer(measures, own, test).add)
}

// counting returns Follow, reporting its progress.
func (p Plan) counting(paths int) func(context.Context, *Design, []int, func(Fit)) error {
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

// share is the factor by which the parameter shrinks with the table. Sums over the rows shrink
// by their share of the weight, or by the root of that once columns have length one.
func (d *Design) share(share float64) float64 {
	switch {
	case d.RowBound, d.Estimator == Discriminant:
		return 1
	case d.Standardize:
		return math.Sqrt(share)
	default:
		return share
	}
}

// gather lists the corners of all curves, down to where every path has reached.
func (v *Validation) gather(ends []error) error {
	var least float64
	for f, end := range ends {
		var params []float64
		if f < len(v.folds) {
			params = v.folds[f].loss.params
		} else {
			for _, fit := range v.path {
				params = append(params, fit.Param)
			}
		}
		if len(params) == 0 {
			return cmp.Or(end, errors.New("a path has no breakpoint"))
		} else if end != nil {
			v.Message = end.Error()
		}
		least, v.Params = max(least, params[len(params)-1]), append(v.Params, params...)
	}
	slices.Sort(v.Params)
	v.Params = slices.Compact(v.Params[sort.SearchFloat64s(v.Params, least):])
	slices.Reverse(v.Params)
	return nil
}

// XAt returns the fit to all rows at a parameter that the curve reaches, in the design's units.
func (v *Validation) XAt(param float64) []float64 {
	n, k := v.design.table.rows.columns(), slices.IndexFunc(v.path, func(f Fit) bool { return f.Param <= param })
	x := v.path[k].scatter(make([]float64, n))
	if k > 0 && !v.design.IsPinball() {
		t := (v.path[k-1].Param - param) / (v.path[k-1].Param - v.path[k].Param)
		for j, before := range v.path[k-1].scatter(make([]float64, n)) {
			x[j] = before + t*(x[j]-before)
		}
	}
	return x
}
