package output

import (
	"path/filepath"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats"
	"gapscope/internal/job"
)

// Loss says what the file that [Write] wrote does not keep of a result, if anything.
func Loss(path string, out *job.Output) string {
	var loss string
	extension := filepath.Ext(path)
	switch {
	case out.Image != nil:
		loss = formats.ImageLoss(extension, out.Image)
	case out.Sound != nil && strings.EqualFold(extension, ".wav"):
		loss = soundLoss(out)
	}
	if loss == "" {
		return ""
	}
	return path + " " + loss
}

func soundLoss(out *job.Output) string {
	var losses []string
	if out.SoundLoss != "" {
		losses = append(losses, out.SoundLoss)
	}
	if clamped := formats.ClampedInWAV(out.Sound); clamped > 0 {
		losses = append(losses, "clamps "+text.Count(clamped)+" of its samples to full scale; .npy would keep them")
	}
	return strings.Join(losses, ". It ")
}
