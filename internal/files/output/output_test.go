package output

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/internal/subject/audio"
	"gapscope/internal/subject/imaging"
	"gapscope/internal/subject/tabular"
	"gapscope/model"
	"gapscope/solvers"
)

// written returns what save puts in a file of this name.
func written(t *testing.T, name string, save func(path string) error) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := save(path); err != nil {
		t.Fatal(err)
	}
	contents, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(contents)
}

func small() *job.Instance {
	in := &job.Instance{
		Name:        "small",
		A:           model.NewDense(mat.NewDense(1, 2, []float64{1.0 / 3, 0})),
		B:           []float64{2},
		ColumnNames: []string{"=1+1", "<b>"},
	}
	in.Bind(&job.Kind{Name: "linf", Program: true, Loss: samples.SquaresLoss{}, Param: "delta", Symbol: "δ"})
	return in
}

// restored is the output of a sound that was read from a file of some depth, and quantised to 4 bits.
func restored(result *data.Sound, fileBits int) *job.Output {
	sound := &audio.Sound{Quantised: &data.Sound{Bits: fileBits}}
	sound.Bind(&job.Instance{Input: spec.Input{WAV: "in.wav", Bits: 4}})
	return sound.Restored(result).Output()
}

func TestArrayLayouts(t *testing.T) {
	picture := func(planes int) *job.Instance {
		return &job.Instance{
			Subject: imaging.New(&data.Image{Planes: planes, Height: 1, Width: 2}),
			A:       model.NewDense(mat.NewDense(4*planes, 2*planes, nil)),
		}
	}
	stereo := &data.Sound{Channels: [][]float64{{0, 1, 2}, {3, 4, 5}}}
	count := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}
	for _, c := range []struct {
		save  func(string) error
		shape string
		want  []float64
	}{
		{func(p string) error { return Solution(p, picture(1), count[:2]) }, "(1,2)", count[:2]},
		{func(p string) error { return Solution(p, picture(3), count[:6]) }, "(1,2,3)", []float64{0, 2, 4, 1, 3, 5}},
		{func(p string) error { return Dual(p, picture(1), count[:4]) }, "(2,1,2)", count[:4]},
		{func(p string) error { return Dual(p, picture(3), count) }, "(2,1,2,3)", []float64{0, 2, 4, 1, 3, 5, 6, 8, 10, 7, 9, 11}},
		{func(p string) error { return Write(p, restored(stereo, 16)) }, "(3,2)", []float64{0, 3, 1, 4, 2, 5}},
	} {
		header, body, _ := strings.Cut(written(t, "a.NPY", c.save)[10:], "\n")
		got := make([]float64, len(body)/8)
		err := binary.Read(bytes.NewBufferString(body), binary.LittleEndian, got)
		header = strings.NewReplacer(" ", "", ", )", ")", ",)", ")").Replace(header)
		if err != nil || !strings.Contains(header, c.shape) || !slices.Equal(got, c.want) {
			t.Errorf("got %s %v, %v; want %s %v", header, got, err, c.shape, c.want)
		}
	}
}

func TestTables(t *testing.T) {
	in := small()
	path := []solvers.Breakpoint{{Param: 2}, {Param: 1, Objective: 3, X: solvers.SparseVector{Index: []int{0}, Value: []float64{3}}}}
	trace := []solvers.Sample{{Primal: math.Inf(1), Dual: math.Inf(-1)}, {Iteration: 1, Primal: 4, Dual: 3, Tau: 2}}
	sound := &data.Sound{Rate: 2, Channels: [][]float64{{1, -1}}}
	for _, c := range []struct {
		save func(string) error
		want string
	}{
		{func(p string) error { return Solution(p, in, []float64{0.1, 0}) }, "name,value\n'=1+1,0.1\n<b>,0\n"},
		{func(p string) error { return Dual(p, in, []float64{-3}) }, "name,value\nr0,-3\n"},
		{func(p string) error { return Path(p, in, path) }, "delta,objective,'=1+1,<b>\n2,0,0,0\n1,3,3,0\n"},
		{func(p string) error { return Write(p, restored(sound, 16)) }, "seconds,channel0\n0,1\n0.5,-1\n"},
		{func(p string) error { return Trace(p, trace) }, "restarts\n0,0,inf,-inf,inf,inf,0,0,0,0,0,0\n1,0,4,3,1,0.25,0,0,2,0,0,0\n"},
	} {
		if got := written(t, "a.Csv", c.save); !strings.HasSuffix(got, c.want) {
			t.Errorf("got\n%swant\n%s", got, c.want)
		}
	}
}

// The data lie on 7 + 2·x, so the least-squares fit must come out as 2 and 7.
func TestOriginalUnits(t *testing.T) {
	in := small()
	in.Subject = &tabular.Table{
		Samples: samples.Dense(model.NewDense(mat.NewDense(3, 1, []float64{10, 20, 60})), []float64{27, 47, 127}),
		Method:  samples.Method{Standardize: true},
	}
	in.Bind(in.Kind)
	x := make([]float64, 1)
	in.A.Adjoint(x, in.B)
	rows, err := csv.NewReader(strings.NewReader(written(t, "x.csv", func(p string) error { return Solution(p, in, x) }))).ReadAll()
	if err != nil || len(rows) != 3 || rows[2][0] != job.InterceptName {
		t.Fatalf("got %v, %v", rows, err)
	}
	for k, want := range []float64{2, 7} {
		if got, _ := strconv.ParseFloat(rows[k+1][1], 64); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s is %g, want %g", rows[k+1][0], got, want)
		}
	}
}

func TestMPS(t *testing.T) {
	const columns = "COLUMNS\n P0 COST 1\n P0 R0 0.3333333333333333\n M0 COST 1\n M0 R0 -0.3333333333333333\n P1 COST 1\n M1 COST 1\n"
	in := small()
	in.Bounds = &model.Box{Lower: []float64{1, -3}, Upper: []float64{math.Inf(1), 4}}
	none := spec.Box{Mode: spec.BoxNone}
	for want, s := range map[string]spec.Settings{
		" G R0\n" + columns + "RHS\n RHS R0 1.5\nRANGES\n RANGE R0 1\nENDATA\n":    {Param: spec.Of(0.5), Box: none},
		" E R0\n" + columns + "RHS\n RHS R0 2\nENDATA\n":                           {Param: spec.Of(0), Box: none},
		"BOUNDS\n LO BOX P0 1\n FX BOX M0 0\n UP BOX P1 4\n UP BOX M1 3\nENDATA\n": {},
		" FX BOX P1 0\n LO BOX M1 2\n UP BOX M1 5\nENDATA\n":                       {Box: spec.Bounds(-5, -2)},
	} {
		if got := written(t, "a.mps", func(p string) error { return MPS(t.Context(), p, in, s) }); !strings.HasSuffix(got, want) {
			t.Errorf("got\n%swant it to end in\n%s", got, want)
		}
	}
}

func TestRefusalsLeaveNoFile(t *testing.T) {
	dir, lasso := t.TempDir(), small()
	lasso.Kind.Program = false
	for want, err := range map[string]error{
		".npy, .csv":     Solution(filepath.Join(dir, "x.png"), small(), []float64{1, 2}),
		"no solution":    Solution(filepath.Join(dir, "x.csv"), small(), nil),
		"no dual point":  Dual(filepath.Join(dir, "y.csv"), small(), nil),
		"linear program": MPS(t.Context(), filepath.Join(dir, "a.mps"), lasso, spec.Settings{}),
		".svg":           PlotGap(filepath.Join(dir, "a.eps"), small(), nil, 0),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("left %v, %v", left, err)
	}
}
