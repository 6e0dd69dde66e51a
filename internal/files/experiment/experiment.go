// Package experiment keeps a problem, its files and its settings in a TOML file.
package experiment

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/pelletier/go-toml/v2"

	"gapscope/internal/core/spec"
	"gapscope/internal/files/formats"
)

// version is the newest format, and the one that Save writes.
const version = 1

// document is the file. Its keys are the names of the flags.
type document struct {
	Version int    `toml:"version"`
	Problem string `toml:"problem"`

	Instance    string   `toml:"instance,omitempty"`
	Size        int      `toml:"size,omitempty"`
	Seed        int64    `toml:"seed,omitempty"` // TOML's integers are signed.
	Matrix      string   `toml:"matrix,omitempty"`
	RHS         string   `toml:"rhs,omitempty"`
	Data        string   `toml:"data,omitempty"`
	Target      string   `toml:"target,omitempty"`
	Exclude     []string `toml:"exclude,omitempty"`
	Standardize bool     `toml:"standardize,omitempty"`
	Image       string   `toml:"image,omitempty"`
	Noise       float64  `toml:"noise,omitempty"`
	WAV         string   `toml:"wav,omitempty"`
	Bits        int      `toml:"bits,omitempty"`
	Quantize    string   `toml:"quantize,omitempty"`
	F           string   `toml:"f,omitempty"`
	G           string   `toml:"g,omitempty"`
	Lower       string   `toml:"lower,omitempty"`
	Upper       string   `toml:"upper,omitempty"`

	Delta   *float64 `toml:"delta,omitempty"`
	Lambda  *float64 `toml:"lambda,omitempty"`
	Solver  string   `toml:"solver,omitempty"`
	Tau     float64  `toml:"tau,omitempty"`
	Sigma   float64  `toml:"sigma,omitempty"`
	Rho     float64  `toml:"rho,omitempty"`
	Box     string   `toml:"box,omitempty"`
	Tol     *float64 `toml:"tol,omitempty"`
	MaxIter int      `toml:"max-iter,omitempty"`
	Timeout string   `toml:"timeout,omitempty"`
	Frame   int      `toml:"frame,omitempty"`
}

// Save writes s to path. param is the key for s.Param: "delta", "lambda", or ""
// for a problem that has neither.
func Save(path string, s spec.Spec, param string) error {
	return formats.WriteFile(path, func(w io.Writer) error {
		d := newDocument(s, param)
		if err := d.makeRelative(path); err != nil {
			return err
		}
		fmt.Fprintln(w, heading)
		return toml.NewEncoder(w).Encode(d)
	})
}

func newDocument(s spec.Spec, param string) *document {
	d := &document{
		Version: version, Problem: s.Problem, Instance: s.Instance, Size: s.Size, Seed: int64(s.Seed),
		Matrix: s.Matrix, RHS: s.RHS, Data: s.Data, Target: s.Target, Exclude: s.Exclude, Standardize: s.Standardize,
		Image: s.Image, Noise: s.Noise, WAV: s.WAV, Bits: s.Bits, Quantize: s.Quantize,
		F: s.F, G: s.G, Lower: s.Lower, Upper: s.Upper,
		Solver: s.Solver, Tau: s.Tau, Sigma: s.Sigma, Rho: s.Rho, Box: s.Box.String(),
		Tol: pointer(s.Tol), MaxIter: s.MaxIter, Frame: s.Frame,
	}
	switch param {
	case "delta":
		d.Delta = pointer(s.Param)
	case "lambda":
		d.Lambda = pointer(s.Param)
	}
	if s.Timeout != 0 {
		d.Timeout = s.Timeout.String()
	}
	return d
}

func (d *document) spec() (spec.Spec, error) {
	s := spec.Spec{
		Input: spec.Input{
			Problem: d.Problem, Instance: d.Instance, Size: d.Size, Seed: uint64(d.Seed),
			Matrix: d.Matrix, RHS: d.RHS, Data: d.Data, Target: d.Target, Exclude: d.Exclude, Standardize: d.Standardize,
			Image: d.Image, Noise: d.Noise, WAV: d.WAV, Bits: d.Bits, Quantize: d.Quantize,
			F: d.F, G: d.G, Lower: d.Lower, Upper: d.Upper,
		},
		Settings: spec.Settings{
			Solver: d.Solver, Param: number(d.Delta), Tau: d.Tau, Sigma: d.Sigma, Rho: d.Rho,
			Tol: number(d.Tol), MaxIter: d.MaxIter, Frame: d.Frame,
		},
	}
	if d.Lambda != nil {
		s.Param = number(d.Lambda)
	}
	var err error
	if d.Timeout != "" {
		if s.Timeout, err = time.ParseDuration(d.Timeout); err != nil {
			return s, fmt.Errorf("timeout = %q is not a duration; write it as '30s' or '2m'", d.Timeout)
		}
	}
	if d.Problem == "" {
		return s, errors.New("no problem is named; add a line such as problem = 'linf'")
	}
	if err := d.checkParam(); err != nil {
		return s, err
	}
	s.Box, err = spec.ParseBox(d.Box)
	return s, err
}

func pointer(n spec.Number) *float64 {
	if !n.Set {
		return nil
	}
	return &n.Value
}

func number(v *float64) spec.Number {
	if v == nil {
		return spec.Number{}
	}
	return spec.Of(*v)
}
