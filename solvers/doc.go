// Package solvers minimises a [model.Problem] and certifies the answer.
//
// One driver runs every [Method]. [Solve] runs it to the end, and [Start]
// returns a [Run] that the caller advances. The driver stops on the duality
// gap between a feasible point and a true lower bound, so the status [Optimal]
// always comes with a proof.
//
// [PDHG], [Restarted] and [ADMM] take any problem. [Houdini], [Simplex] and
// [Homotopy] are exact, and take the problems of [Linf] and [Lasso], whose
// whole solution paths [LinfPath] and [LassoPath] stream.
package solvers
