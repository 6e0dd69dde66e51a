package soundui

import (
	"fmt"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/subject/audio"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/systemui"
)

type solution struct {
	*systemui.Answer
	sound *audio.Sound
}

func (v *solution) Layout() screen.Layout {
	if !v.HasPoint() {
		return systemui.EmptyLayout()
	}
	p := v.Shown()
	quantised, clean := v.sound.Frame(p.Settings.Frame)
	restored := slices.Clone(quantised)
	for i, r := range p.Residual {
		restored[i] += r
	}
	from, to := v.Window.Span(len(restored))
	wave := v.Curves("sound", from, to, quantised, clean, restored)
	wave.Title = "sound, frame " + text.Count(p.Settings.Frame+1) + " of " + text.Count(v.sound.Parts().Count) + ", by sample"
	// The spectrum keeps its place: speech lies in its lowest part.
	low := systemui.Window{Share: v.Window.Share / 2, Centre: v.Window.Share / 4}
	spectrum := v.Bars("spectrum", "spectrum x", chart.Bars{Values: p.X, Exact: v.ShowsExact(), Strips: v.Strips()}, low)
	return systemui.CurveLayout(wave, spectrum, v.ResidualPane(), v.Bars("dual y", "", chart.Bars{Values: p.Y}, v.Window))
}

func (v *solution) Explain() screen.Explanation {
	account := v.Account()
	account.HasTruth = v.sound.Clean != nil
	account.Describe = func(p *screen.Explanation) {
		shown := v.Shown()
		p.Add("What do the curves show?", fmt.Sprintf("The input is a staircase, because each sample was rounded by up to δ = %s. "+
			"The result stays that near it, and is made of few tones: %s of the %s in its spectrum are not zero.",
			text.Number(shown.Param(), 3), text.Count(shown.NotZero), text.Count(len(shown.X))))
		p.Define("frame", "a short piece of the sound, solved by itself.")
		p.Define("spectrum", "x: how much of each cosine the frame has, lowest first.")
		v.DefineRows(p)
	}
	return v.ExplainBy(account)
}
