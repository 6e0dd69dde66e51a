package tui

import (
	tea "charm.land/bubbletea/v2"

	"gapscope/internal/spec"
	"gapscope/tui/internal/gapview"
	"gapscope/tui/internal/tour"
)

// lessons are those of the guided tour.
func lessons() []tour.Lesson {
	shapes := func(s spec.Settings) spec.Spec {
		return spec.Spec{Input: spec.Input{Problem: "l1tv", Instance: "shapes"}, Settings: s}
	}
	plane := spec.Spec{Input: spec.Input{Problem: "linf", Instance: "plane"}}
	diabetes := spec.Spec{Input: spec.Input{Problem: "dantzig", Instance: "diabetes"}}
	return []tour.Lesson{
		{
			Title: "F, G and A",
			Spec:  shapes(spec.Settings{}),
			Pane:  "picture",
			Words: "Every problem here is min F(u) + G(Au), as at the top right. " +
				"F judges the unknown u itself: stay near the noisy input. " +
				"A is a linear map: it takes the differences between pixels. G judges those: keep them small.",
		},
		{
			Title: "The duality gap",
			Spec:  shapes(spec.Settings{}),
			Keys:  []rune{'r'},
			Words: "When may the solver stop? It also keeps a dual point y, which gives a bound that no picture can beat. " +
				"The objective less that bound is the gap: a proof of how far off we can be. " +
				"The chart has it as a share of the objective.",
		},
		{
			Title: "Why the gap is infinite",
			Spec:  shapes(spec.Settings{Box: spec.Box{Mode: spec.BoxNone}}),
			Pane:  gapview.LessonPane,
			Words: "Now the box is off. The bound needs f*, the line, which is ∞ past its walls. " +
				"Each pixel that the answer changes belongs exactly on a wall, and some always overshoot (marked). " +
				"So the gap stays ∞, however good the picture gets.",
		},
		{
			Title: "Why the box changes no answer",
			Spec:  shapes(spec.Settings{}),
			Pane:  gapview.LessonPane,
			Words: "With 0 ≤ u ≤ 1, f* goes on past the walls, and the gap is finite. The input lies in 0…1 too, " +
				"so clipping any picture to that box brings it nearer the input and shrinks its jumps. " +
				"The best picture was in the box all along.",
		},
		{
			Title: "A box too tight",
			Spec:  shapes(spec.Settings{Box: spec.Bounds(0.3, 0.6)}),
			Words: "A box that does not hold the input is another matter. " +
				"With 0.3…0.6 the gap falls too, but for another problem: the picture has lost its contrast.",
		},
		{
			Title: "Steps too large",
			Spec:  shapes(spec.Settings{Tau: 1, Sigma: 1}),
			Words: "τ and σ are the solver's steps for u and for y. With both at 1, στ‖A‖² is 8. " +
				"Below 1 is safe, and beyond 4/3 nothing is promised. Here the iterates never settle, and the gap says so.",
		},
		{
			Title: "A better balance",
			Spec:  shapes(spec.Settings{Tau: 0.035, Sigma: 3.5}),
			Words: "Safe steps again, but with σ/τ = 100: a few hundred iterations in place of thousands. " +
				"The Tune view (4) maps all steps, and Race (3) compares solvers.",
		},
		{
			Title: "A path with corners",
			Spec:  plane,
			Tab:   pathTab,
			Pane:  "geometry",
			Keys:  []rune{tea.KeyHome, tea.KeySpace},
			Words: "A second idea. Each row of A keeps x in a strip between walls ±δ. " +
				"The polygon is what all allow, and x is where the smallest diamond ‖x‖₁ touches it. " +
				"As δ falls, x slides in straight lines: a few corners give every answer.",
		},
		{
			Title: "Active sets",
			Spec:  plane,
			Tab:   pathTab,
			Keys:  []rune{tea.KeyHome, tea.KeyRight},
			Words: "An active set lists the constraints that hold with equality. " +
				"Active rows are on the wall of their strip, and only they may have y ≠ 0. " +
				"Active columns have |Aᵀy| = 1, and only they may have x ≠ 0. Press → and watch them change.",
		},
		{
			Title: "Why y must jump",
			Spec:  plane,
			Tab:   pathTab,
			Keys:  []rune{tea.KeyHome, tea.KeyRight, '.'},
			Words: "While y is fixed, its active sets leave x one direction. " +
				"When x meets another wall or reaches zero, that is blocked. " +
				"So y jumps to another proof of the same x, which frees a column or a row. Press . for each half step.",
		},
		{
			Title: "The price of tightening",
			Spec:  plane,
			Tab:   pathTab,
			Pane:  "y",
			Keys:  []rune{tea.KeyHome, tea.KeySpace},
			Words: "This is y along the same path. " +
				"It cannot slide, as its equations have no δ in them: it is level while x moves, and jumps at each corner. " +
				"‖y‖₁ is what ‖x‖₁ gains as δ falls by 1. Space plays it again.",
		},
		{
			Title: "On real data",
			Spec:  diabetes,
			Tab:   pathTab,
			Pane:  "x",
			Keys:  []rune{tea.KeyHome, tea.KeySpace},
			Words: "The same steps on a table of 442 patients: as δ falls, the predictors enter one by one. " +
				"Press a for the δ that predicts best, and 5 for that model.",
		},
	}
}

// closingWords follow the last lesson.
func closingWords(hasFiles bool) string {
	words := "That was the tour. In any view, e explains it and ? lists its keys. i lists the other instances."
	if hasFiles {
		words += " o opens your own data."
	}
	return words
}
