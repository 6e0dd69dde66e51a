// Package tui is the explorer: a Bubble Tea model that solves while you watch.
//
// The package serves the gapscope binary. Another program can call [New] for an
// explorer of the built-in instances, and set ASCII, MaxSize, FrameInterval and CellSize
// in its [Options]. The other options need internal types, so that explorer takes none of the
// program's data and has no file access.
package tui

import (
	"time"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/suggest"
	"gapscope/solvers"
)

// Options say what an explorer opens on and what it may do.
type Options struct {
	// Instance opens first, with Settings; nil is the first built-in.
	Instance *job.Instance
	Settings spec.Settings
	// Opening is for a file that came without a problem, and needs Files. If there is no
	// Instance of it yet, the explorer starts with its question.
	Opening *suggest.Opening
	// Offers are listed beside the built-ins.
	Offers []Offer
	// Files is nil for an explorer that has no file access and no keys for it.
	Files  Files
	Budget *job.Budget
	// MaxSize caps the size of generated instances; 0 is no cap.
	MaxSize int
	// FrameInterval gives the time between redraws; nil is the default.
	FrameInterval func() time.Duration
	// CellSize, which may be nil, gives the pixels of a cell, or zeros. It serves a
	// terminal that draws sixel but does not answer when asked for its size.
	CellSize func() (width, height int)
	ASCII    bool
}

// Offer is an experiment of the host. Without Files its paths are never shown.
type Offer struct {
	Name     string
	Instance *job.Instance
	Settings spec.Settings
}

// Files is the explorer's only way to the file system.
type Files interface {
	data.Source
	// Save writes by extension: .toml an experiment, .svg and .pdf a figure,
	// .trace.csv the trace, .json the model that x makes of a table, and any other
	// the solution x, which is nil while no feasible one is known.
	Save(path string, in *job.Instance, s spec.Settings, x []float64, trace []solvers.Sample) error
	// Load reads an experiment.
	Load(path string) (spec.Spec, error)
}
