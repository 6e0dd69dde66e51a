// Package soundui shows one frame of a sound, as a wave and as a spectrum.
package soundui

import (
	"gapscope/internal/spec"
	"gapscope/internal/subject/audio"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/systemui"
)

const (
	// firstShare is how much of a frame the Solution view has in view at first. The whole is too dense to show its waves.
	firstShare = 0.25
	// samplesPerCell is how many the Gap view draws to a cell: only a short stretch shows the quantiser's steps.
	samplesPerCell = 4
)

type subject struct {
	systemui.Subject
	sound *audio.Sound
}

// New returns how a sound is shown.
func New(system systemui.Subject, sound *audio.Sound) screen.Subject { return subject{system, sound} }

func (subject) Words() screen.Words {
	return screen.Words{Part: screen.PartWords{
		InFull:  "frame of the sound",
		Control: "of sound",
		Help:    "the short piece of the sound that is solved.",
		OnPath:  "the short stretch of the sound whose path this is. Its cursor changes no other view.",
	}}
}

// IteratePanes draws the middle of the frame.
func (s subject) IteratePanes(c *screen.Context, x []float64) []screen.Pane {
	return systemui.IterateCurves(c, "sound", func(width int) (input, iterate []float64) {
		a, b := s.Instance.System(c.Settings)
		length := min(len(b), samplesPerCell*width)
		from := (len(b) - length) / 2
		if x != nil {
			iterate = make([]float64, len(b))
			a.Apply(iterate, x)
			iterate = iterate[from:][:length]
		}
		return b[from:][:length], iterate
	})
}

func (s subject) NewSolution(c *screen.Context) screen.Solution {
	a := systemui.NewAnswer(c, s.Instance)
	a.Window.Share = firstShare
	return &solution{Answer: a, sound: s.sound}
}

func (subject) Saves(*screen.Context, spec.Number, bool) []screen.Save {
	return []screen.Save{
		{Extension: ".wav", Contents: "the whole sound, restored with these settings"},
		{Extension: ".npy", Contents: "this frame's x; also .csv"},
	}
}
