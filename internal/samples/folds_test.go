package samples

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"gapscope/model"
)

func noiseTable(m, n int) Table {
	random := rand.New(rand.NewPCG(3, 4))
	a, target := mat.NewDense(m, n, nil), make([]float64, m)
	a.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, a)
	for i := range target {
		target[i] = random.NormFloat64()
	}
	return Dense(model.NewDense(a), target)
}

// topOnly is a path whose first corner is at 6 on every design.
func topOnly(_ context.Context, _ *Design, _ []int, visit func(Fit)) error {
	visit(Fit{Param: 6})
	visit(Fit{})
	return nil
}

func TestAFoldsParameterIsScaledForItsShareOfTheRows(t *testing.T) {
	a, labels := draw(40)
	for _, c := range []struct {
		method Method
		share  float64
	}{
		{Method{}, 0.75},
		{Method{Loss: HingeLoss{}}, 0.75},
		{Method{Standardize: true}, math.Sqrt(0.75)},
		{Method{Loss: SquaresLoss{RowBound: true}, Standardize: true}, 1},
		{Method{Loss: DiscriminantLoss{}}, 1},
	} {
		v, err := Dense(model.NewDense(a), labels).Design(c.method).CrossValidate(t.Context(), Plan{Folds: 4, Follow: topOnly})
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range v.folds {
			if got := f.loss.params[0]; math.Abs(got-6/c.share) > 1e-12 {
				t.Errorf("%+v: a fold's 6 stands for %g", c.method, got)
			}
		}
	}
}

func TestAFoldInTimeLearnsFromAllEarlierRowsAndNoOthers(t *testing.T) {
	table := noiseTable(48, 2)
	for i := range 48 {
		table.Times = append(table.Times, i*7%24)
	}
	s, err := table.split(5, 1, false)
	if err != nil {
		t.Fatal(err)
	}
	shares, weights := table.foldShares(s)
	for f := range 5 {
		train, test := s.rows(f)
		latest := slices.Max(Pick(table.Times, train))
		earliest := slices.Min(Pick(table.Times, test))
		if len(train) != 8*(f+1) || len(test) != 8 || latest+1 != earliest {
			t.Errorf("fold %d: %d rows up to %d predict %d from %d on", f, len(train), latest, len(test), earliest)
		}
		if math.Abs(shares[f]-float64(f+1)/6) > 1e-12 || math.Abs(weights[f]-1) > 1e-12 {
			t.Errorf("fold %d has the share %g and the weight %g", f, shares[f], weights[f])
		}
	}
}

func TestTheFirstRowsInTimeHaveBothClasses(t *testing.T) {
	table := Table{Target: []float64{1, 1, 1, 1, 1, -1, 1, -1, 1}, Times: []int{0, 1, 2, 3, 4, 5, 6, 7, 8}}
	if s, err := table.split(0, 1, true); err != nil || !slices.Equal(s.partOf, []int{3, 3, 3, 3, 3, 3, 0, 1, 2}) {
		t.Errorf("got %v, %v", s.partOf, err)
	}
	const refusal = "4 folds are not possible: there must be from 2 to the number of times after both classes have occurred, 3"
	if _, err := table.split(4, 1, true); fmt.Sprint(err) != refusal {
		t.Error(err)
	}
}

func TestOnlyAFoldThatCopiesItsRowsNeedsRoom(t *testing.T) {
	full := errors.New("no room")
	dependent := noiseTable(200, 3)
	for _, row := range dependent.DenseRows() {
		row[2] = row[0] + 1e-6*row[2]
	}
	for name, c := range map[string]struct {
		table Table
		want  error
	}{"tall": {noiseTable(200, 3), nil}, "wide": {noiseTable(20, 30), full}, "tall and nearly dependent": {dependent, full}} {
		_, err := c.table.Design(Method{}).CrossValidate(t.Context(), Plan{Lean: true, NoRoom: full, Follow: topOnly})
		if !errors.Is(err, c.want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestNoMoreFoldsHaveACopyThanThereIsRoomFor(t *testing.T) {
	var copies atomic.Int32
	_, err := noiseTable(20, 30).Design(Method{}).CrossValidate(t.Context(), Plan{
		Threads: 4, Copies: 1,
		Follow: func(ctx context.Context, d *Design, rows []int, visit func(Fit)) error {
			if rows != nil {
				if copies.Add(1) > 1 {
					t.Error("two folds have a copy")
				}
				time.Sleep(time.Millisecond)
				copies.Add(-1)
			}
			return topOnly(ctx, d, rows, visit)
		},
	})
	if err != nil {
		t.Error(err)
	}
}
