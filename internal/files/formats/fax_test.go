package formats

import (
	"strings"
	"testing"

	"gapscope/internal/files/formats/expect"
)

func TestAFaxMayHaveFillBits(t *testing.T) {
	// The rows are 3 white; 1 white and 2 black; 2 white and 1 black. The first ends in three zeros.
	const endOfLine = "000000000001"
	rows := []string{"1000", "000111" + "11", "0111" + "010"}
	fax := func(fill int, rows ...string) *Files {
		var bits string
		for _, row := range rows {
			bits += strings.Repeat("0", fill) + endOfLine + row
		}
		strip := make([]byte, (len(bits)+7)/8)
		for k, bit := range []byte(bits) {
			strip[k/8] |= (bit - '0') << (7 - k%8)
		}
		return piped(oneStrip(tags{256: 3, 257: 3, 258: 1, 259: 3, 262: 0, 292: 4}, string(strip)))
	}
	for _, fill := range []int{0, 1, 2, 3, 4, 7, 100} {
		img, err := fax(fill, rows...).Image("-")
		expect.NoError(t, err)
		shows(t, img, 1, 3, 1, 1, 1, 1, 0, 0, 1, 1, 0)
		for _, damaged := range [][]string{rows[:2], {rows[0] + "11", rows[1], rows[2]}, {"0111", rows[1], rows[2]}} {
			_, err = fax(fill, damaged...).Image("-")
			expect.Refused(t, err, "damaged")
		}
	}
}
