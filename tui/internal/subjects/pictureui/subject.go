// Package pictureui shows a picture through a lens, and a signal as a curve.
package pictureui

import (
	"gapscope/internal/data"
	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/pictureui/compareview"
	"gapscope/tui/internal/subjects/systemui"
	"gapscope/tui/internal/wording"
)

type subject struct {
	systemui.Subject
	picture *imaging.Picture
	// lens is the Gap view's, once that has asked for its panes.
	lens *picture.Lens
}

// New returns how a picture or a signal is shown.
func New(system systemui.Subject, p *imaging.Picture) screen.Subject {
	return &subject{Subject: system, picture: p}
}

func (s *subject) Traits() screen.Traits {
	return screen.Traits{Unit: s.picture.Range().Span(), FixedNorm: s.picture.Indirect == nil}
}

func (s *subject) Words() (words screen.Words) {
	if s.picture.Indirect != nil {
		words.GapSections = []screen.Section{{
			Heading: "Why does y have two parts?",
			Text: "A stacks the differences on what is measured, and G is a sum with a term for each. " +
				"pdhg takes one σ for both parts of y. restarted gives each its own, and shows the single σ that would go with its τ.",
		}}
	}
	return words
}

func (s *subject) IteratePanes(c *screen.Context, x []float64) []screen.Pane {
	p, b := s.picture, s.Instance.B
	if p.IsSignal() {
		n := p.Height * p.Width
		return systemui.IterateCurves(c, "signal", func(int) (input, iterate []float64) { return b[:n], x[:min(n, len(x))] })
	}
	if s.lens == nil {
		s.lens = picture.NewLens(p.Image)
	}
	if x == nil {
		x = b
	}
	input := picture.Masked(p.InputName(), p.Image, p.Known())
	iterate := picture.Shown("iterate", p.Image, x)
	return []screen.Pane{s.lens.Wipe(c, input, iterate), s.lens.Pane(c, input), s.lens.Pane(c, iterate)}
}

func (s *subject) NewSolution(c *screen.Context) screen.Solution {
	a := systemui.NewAnswer(c, s.Instance)
	a.LeadingFigures = []string{"psnr"}
	if s.picture.IsSignal() {
		return &signal{Answer: a, picture: s.picture}
	}
	a.NoVectors = true
	return &solution{Answer: a, picture: s.picture, lens: picture.NewLens(s.picture.Image)}
}

func (s *subject) Saves(_ *screen.Context, param spec.Number, _ bool) []screen.Save {
	result := "the result" + wording.At(s.Instance, param)
	if s.picture.Depth >= data.Float32 {
		return []screen.Save{{Extension: ".tif", Contents: result + "; also .npy, .csv, .png, .jpg"}}
	}
	return []screen.Save{{Extension: ".png", Contents: result + "; also .tif, .jpg, .npy, .csv"}}
}

// Compare implements [compareview.Opener].
func (s *subject) Compare(c *screen.Context, choice *screen.Background[compareview.Choice], adopt func(float64)) *compareview.View {
	return compareview.New(c, s.picture, choice, adopt)
}

// explain is the explanation of a picture's or a signal's answer, whose panes describe tells of.
func explain(a *systemui.Answer, describe func(*screen.Explanation)) screen.Explanation {
	account := a.Account()
	account.Describe = describe
	account.Figures["psnr"] = screen.Definition{
		Term:    "PSNR",
		Meaning: "nearness to the truth in decibels (dB). 6 dB more is half the error.",
	}
	return a.ExplainBy(account)
}
