package imaging_test

import (
	"image"
	"testing"

	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging"
)

func TestLambdaIsChosenAndComparedWithFreeEdges(t *testing.T) {
	for _, fit := range []string{"squared", "l1"} {
		input := deblurring("motion:9:45", "free", fit)
		photo := photographed(t, input, 1, 40, 48)
		in := openPicture(t, input, photo)
		answer, result := deblurred(t, in, automatic)
		chosen := answer.Settings.Param.Value
		// The same tiles without a crop's edges need about the same λ.
		input.Edges = ""
		mirrored, _ := deblurred(t, openPicture(t, input, photographed(t, input, 1, 40, 48)), automatic)
		if ratio := chosen / mirrored.Settings.Param.Value; ratio < 0.4 || ratio > 2.5 {
			t.Errorf("%s: λ = %g, which is %.2g times that under mirrored edges", fit, chosen, ratio)
		}
		excerpt := in.Subject.(*imaging.Picture).Excerpt(image.Rect(0, 0, 48, 40))
		outcome, err := excerpt.Solve(t.Context(), spec.Box{}, chosen, nil)
		if err != nil || photo.psnr(outcome.Pix) < photo.psnr(result)-1 {
			t.Errorf("%s: the excerpt has %.1f dB, and the whole %.1f: %v", fit, photo.psnr(outcome.Pix), photo.psnr(result), err)
		}
	}
}
