package picture

import (
	"fmt"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
)

var depthNames = map[data.Depth]string{data.Uint16: "16-bit", data.Float32: "floating-point", data.Float64: "floating-point"}

// Loss says what [Write] does not keep of img, and which format would. It is
// empty if the values are only rounded to the depth that they came with.
func Loss(extension string, img *data.Image) string {
	f, err := plan(extension, img)
	if err != nil {
		return ""
	}
	losses := []string{f.lostValues(img), f.lostProfile(img.Profile)}
	return strings.Join(slices.DeleteFunc(losses, func(loss string) bool { return loss == "" }), ". It ")
}

func (f form) lostProfile(profile data.Profile) string {
	switch {
	case profile.ICC != nil && !f.holdsProfile():
		return "has no colour profile, so its colours may be shown differently; .png, .tif or .jpg would keep the input's"
	case f.format != "png" && departsFromSRGB(profile):
		return "lacks the input's gamma and primaries, so its colours may be shown differently; .png would keep them"
	}
	return ""
}

func (f form) lostValues(img *data.Image) string {
	if f.depth >= data.Float32 {
		return ""
	}
	var losses []string
	switch {
	case f.shades != data.UnitRange:
		scaled := fmt.Sprintf("%s is scaled to %d bits from black to white", f.shades, f.bits())
		losses = append(losses, "has no real units and would clamp them, so "+scaled)
	case f.depth < img.Depth:
		losses = append(losses, fmt.Sprintf("has %d bits a channel, where the input is %s", f.bits(), depthNames[img.Depth]))
	}
	// What rounds to black or white is not lost.
	slack := 0.5 / f.white()
	clamped := 0
	for _, v := range img.Pix {
		if share := f.shades.Share(v); share < -slack || share > 1+slack {
			clamped++
		}
	}
	if clamped > 0 {
		losses = append(losses, fmt.Sprintf("clamps %s of its values to the range %s", text.Count(clamped), f.shades))
	}
	keepers := ".npy"
	switch {
	case losses == nil:
		return ""
	case img.Depth >= data.Float32:
		keepers = ".tif or .npy"
	case clamped == 0:
		keepers = ".png, .tif or .npy"
	}
	return strings.Join(losses, ", and ") + "; " + keepers + " would keep the values"
}
