package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestEntrywiseKernels(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for n := range 70 {
		x, y := noise(rng, n), noise(rng, n)
		squares := slices.Clone(y)
		least := slices.Clone(y)
		most := slices.Clone(y)
		for j, v := range x {
			squares[j] = y[j] + 0.3*v*v
			least[j], most[j] = min(y[j], v), max(y[j], v)
		}
		agree(t, "Multiply",
			updated(t, y, func(dst []float64) { Multiply(dst, x) }),
			updated(t, y, func(dst []float64) { multiplyPlain(dst, x) }), floats.MulTo(make([]float64, n), x, y))
		scale, slack := noise(rng, n), make([]float64, n)
		for j := range slack {
			slack[j] = (min(squares[j]-most[j], x[j]+least[j]) - y[j]) * scale[j]
		}
		agree(t, "Clearance",
			updated(t, y, func(dst []float64) { Clearance(dst, least, most, x, squares, scale) }),
			updated(t, y, func(dst []float64) { clearancePlain(dst, least, most, x, squares, scale) }), slack)
		agree(t, "AddSquares",
			updated(t, y, func(dst []float64) { AddSquares(dst, 0.3, x) }),
			updated(t, y, func(dst []float64) { addSquaresPlain(dst, 0.3, x) }), squares)
		agree(t, "the least of Enclose",
			updated(t, y, func(dst []float64) { Enclose(dst, slices.Clone(y), x) }),
			updated(t, y, func(dst []float64) { enclosePlain(dst, slices.Clone(y), x) }), least)
		agree(t, "the most of Enclose",
			updated(t, y, func(dst []float64) { Enclose(slices.Clone(y), dst, x) }),
			updated(t, y, func(dst []float64) { enclosePlain(slices.Clone(y), dst, x) }), most)
	}
}

func TestFirstBeyondFindsEachKindAnywhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	for n := range 20 {
		for j := range n + 1 {
			for _, beyond := range [][2]float64{{-50, 25}, {1, 100}, {math.NaN(), 0}, {0, math.NaN()}} {
				x, dx := noise(rng, n), noise(rng, n)
				skip := make([]bool, n)
				for k := j % 3; k < n; k += 3 {
					x[k], dx[k] = beyond[0], beyond[1]
					skip[k] = k < j
				}
				fast, plain := FirstBeyond(x, dx, skip, 2, 50, 100), firstBeyondPlain(x, dx, skip, 2, 50, 100)
				if fast != j || plain != j {
					t.Fatalf("%v at %d of %d is found at %d, and in plain Go at %d", beyond, j, n, fast, plain)
				}
			}
		}
	}
}

func TestSelectionsKeepTiesAndNaN(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 20))
	for n := 0; n < 2300; n += 1 + n/3 {
		x := noise(rng, n)
		var large, low []int
		for j := range x {
			x[j] = []float64{x[j], 1, -1, math.NaN()}[max(0, rng.IntN(10)-6)]
			if !(math.Abs(x[j]) < 1) {
				large = append(large, j)
			}
			if !(x[j] > -1) {
				low = append(low, j)
			}
		}
		if !slices.Equal(AtLeast(x, 1), large) || !slices.Equal(AtMost(x, -1), low) {
			t.Fatalf("%v has %v and %v", x, AtLeast(x, 1), AtMost(x, -1))
		}
	}
}

func TestCombineGroupsStaysInsideItsMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(25, 26))
	const rows, stride = 9, 11
	groups := noise(rng, (rows-1)*stride+Group)
	for n := range 12 {
		index, c := make([]int32, n), noise(rng, n)
		var fast, plain, want [Group]float64
		for k := range index {
			index[k] = rng.Int32N(rows)
			floats.AddScaled(want[:], c[k], groups[index[k]*stride:][:Group])
		}
		CombineGroups(&fast, groups, stride, index, c)
		combineGroupsPlain(&plain, groups, stride, index, c)
		agree(t, "CombineGroups", fast[:], plain[:], want[:])
	}
	for _, outside := range []int32{rows, -1} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("row %d of %d is taken", outside, rows)
				}
			}()
			CombineGroups(new([Group]float64), groups, stride, []int32{0, outside}, []float64{1, 1})
		}()
	}
}

func TestAddProductsIsTheSameInEveryBlock(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 16))
	for range 300 {
		m := rng.IntN(70)
		n := rng.IntN(70)
		count := 1 + rng.IntN(22)
		first := rng.IntN(3)
		from := rng.IntN(3)
		rows := matrix(rng, m, from+n)
		c := matrix(rng, m, first+count)
		dst := matrix(rng, count, n)
		before := make([][]float64, count)
		for p := range before {
			before[p] = slices.Clone(dst[p])
		}
		AddProducts(dst, c, rows, first, from)
		for p, start := range before {
			want := slices.Clone(start)
			for i, row := range rows {
				floats.AddScaled(want, c[i][first+p], row[from:])
			}
			agree(t, "AddProducts", dst[p], updated(t, start, func(alone []float64) {
				for i := 0; i < m; i += depth {
					addProductsPlain([][]float64{alone}, c[i:min(m, i+depth)], rows[i:min(m, i+depth)], first+p, from)
				}
			}), want)
			cut := rng.IntN(n + 1)
			alone := updated(t, start[cut:], func(alone []float64) { AddProducts([][]float64{alone}, c, rows, first+p, from+cut) })
			if !slices.Equal(alone, dst[p][cut:]) {
				t.Fatalf("row %d of %d×%d differs when it is computed alone", p, count, n)
			}
		}
	}
}

func TestGramDoesNotDependOnThreads(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 18))
	for _, size := range [][2]int{{1, 1}, {5, 9}, {70, 33}, {9000, 17}} {
		m, n := size[0], size[1]
		rows := matrix(rng, m, n)
		fill := func(dst []float64, i int) { copy(dst, rows[i]) }
		one := NewTeam(1).Gram(t.Context(), m, n, fill)
		three := NewTeam(3).Gram(t.Context(), m, n, fill)
		for p := range n {
			want := make([]float64, n)
			for _, row := range rows {
				floats.AddScaled(want, row[p], row)
			}
			if !floats.EqualApprox(one[p], want, 1e-10) || !slices.Equal(one[p], three[p]) {
				t.Fatalf("row %d for %d×%d:\n%v on one thread\n%v on three\n%v expected", p, m, n, one[p], three[p], want)
			}
		}
	}
}
