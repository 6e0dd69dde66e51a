package output

import (
	"context"
	"fmt"
	"io"
	"math"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/model"
)

// MPS writes min ‖x‖₁ subject to ‖Ax − b‖∞ ≤ δ as the linear program
//
//	min Σ pⱼ + mⱼ  subject to  b − δ ≤ A(p − m) ≤ b + δ,  p, m ≥ 0.
//
// The weights of x are the costs, and each row's δ is multiplied by its width.
// The format is free MPS, since the fixed one has room for 12 characters and a
// float64 needs up to 24. The settings must be resolved. If ctx ends, nothing is written.
func MPS(ctx context.Context, path string, in *job.Instance, s spec.Settings) error {
	if !in.Kind.HasProgram() {
		return fmt.Errorf("%s is not a linear program", in.Kind.Name)
	}
	// WriteFile's buffer keeps the first error of a write and reports it at the end.
	return write(path, []string{".mps"}, func(w io.Writer, _ string) error {
		a, b := in.System(s)
		delta := s.Param.Value
		fmt.Fprintf(w, "* min |x|_1 subject to |Ax - b|_inf <= %g, with x[j] = Pj - Mj\n", delta)
		if in.Weights != nil {
			fmt.Fprintln(w, "* Both norms are weighted: see the costs and the ranges")
		}
		// CLP takes a file for the fixed format unless this line ends in FREE.
		fmt.Fprintf(w, "NAME %s FREE\nROWS\n N COST\n", in.Kind.Name)
		for i := range b {
			sense := "G"
			if delta*in.Width(i) == 0 {
				sense = "E"
			}
			fmt.Fprintf(w, " %s R%d\n", sense, i)
		}
		if err := writeColumns(ctx, w, a, in.Penalty); err != nil {
			return err
		}
		fmt.Fprintln(w, "RHS")
		for i, v := range b {
			fmt.Fprintf(w, " RHS R%d %g\n", i, v-delta*in.Width(i))
		}
		if delta > 0 {
			fmt.Fprintln(w, "RANGES")
			for i := range b {
				if width := in.Width(i); width > 0 {
					fmt.Fprintf(w, " RANGE R%d %g\n", i, 2*delta*width)
				}
			}
		}
		if box := in.Box(s); box != nil {
			_, n := a.Dims()
			writeBounds(w, *box, n)
		}
		_, err := fmt.Fprintln(w, "ENDATA")
		return err
	})
}

func writeColumns(ctx context.Context, w io.Writer, a model.Operator, cost func(j int) float64) error {
	fmt.Fprintln(w, "COLUMNS")
	_, n := a.Dims()
	column := columnsOf(a)
	for j := range n {
		if err := ctx.Err(); err != nil {
			return err
		}
		entries := column(j)
		for half, sign := range []float64{1, -1} {
			prefix := "PM"[half]
			fmt.Fprintf(w, " %c%d COST %g\n", prefix, j, cost(j))
			for _, e := range entries {
				fmt.Fprintf(w, " %c%d R%d %g\n", prefix, j, e.index, sign*e.value)
			}
		}
	}
	return nil
}

// writeBounds bounds p = max(x, 0) and m = max(−x, 0) as the box bounds x.
func writeBounds(w io.Writer, box model.Box, n int) {
	fmt.Fprintln(w, "BOUNDS")
	half := func(prefix string, j int, lower, upper float64) {
		lower, upper = max(lower, 0), max(upper, 0)
		if lower == upper {
			fmt.Fprintf(w, " FX BOX %s%d %g\n", prefix, j, lower)
			return
		}
		if lower > 0 {
			fmt.Fprintf(w, " LO BOX %s%d %g\n", prefix, j, lower)
		}
		if !math.IsInf(upper, 1) {
			fmt.Fprintf(w, " UP BOX %s%d %g\n", prefix, j, upper)
		}
	}
	for j := range n {
		lower, upper := box.At(j)
		half("P", j, lower, upper)
		half("M", j, -upper, -lower)
	}
}
