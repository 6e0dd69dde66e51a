package model

import (
	"errors"
	"fmt"
)

// Operator is a linear map A from n to m dimensions. In both products dst
// does not overlap the argument. The operators of this package panic, as gonum's
// matrices do, if a vector has the wrong length.
type Operator interface {
	Dims() (m, n int)
	// Apply sets dst to Ax.
	Apply(dst, x []float64)
	// Adjoint sets dst to Aᵀy.
	Adjoint(dst, y []float64)
	// Norm returns an upper bound on the spectral norm ‖A‖. Step sizes rest on
	// it, certificates do not. [NormBound] computes one.
	Norm() float64
}

// mustFit panics unless x and y have the lengths of x and Ax.
func mustFit[A Operator](a A, x, y []float64) {
	if m, n := a.Dims(); len(x) != n || len(y) != m {
		panic(fmt.Sprintf("model: a %d×%d operator maps %d entries to %d, not %d to %d", m, n, n, m, len(x), len(y)))
	}
}

func checkOperator(a Operator) error {
	if isNil(a) {
		return errors.New("the operator is missing")
	}
	if c, ok := a.(interface{ check() error }); ok {
		if err := c.check(); err != nil {
			return err
		}
	}
	if m, n := a.Dims(); m < 1 || n < 1 {
		return fmt.Errorf("the operator is %d×%d; it must not be empty", m, n)
	}
	return nil
}
