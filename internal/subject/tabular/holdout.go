package tabular

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// heldOutEvery keeps one row in this many of each class out of the fit.
const heldOutEvery = 4

// HoldOut keeps a random quarter of each class out of the fit or, if the rows are in time, the latest quarter of them.
func (t *Table) HoldOut(random *rand.Rand) error {
	if t.Samples.Times != nil {
		return t.holdOutLatest()
	}
	var train, test [2][]int
	for _, i := range random.Perm(len(t.Samples.Target)) {
		k := t.class(i)
		if (len(train[k])+len(test[k])+1)%heldOutEvery == 0 {
			test[k] = append(test[k], i)
		} else {
			train[k] = append(train[k], i)
		}
	}
	for k, label := range t.Labels {
		if len(test[k]) == 0 {
			return fmt.Errorf("the class %q has %d rows; each needs at least %d", label, len(train[k]), heldOutEvery)
		}
	}
	t.split(slices.Concat(train[:]...), slices.Concat(test[:]...))
	return nil
}

func (t *Table) holdOutLatest() error {
	times := slices.Max(t.Samples.Times) + 1
	firstHeld := times - max(1, times/heldOutEvery)
	var train, test []int
	var seen [2]bool
	for i, time := range t.Samples.Times {
		if time >= firstHeld {
			test = append(test, i)
			continue
		}
		train = append(train, i)
		seen[t.class(i)] = true
	}
	if k := slices.Index(seen[:], false); k >= 0 {
		return fmt.Errorf("the class %q occurs only in the latest quarter of the times, which is held out; --prepare fits all rows",
			t.Labels[k])
	}
	t.split(train, test)
	return nil
}

// class returns a row's index into Labels.
func (t *Table) class(row int) int { return int(t.Samples.Target[row]+1) / 2 }

func (t *Table) split(train, test []int) {
	t.heldOut = t.Samples.Subset(test)
	t.Samples = t.Samples.Subset(train)
}
