package samples

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
)

// DefaultFolds is the number of folds, unless a table has fewer rows, groups or times.
const DefaultFolds = 10

// shuffleStream sets the folds' random numbers apart from others that are drawn from the same seed.
const shuffleStream = 7

// split divides a table's rows into parts. Part f is held out by fold f. If the rows are in
// time, one more part follows: the earliest rows, which are never held out.
type split struct {
	folds int
	// order lists the rows as a fold takes them, and partOf has the part of each.
	order, partOf []int
	// inTime is set if a fold learns only from the parts before its own.
	inTime bool
}

// learns reports whether a fold is fitted to a part.
func (s split) learns(fold, part int) bool {
	if s.inTime {
		return part < fold || part == s.folds
	}
	return part != fold
}

// parts lists the rows of each part, rising.
func (s split) parts() [][]int {
	parts := make([][]int, slices.Max(s.partOf)+1)
	for i, part := range s.partOf {
		parts[part] = append(parts[part], i)
	}
	return parts
}

// rows returns those that a fold is fitted to, and those that it holds out.
func (s split) rows(fold int) (train, test []int) {
	for _, i := range s.order {
		if s.learns(fold, s.partOf[i]) {
			train = append(train, i)
		} else if s.partOf[i] == fold {
			test = append(test, i)
		}
	}
	return train, test
}

// split makes the folds. Their number may be 0, for the default.
func (t Table) split(folds int, seed uint64, classes bool) (split, error) {
	if t.Times != nil {
		return t.splitInTime(folds, classes)
	}
	order := rand.New(rand.NewPCG(cmp.Or(seed, 1), shuffleStream)).Perm(len(t.Target))
	if t.Groups != nil {
		return t.dealGroups(folds, order)
	}
	count, err := countFolds(folds, len(order), "rows")
	if err != nil {
		return split{}, err
	}
	if classes {
		// Dealt in turn, each class is then spread evenly.
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(t.Target[i], t.Target[j]) })
	}
	s := split{folds: count, order: order, partOf: make([]int, len(order))}
	for at, i := range order {
		s.partOf[i] = at % count
	}
	return s, nil
}

// countFolds returns the number of folds, given how many units there are to hold out.
func countFolds(asked, units int, unit string) (int, error) {
	count := cmp.Or(asked, max(2, min(DefaultFolds, units)))
	if count < 2 || count > units {
		return 0, fmt.Errorf("%d folds are not possible: there must be from 2 to the number of %s, %d", count, unit, units)
	}
	return count, nil
}

// dealGroups keeps each group in one fold. The largest comes first, and each goes to the fold
// with the fewest rows so far.
func (t Table) dealGroups(folds int, order []int) (split, error) {
	sizes := map[int]int{}
	for _, group := range t.Groups {
		sizes[group]++
	}
	count, err := countFolds(folds, len(sizes), "groups")
	if err != nil {
		return split{}, err
	}
	slices.SortStableFunc(order, func(i, j int) int { return sizes[t.Groups[j]] - sizes[t.Groups[i]] })
	s := split{folds: count, order: order, partOf: make([]int, len(order))}
	foldOf := map[int]int{}
	rows := make([]int, count)
	for _, i := range order {
		group := t.Groups[i]
		if _, known := foldOf[group]; !known {
			foldOf[group] = slices.Index(rows, slices.Min(rows))
			rows[foldOf[group]] += sizes[group]
		}
		s.partOf[i] = foldOf[group]
	}
	return s, nil
}

// splitInTime cuts the times into equal stretches, one more than there are folds. Rows of one time stay
// together. The first stretch has two rows at least, and is longer if it takes that to have both classes.
func (t Table) splitInTime(folds int, classes bool) (split, error) {
	order := make([]int, len(t.Times))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return t.Times[i] - t.Times[j] })
	// The rows up to order[enough] are the fewest that can be fitted to.
	enough := min(1, len(order)-1)
	if classes {
		firstOfOtherClass := slices.IndexFunc(order, func(i int) bool { return t.Target[i] != t.Target[order[0]] })
		enough = max(enough, firstOfOtherClass)
	}
	times := slices.Max(t.Times) + 1
	// start is the first time that is held out.
	start := t.Times[order[enough]] + 1
	unit := "times after the first two rows"
	if classes {
		unit = "times after both classes have occurred"
	}
	count, err := countFolds(folds, times-start, unit)
	if err != nil {
		return split{}, err
	}
	start = max(start, times/(count+1))
	s := split{folds: count, order: order, partOf: make([]int, len(order)), inTime: true}
	for i, time := range t.Times {
		s.partOf[i] = count
		if time >= start {
			s.partOf[i] = (time - start) * count / (times - start)
		}
	}
	return s, nil
}

// foldShares returns the share of the table's weight that each fold is fitted to, and the
// weights of the rows that they hold out, which average one.
func (t Table) foldShares(s split) (fitted, held []float64) {
	parts := make([]float64, s.folds+1)
	for i, part := range s.partOf {
		parts[part] += t.weight(i)
	}
	total := t.TotalWeight()
	everHeld := total - parts[s.folds]
	for f := range s.folds {
		var unseen float64
		for part, weight := range parts {
			if !s.learns(f, part) {
				unseen += weight
			}
		}
		fitted = append(fitted, 1-unseen/total)
		held = append(held, parts[f]*(float64(s.folds)/everHeld))
	}
	return fitted, held
}
