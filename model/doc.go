// Package model states convex problems of the form
//
//	minimise F(x) + G(Ax)
//
// and measures how far a pair (x, y) is from solving one. It has convex
// functions with their values, proximal maps and conjugates; linear operators
// with their adjoints and norm bounds; the box that makes a conjugate finite;
// and the duality gap as its four terms.
//
// A program can bring its own [Function] or [Operator]. What else a part can tell a solver, it
// states through optional interfaces, its traits: [Restricted], [Separable] and
// [PiecewiseQuadratic] for a function, and [Explicit] and [Orthogonal] for an operator.
// [Shifted], [Sum], [Boxed] and [Stack] have the traits that their parts have. The last three
// traits are ignored in a type that embeds one of this package, since it may have inherited them.
//
// The values in this package never change once built, so goroutines may share them.
//
// Package solvers minimises a [Problem]. docs/library.md in the repository shows how
// to depend on the module, which takes a replace directive.
//
// The form is that of Chambolle and Pock, "A first-order primal-dual algorithm
// for convex problems with applications to imaging" (2011), who write it as
// G(x) + F(Kx).
package model
