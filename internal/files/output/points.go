// Package output writes results to files: solutions, paths, traces, linear
// programs and figures. Each file is replaced all at once, and its extension,
// in any letter case, picks the format.
package output

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats"
	"gapscope/internal/job"
)

func arrayExtensions() []string { return []string{".npy", ".csv"} }

func soundExtensions() []string { return append([]string{".wav"}, arrayExtensions()...) }

// SolutionExtensions lists the formats of [Solution] or, for a sound, of [Sound].
func SolutionExtensions(in *job.Instance) []string {
	switch in.Subject.(type) {
	case *job.Picture:
		return append([]string{".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp"}, arrayExtensions()...)
	case *job.Sound:
		return soundExtensions()
	}
	return arrayExtensions()
}

// DualExtensions lists the formats of [Dual].
func DualExtensions(in *job.Instance) []string {
	if _, ok := in.Subject.(*job.Picture); ok {
		return []string{".npy"}
	}
	return arrayExtensions()
}

// write replaces the file at path, if its extension is among the known ones.
func write(path string, known []string, encode func(w io.Writer, extension string) error) error {
	extension := strings.ToLower(filepath.Ext(path))
	if !slices.Contains(known, extension) {
		return fmt.Errorf("%s: the extension picks the format; end the name in one of %s", text.Plain(path), strings.Join(known, ", "))
	}
	return formats.WriteFile(path, func(w io.Writer) error { return encode(w, extension) })
}

// Solution writes x in the original units. For a sound, x is the cosine
// coefficients of one frame.
func Solution(path string, in *job.Instance, x []float64) error {
	known := SolutionExtensions(in)
	if in.Subject.Frames() > 0 {
		known = arrayExtensions()
	}
	return write(path, known, func(w io.Writer, extension string) error {
		if _, n := in.A.Dims(); len(x) != n {
			return fmt.Errorf("there is no solution to write: x has %d of %d entries", len(x), n)
		}
		picture, isPicture := in.Subject.(*job.Picture)
		switch {
		case isPicture:
			return writeImage(w, extension, picture.Image, picture.Framed(x))
		case extension == ".npy":
			return formats.WriteNPY(w, []int{len(x)}, in.Original(x))
		}
		table := namedValues(w, in.ColumnName, in.Original(x))
		if value, fitted := intercept(in, x); fitted {
			table.Text(interceptName)
			numbers(table, value)
		}
		return table.Flush()
	})
}

// Dual writes y, in the units of the problem as it was solved.
func Dual(path string, in *job.Instance, y []float64) error {
	return write(path, DualExtensions(in), func(w io.Writer, extension string) error {
		if m, _ := in.A.Dims(); len(y) != m {
			return fmt.Errorf("there is no dual point to write: y has %d of %d entries", len(y), m)
		}
		picture, isPicture := in.Subject.(*job.Picture)
		switch {
		case isPicture && (picture.Indirect == nil || !in.Kind.Takes("matrix")):
			// The differences down and across, then the fit of a blur or a mask.
			scene, y := picture.Scene(), picture.Layers(y)
			size := scene.Planes * scene.Height * scene.Width
			layers := make([]float64, 0, len(y))
			for layer := range slices.Chunk(y, size) {
				layers = append(layers, interleave(layer, picture.Planes)...)
			}
			return formats.WriteNPY(w, append([]int{len(y) / size}, imageShape(scene)...), layers)
		case extension == ".npy":
			return formats.WriteNPY(w, []int{len(y)}, y)
		}
		return namedValues(w, in.RowName, y).Flush()
	})
}

// Sound writes a recording. As an array it has one column to a channel.
func Sound(path string, s *data.Sound) error {
	return write(path, soundExtensions(), func(w io.Writer, extension string) error {
		if extension == ".wav" {
			return formats.WriteWAV(w, s)
		}
		channels := len(s.Channels)
		samples := interleave(slices.Concat(s.Channels...), channels)
		if extension == ".npy" {
			shape := []int{len(samples) / channels}
			if channels > 1 {
				shape = append(shape, channels)
			}
			return formats.WriteNPY(w, shape, samples)
		}
		names := []string{"seconds"}
		for c := range channels {
			names = append(names, "channel"+strconv.Itoa(c))
		}
		table := newTable(w, names...)
		for i := range s.Channels[0] {
			table.Number(float64(i) / float64(s.Rate))
			numbers(table, samples[i*channels:][:channels]...)
		}
		return table.Flush()
	})
}

// Estimate writes a graph's matrix. A table has the names along its top and down its
// side, around an empty corner as R and pandas write it.
func Estimate(path string, in *job.Instance, e *job.Estimate) error {
	return write(path, arrayExtensions(), func(w io.Writer, extension string) error {
		n, dense := len(e.Diagonal), e.Dense()
		if extension == ".npy" {
			return formats.WriteNPY(w, []int{n, n}, dense)
		}
		table := newTable(w, append([]string{""}, in.RowNames...)...)
		for i, name := range in.RowNames {
			table.Text(name)
			numbers(table, dense[i*n:][:n]...)
		}
		return table.Flush()
	})
}

func writeImage(w io.Writer, extension string, like *data.Image, x []float64) error {
	switch extension {
	case ".npy":
		return formats.WriteNPY(w, imageShape(like), interleave(x, like.Planes))
	case ".csv":
		table := formats.NewCSV(w)
		for row := range slices.Chunk(interleave(x, like.Planes), like.Width*like.Planes) {
			numbers(table, row...)
		}
		return table.Flush()
	}
	return formats.WriteImage(w, extension, like.WithPixels(x))
}

func imageShape(img *data.Image) []int {
	if img.Planes == 1 {
		return []int{img.Height, img.Width}
	}
	return []int{img.Height, img.Width, img.Planes}
}

// interleave turns planes that follow one another into the last axis.
func interleave(stacked []float64, planes int) []float64 {
	if planes == 1 {
		return stacked
	}
	mixed := make([]float64, len(stacked))
	size := len(stacked) / planes
	for p := range planes {
		for k, v := range stacked[p*size:][:size] {
			mixed[k*planes+p] = v
		}
	}
	return mixed
}
