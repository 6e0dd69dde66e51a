package raceview

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/wording"
)

// ranked reports whether a lane has reached the common goal.
func (v *view) ranked(l job.Lane) bool { return l.Last.Status == solvers.Optimal && !v.hasOtherGoal(l) }

// fastest returns the ranked lane that took the least time, or −1.
func (v *view) fastest(lanes []job.Lane) int {
	fastest := -1
	for i, l := range lanes {
		if v.ranked(l) && (fastest < 0 || l.Last.Elapsed < lanes[fastest].Last.Elapsed) {
			fastest = i
		}
	}
	return fastest
}

func status(l job.Lane) string {
	if l.Stopped {
		return "stopped"
	}
	return l.Last.Status.String()
}

// hasOtherGoal reports whether a pinned lane solves another problem than the rest, or to another
// tolerance, and so has no rank. On a problem with a path a box is part of the problem; on
// others it only serves the certificate.
func (v *view) hasOtherGoal(l job.Lane) bool {
	in := v.c.Instance
	now, own := v.c.Settings, l.Settings
	switch {
	case cmp.Or(own.Param, in.Defaults.Param) != cmp.Or(now.Param, in.Defaults.Param):
		return true
	case own.Frame != now.Frame, in.Tolerance(own) != in.Tolerance(now):
		return true
	case in.Kind.Path == nil, own.Box == now.Box:
		return false
	}
	return in.Box(own) != nil || in.Box(now) != nil
}

// infeasible reports whether the problem itself has been proved infeasible.
func (v *view) infeasible(lanes []job.Lane) bool {
	return slices.ContainsFunc(lanes, func(l job.Lane) bool { return l.Last.Status == solvers.Infeasible && !v.hasOtherGoal(l) })
}

// noLowerBound says why an iterative solver in the race has no lower bound, or returns "".
func (v *view) noLowerBound(lanes []job.Lane) string {
	lacksBound := func(l job.Lane) bool { return !l.Solver().Exact && math.IsInf(l.Last.Dual, -1) }
	if !slices.ContainsFunc(lanes, lacksBound) {
		return ""
	}
	return wording.NoLowerBound(v.c.Instance, v.c.Settings)
}

// behind is a finished lane's time as a multiple of the fastest one's.
func (v *view) behind(lanes []job.Lane, i, fastest int) string {
	switch {
	case v.hasOtherGoal(lanes[i]):
		return "apart"
	case i == fastest:
		return "first"
	case lanes[i].Last.Status != solvers.Optimal || lanes[fastest].Last.Elapsed <= 0:
		return "-"
	}
	return text.Number(lanes[i].Last.Elapsed.Seconds()/lanes[fastest].Last.Elapsed.Seconds(), 2) + "×"
}

// notes name what sets a lane apart: first how its problem differs from the current one,
// then how its method runs.
func (v *view) notes(l job.Lane) string {
	in := v.c.Instance
	now, own := v.c.Settings, l.Settings
	var parts []string
	if own.Param != now.Param {
		parts = append(parts, in.Kind.Symbol+" "+orDefault(cmp.Or(own.Param, in.Defaults.Param)))
	}
	if own.Box != now.Box {
		parts = append(parts, "box "+cmp.Or(cmp.Or(own.Box, in.Defaults.Box).String(), "derived"))
	}
	if own.Tol != now.Tol {
		parts = append(parts, "tol "+text.Number(in.Tolerance(own), 2))
	}
	if own.Frame != now.Frame && in.Subject.Parts().Count > 0 {
		parts = append(parts, in.Subject.Parts().Name(own.Frame))
	}
	parts = append(parts, l.Solver().Remarks(in, l.Last)...)
	if own.Solver != l.Name && own.Solver != now.Solver {
		parts = append([]string{own.Solver}, parts...)
	}
	return strings.Join(parts, ", ")
}

func orDefault(n spec.Number) string {
	if !n.Set {
		return "default"
	}
	return text.Number(n.Value, 3)
}
