package samples

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
)

// DefaultFolds is the number of folds, unless a table has fewer rows or groups.
const DefaultFolds = 10

// deal returns the rows in a random order, and the fold of each. A group stays in one fold,
// and without groups each class is spread evenly.
func (t Table) deal(folds int, seed uint64, classes bool) (order, foldOf []int, count int, err error) {
	parts, what := len(t.Target), "rows"
	var sizes map[int]int
	if t.Groups != nil {
		sizes = map[int]int{}
		for _, group := range t.Groups {
			sizes[group]++
		}
		parts, what = len(sizes), "groups"
	}
	if count = cmp.Or(folds, max(2, min(DefaultFolds, parts))); count < 2 || count > parts {
		return nil, nil, 0, fmt.Errorf("%d folds are not possible: there must be from 2 to the number of %s, %d", count, what, parts)
	}
	order, foldOf = rand.New(rand.NewPCG(cmp.Or(seed, 1), 7)).Perm(len(t.Target)), make([]int, len(t.Target))
	if t.Groups == nil {
		if classes {
			slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(t.Target[i], t.Target[j]) })
		}
		for at, i := range order {
			foldOf[i] = at % count
		}
		return order, foldOf, count, nil
	}
	// The largest group comes first, and each goes to the fold with the fewest rows so far.
	slices.SortStableFunc(order, func(i, j int) int { return sizes[t.Groups[j]] - sizes[t.Groups[i]] })
	dealt, rows := map[int]int{}, make([]int, count)
	for _, i := range order {
		fold, known := dealt[t.Groups[i]]
		if !known {
			fold = slices.Index(rows, slices.Min(rows))
			dealt[t.Groups[i]], rows[fold] = fold, rows[fold]+sizes[t.Groups[i]]
		}
		foldOf[i] = fold
	}
	return order, foldOf, count, nil
}
