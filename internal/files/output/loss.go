package output

import (
	"fmt"
	"path/filepath"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats"
	"gapscope/internal/job"
)

// SolutionLoss says what the file that [Solution] wrote does not keep of x, if anything.
func SolutionLoss(path string, in *job.Instance, x []float64) string {
	picture, ok := in.Subject.(*job.Picture)
	if !ok {
		return ""
	}
	return about(path, formats.ImageLoss(filepath.Ext(path), picture.WithPixels(picture.Framed(x))))
}

// SoundLoss says what the file that [Sound] wrote does not keep, if anything.
func SoundLoss(path string, in *job.Instance, s *data.Sound) string {
	sound, ok := in.Subject.(*job.Sound)
	if !ok || !strings.EqualFold(filepath.Ext(path), ".wav") {
		return ""
	}
	var losses []string
	if given := sound.Quantised.Bits; in.Input.WAV != "" && s.Bits < given {
		losses = append(losses, fmt.Sprintf("has %d bits a sample, where the input has %d: "+
			"a sound quantised to %d bits is restored to %[1]d", s.Bits, given, in.Input.Bits))
	}
	if clamped := formats.ClampedInWAV(s); clamped > 0 {
		losses = append(losses, "clamps "+text.Count(clamped)+" of its samples to full scale; .npy would keep them")
	}
	return about(path, strings.Join(losses, ". It "))
}

func about(path, loss string) string {
	if loss == "" {
		return ""
	}
	return path + " " + loss
}
