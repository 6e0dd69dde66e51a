// Package solvers minimises a [model.Problem] and certifies the answer.
//
// One driver runs every [Method]. [Solve] runs it to the end, and [Start] returns a
// [Run] that the caller advances. The status [Optimal] comes with a feasible point and
// a lower bound within the tolerance of each other, and [Infeasible] with Farkas'
// certificate; both are checked, up to rounding. A run that proves neither ends as
// [Limit] or [Diverged], and may lack either bound.
//
// A problem is first brought into a normal form, so that wrapping its parts in a
// [model.Stack] or a [model.Sum], or cutting them into blocks, changes nothing.
//
// [PDHG], [Restarted] and [ADMM] take any problem. [Houdini], [Simplex] and [Homotopy]
// are exact, and take the problems of [Linf] and [Lasso], with any positive weights.
// [LinfPath] and [LassoPath] stream their whole solution paths, and go on in
// double-double arithmetic where rounding would decide a step. [CrossValidate] chooses
// the parameter along such a path.
//
// A program's own functions and operators are tested against the laws that a
// certificate rests on; see [ErrInconsistent].
//
// In the repository, docs/library.md shows how to depend on the module, which takes a
// replace directive, and docs/mathematics.md says exactly what each status promises.
package solvers
