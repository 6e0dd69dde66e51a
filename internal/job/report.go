package job

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/kernel"
	"gapscope/internal/spec"
	"gapscope/model"
)

func startClock() func() time.Duration {
	began := time.Now()
	return func() time.Duration { return time.Since(began) }
}

// Shape gives the size of the data.
func (in *Instance) Shape() string {
	m, n := in.A.Dims()
	switch gram, isGram := in.A.(*model.Gram); {
	case in.Image != nil:
		m, n = in.Image.Height, in.Image.Width
	case in.Sound != nil:
		return fmt.Sprintf("%d frames", in.Sound.Frames())
	case isGram:
		m, n = gram.Factor().Dims()
	}
	return fmt.Sprintf("%d×%d", m, n)
}

// Norm returns the bound on ‖A‖.
func (in *Instance) Norm() float64 { return in.A.Norm() }

// ColumnName labels an entry of x: by name, or by its index from 0.
func (in *Instance) ColumnName(j int) string { return label(in.ColumnNames, "x", j) }

// RowName labels an entry of y.
func (in *Instance) RowName(i int) string { return label(in.RowNames, "r", i) }

func label(names []string, prefix string, i int) string {
	if i < len(names) && names[i] != "" {
		return names[i]
	}
	return prefix + strconv.Itoa(i)
}

// Residual returns Ax − b, or for an image x minus the input.
func (in *Instance) Residual(s spec.Settings, x []float64) []float64 {
	a, b := in.System(s)
	r := make([]float64, len(b))
	if in.Image != nil {
		copy(r, x)
	} else {
		a.Apply(r, x)
	}
	kernel.Axpy(r, -1, b)
	return r
}

// Original returns x in the units of the user's columns. It may be x itself.
func (in *Instance) Original(x []float64) []float64 {
	switch {
	case in.Regression != nil && in.Regression.scale != nil:
		return floats.DivTo(make([]float64, len(x)), x, in.Regression.scale)
	case in.Classes != nil:
		return floats.DivTo(make([]float64, len(x)), x, in.Classes.scale)
	}
	return x
}

// Coefficients lists the entries of x that are not zero.
func (in *Instance) Coefficients(x []float64) []Coefficient {
	var list []Coefficient
	for j, v := range in.Original(x) {
		if v != 0 {
			list = append(list, Coefficient{Index: j, Name: in.ColumnName(j), Value: v})
		}
	}
	return list
}

// Figures measures a solution in the terms of its application.
func (in *Instance) Figures(x []float64) []Figure {
	var figures []Figure
	switch {
	case in.Image != nil && in.Truth != nil:
		return []Figure{
			{Key: "psnr_before", Label: "PSNR of the input", Unit: "dB", Value: psnr(in.B, in.Truth)},
			{Key: "psnr", Label: "PSNR of the result", Unit: "dB", Value: psnr(x, in.Truth)},
		}
	case in.Classes != nil:
		return in.Classes.figures(in.Original(x))
	case in.Regression != nil:
		figures = in.Regression.figures(in.Original(x))
	}
	if in.Truth != nil {
		figures = append(figures, Figure{Key: "recovery_error", Label: "relative error against the truth",
			Value: floats.Distance(x, in.Truth, 2) / floats.Norm(in.Truth, 2)})
	}
	return figures
}

func psnr(x, clean []float64) float64 {
	return 20 * math.Log10(math.Sqrt(float64(len(x)))/floats.Distance(x, clean, 2))
}
