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

// Explicit is an Operator that can give its entries. Solvers still take their products from the operator.
// They read the matrix to rescale its columns, to bound the optimum where F is flat, and to solve for the exact minimiser.
type Explicit interface {
	Operator
	// Matrix returns the same map as a [*Dense] or a [*Sparse], or nil if it cannot.
	Matrix() Operator
}

// Matrix returns that of a if it is [Explicit], else nil.
func Matrix(a Operator) Operator {
	if explicit, ok := trait[Explicit](a); ok {
		return explicit.Matrix()
	}
	return nil
}

// Orthogonal is an Operator that may be square with AᵀA = I. Least squares in it then take one product.
type Orthogonal interface {
	Operator
	// IsOrthogonal reports whether it is.
	IsOrthogonal() bool
}

// IsOrthogonal reports whether a is square, and says that it is [Orthogonal].
func IsOrthogonal(a Operator) bool {
	m, n := a.Dims()
	orthogonal, ok := trait[Orthogonal](a)
	return ok && m == n && orthogonal.IsOrthogonal()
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
