package main

import "fmt"

// Blocks, lines and braille are drawn as shapes, because fonts leave seams between them.

// strokes are the box-drawing characters, as paths from the corner of their cell.
var strokes = map[rune]string{
	'─': "m0 9.5h9", '│': "m4.5 0v18", '╌': "m1 9.5h2.5m2 0h2.5",
	'╭': "m4.5 18v-4q0-4.5 4.5-4.5", '╮': "m4.5 18v-4q0-4.5-4.5-4.5",
	'╰': "m4.5 0v5q0 4.5 4.5 4.5", '╯': "m4.5 0v5q0 4.5-4.5 4.5",
	'└': "m4.5 0v9.5h4.5", '┤': "m4.5 0v18m0-8.5h-4.5", '├': "m4.5 0v18m0-8.5h4.5",
	'┬': "m0 9.5h9m-4.5 0v8.5", '┴': "m0 9.5h9m-4.5 0v-9.5", '┼': "m0 9.5h9m-4.5-9.5v18",
}

// blocks returns the outline of a block character, and nothing for any other.
func blocks(glyph rune, x, y int) string {
	top, height := 0, cellHeight/2
	switch {
	case glyph >= '▁' && glyph <= '█':
		height = cellHeight * int(glyph-'▀') / 8
		top = cellHeight - height
	case glyph != '▀':
		return ""
	}
	return fmt.Sprintf("M%d %dh%dv%dH%dz", x, y+top, cellWidth, height, x)
}

// braille returns the dots of a braille character as very short lines with round ends, and nothing for any other.
func braille(glyph rune, x, y int) (dots string) {
	const blank, full = '\u2800', '\u28ff'
	if glyph < blank || glyph > full {
		return ""
	}
	for row, bits := range [4][2]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}} {
		for column, bit := range bits {
			if (glyph-blank)&bit != 0 {
				dots += fmt.Sprintf("M%g %gh.1", float64(x)+2+4.5*float64(column), float64(y)+2+4.5*float64(row))
			}
		}
	}
	return dots
}
