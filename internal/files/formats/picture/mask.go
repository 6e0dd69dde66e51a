package picture

import (
	"io"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
)

const (
	// ringingReach is how far, in pixels, a JPEG block of 8×8 spreads an edge.
	ringingReach = 7
	// leastShare of a mark's level tells it from its ringing. It is under a half, since a damaged pixel that is kept does more harm.
	leastShare = 0.4
	// faint is the share of a mask's brightest level below which a level may be an artefact of compression.
	faint = 0.1
	// ringingLevels is how many different faint levels are too many for labels.
	ringingLevels = 6
	// A layer with photographColours, of which pure black covers less than leastBackground, is no drawn mask.
	photographColours = 16
	leastBackground   = 0.25
)

// ReadMask decodes a picture that marks some pixels of another. It returns one plane, with 1 at
// those pixels and 0 elsewhere.
func ReadMask(file *io.SectionReader, of *data.Image) (*data.Image, error) {
	d := decoder{keepsAlpha: true}
	img, _, err := d.read(file)
	if err != nil {
		return nil, err
	}
	return d.mask(img, of)
}

// MaskFromArray is [ReadMask] for an array that [FromArray] takes.
func MaskFromArray(a *array.Array, of *data.Image) (*data.Image, error) {
	d := decoder{keepsAlpha: true}
	img, err := d.fromArray(a)
	if err != nil {
		return nil, err
	}
	return d.mask(img, of)
}

func (d *decoder) mask(img, of *data.Image) (*data.Image, error) {
	if err := checkMemory(img.Width, img.Height, 3, 0); err != nil {
		return nil, err
	}
	var marked func(k int) bool
	var note string
	switch {
	case d.lossy:
		marked, note = withoutRinging(img)
	case slices.ContainsFunc(d.alpha, func(opacity float64) bool { return opacity != d.alpha[0] || opacity <= 0 }):
		marked, note = byTransparency(img, d.alpha)
	default:
		marked = func(k int) bool { return !isBlack(img, k) }
		note = noteOnFaintPixels(img)
	}
	mask := &data.Image{Planes: 1, Height: img.Height, Width: img.Width, Pix: make([]float64, img.Height*img.Width), Notes: img.Notes}
	for k := range mask.Pix {
		if marked(k) {
			mask.Pix[k] = 1
		}
	}
	if note != "" {
		mask.Notes = append(mask.Notes, note)
	}
	if img.Orientation == 0 && of.Orientation != 0 {
		turnLike(mask, of)
	}
	return mask, nil
}

// colour is a pixel's red, green and blue, or its grey and two zeros. Its zero value is black.
type colour [3]float64

func colourAt(img *data.Image, k int) (c colour) {
	for plane := range img.Planes {
		c[plane] = img.Pix[plane*img.Height*img.Width+k]
	}
	return c
}

func isBlack(img *data.Image, k int) bool { return colourAt(img, k) == colour{} }

// byTransparency tells paint on a transparent layer from holes that were erased in an opaque one. Black
// paint and a black layer differ only in their area, so the smaller part is taken to be the marked one.
func byTransparency(img *data.Image, alpha []float64) (marked func(k int) bool, note string) {
	fullest := slices.Max(alpha)
	var transparent, solid, black int
	colours := map[colour]bool{}
	for k, opacity := range alpha {
		if opacity <= 0 {
			transparent++
		} else if opacity == fullest {
			solid++
			if isBlack(img, k) {
				black++
			}
			if len(colours) < photographColours {
				colours[colourAt(img, k)] = true
			}
		}
	}
	isPhotograph := len(colours) == photographColours && float64(black) < leastBackground*float64(solid)
	switch {
	case 2*transparent >= len(alpha), transparent > 0 && black == 0 && !isPhotograph:
		return func(k int) bool { return alpha[k] > 0 }, "took what is painted on the transparent layer as missing, and the rest as known"
	case isPhotograph:
		return func(k int) bool { return alpha[k] < fullest }, "took the transparent pixels as missing, and the rest as known"
	}
	return func(k int) bool { return alpha[k] < fullest || !isBlack(img, k) },
		"took the opaque black pixels as known, and the transparent ones, like any others, as missing"
}

// withoutRinging marks the pixels that have leastShare of any level within reach. Ringing is in proportion
// to the edge that causes it, so this keeps a dark stroke that lies apart from a white one.
func withoutRinging(img *data.Image) (marked func(k int) bool, note string) {
	levels := luma(img)
	brightest := slices.Max(levels)
	marked = func(k int) bool {
		level := levels[k]
		if level <= faint*brightest || level >= leastShare*brightest {
			return level > faint*brightest
		}
		x, y := k%img.Width, k/img.Width
		left, right := max(0, x-ringingReach), min(img.Width, x+ringingReach+1)
		for row := max(0, y-ringingReach); row < min(img.Height, y+ringingReach+1); row++ {
			if level < leastShare*slices.Max(levels[row*img.Width:][left:right]) {
				return false
			}
		}
		return true
	}
	return marked, "JPEG blurs a mask, so the faint pixels around its marks count as known; a PNG would be exact"
}

// luma returns the brightness that JPEG stores at full resolution. The colours bleed further.
func luma(img *data.Image) []float64 {
	if img.Planes == 1 {
		return img.Pix
	}
	n := img.Height * img.Width
	levels := make([]float64, n)
	for k := range levels {
		levels[k] = 0.299*img.Pix[k] + 0.587*img.Pix[n+k] + 0.114*img.Pix[2*n+k]
	}
	return levels
}

// noteOnFaintPixels warns of an exact mask that looks as if it had once been a JPEG file.
func noteOnFaintPixels(img *data.Image) string {
	levels := luma(img)
	limit := faint * slices.Max(levels)
	count := 0
	seen := map[float64]bool{}
	for _, level := range levels {
		if level > 0 && level <= limit {
			count++
			if len(seen) < ringingLevels {
				seen[level] = true
			}
		}
	}
	if len(seen) < ringingLevels {
		return ""
	}
	return text.Count(count) + " pixels are nearly black, and count as missing; if they are traces of compression, make them black"
}

// turnLike fits a mask without an orientation tag to a picture that was turned by one. An editor
// shows the picture turned, but a script may have seen it as stored. Only the shape can tell.
func turnLike(mask, of *data.Image) {
	width, height, to := orient(of.Orientation, mask.Width, mask.Height)
	fitsTurned := width == of.Width && height == of.Height
	fitsAsItIs := mask.Width == of.Width && mask.Height == of.Height
	switch {
	case fitsTurned && fitsAsItIs:
		mask.Notes = append(mask.Notes, "the picture has an orientation tag, and the mask is laid on it as it is shown, not as stored")
	case fitsTurned:
		turned := make([]float64, len(mask.Pix))
		for k, v := range mask.Pix {
			turned[to.start+k%mask.Width*to.across+k/mask.Width*to.down] = v
		}
		mask.Width, mask.Height = width, height
		mask.Pix = turned
		mask.Notes = append(mask.Notes, "the mask fits the picture as stored, so it is turned by the picture's orientation tag too")
	}
}
