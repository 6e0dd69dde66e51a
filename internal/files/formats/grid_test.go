package formats

import (
	"bytes"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func TestAVectorMayComeAsAGrid(t *testing.T) {
	values := []float64{1.5, 2, 3, 4, 5, 6}
	var array bytes.Buffer
	expect.NoError(t, WriteNPY(&array, []int{2, 3}, values))
	picture := pictureFile(t, ".tif", &data.Image{Planes: 1, Height: 2, Width: 3, Pix: values, Depth: data.Float32})
	for content, rows := range map[string]int{
		array.String(): 2, string(picture): 2, "1.5,2,3\n4,5,6\n": 2,
		// These are vectors, and would be misread as tables.
		"1,5\n2\n3\n4\n5\n6\n": 6, "n,b\n0,1.5\n1,2\n2,3\n3,4\n4,5\n5,6\n": 6,
	} {
		grid, err := piped(content).VectorOrGrid("-")
		expect.NoError(t, err)
		expect.Matrix(t, grid, rows, values...)
	}
	_, err := piped(pictureFile(t, ".png", colourPicture())).VectorOrGrid("-")
	expect.Refused(t, err, "in colour")
}
