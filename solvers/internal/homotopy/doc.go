// Package homotopy follows the piecewise-linear solution paths of
//
//	min f(x) subject to |Ax − b| ≤ δw   and   min f(x) + ‖Ax − b‖²/(2λ)
//
// from breakpoint to breakpoint as the parameter δ or λ falls, and certifies each breakpoint.
// f is ‖x‖₁ or any other [Objective]. [Houdini] is a parametric simplex method for the first
// problem, and [Lasso] is LARS for the second. Through its dual, the first also gives the path
// of a [Pinball] fit.
//
// # One step
//
// Both methods keep a residual r inside a tube that narrows with the parameter: r = Ax − b for
// Houdini, and r = Aᵀ(Ax − b) for the lasso. A "row" is an entry of r, so the lasso has one for
// each column of A. An entry of x is either active (basic), and moves along a linear piece of f,
// or nonbasic, and stays at a kink of f. A step
//
//  1. pivots on the constraint that blocked the last step,
//  2. solves with the new basis for the directions dx and dr,
//  3. runs the ratio test for the first constraint that blocks them, and
//  4. moves there, and checks the conditions of optimality.
//
// The type segment holds what the two methods share in this. A step whose outcome rounding could
// decide is repeated in double-double arithmetic; see precise.go.
//
// # Large matrices
//
// [ScreenedHoudini] and [ScreenedLasso] step on a working set of columns, and verify the result
// against all of A; see screen.go. They also leave out the empty rows and columns of a sparse matrix.
//
// # Notation
//
// i is a row and j a column of the problem. q and p are their positions in the lists of active
// rows and active columns. A line is a row or a column of a matrix. Many tests are written as
// !(a <= b), so that a NaN fails them.
package homotopy
