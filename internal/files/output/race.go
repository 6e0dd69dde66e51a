package output

import (
	"math"

	"gapscope/internal/job"
)

// plotRace draws each lane's gap against its solving time. An exact solver has
// an upright line where it finishes.
func plotRace(path string, in *job.Instance, lanes []job.Lane) error {
	f := newFigure(in, "race", "seconds", "(primal − dual) / primal")
	for k, l := range lanes {
		if l.Solver().Exact && len(l.Curve.Gaps) > 0 {
			f.upright(l.Name, math.Log10(l.Last.Elapsed.Seconds()), dashed(hue(k)))
			continue
		}
		line := curve{LineStyle: solid(hue(k))}
		for i, gap := range l.Curve.Gaps {
			line.extend(math.Log10(l.Curve.Seconds[i]), math.Log10(gap))
		}
		f.add(l.Name, line)
	}
	logAxis(&f.X)
	logAxis(&f.Y)
	return f.save(path)
}

// Plot draws the findings, which are not empty.
func Plot(path string, in *job.Instance, found job.Findings) error {
	switch {
	case found.Race != nil:
		return plotRace(path, in, found.Race)
	case found.Sweep != nil:
		return PlotSweep(path, in, found.Sweep)
	case found.Validation != nil:
		return PlotValidation(path, in, found.Validation)
	}
	return PlotPath(path, in, found.Path)
}
