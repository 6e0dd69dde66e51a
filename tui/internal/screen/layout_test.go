package screen

import (
	"image"
	"strings"
	"testing"

	"gapscope/tui/internal/theme"
)

// filled is a block that is all one letter.
func filled(letter string) Block {
	return Unframed(func(width, height int) string {
		return strings.TrimSuffix(strings.Repeat(strings.Repeat(letter, width)+"\n", height), "\n")
	})
}

func TestBlocksDivideTheirArea(t *testing.T) {
	a := filled("a")
	b := filled("b")
	c := filled("c")
	half := func(_, height int) int { return height / 2 }
	for name, test := range map[string]struct {
		block         Block
		width, height int
		want          string
	}{
		"equal shares":  {Row(a, b, c), 8, 1, "aabbbccc"},
		"weights":       {Row(a.Weighted(3), b), 8, 1, "aaaaaabb"},
		"fixed first":   {Row(a, b.Fixed(4), c), 8, 1, "aabbbbcc"},
		"fitted":        {Column(a.Fitted(half), b, c), 1, 4, "a a b c"},
		"absent":        {Row(a, Block{}.Fixed(2), Column(Block{}), b), 4, 1, "aabb"},
		"nothing left":  {Column(a.Fixed(1), b), 2, 1, "aa"},
		"all are fixed": {Row(a.Fixed(1), b.Fixed(2)), 3, 1, "abb"},
		"nested":        {Row(a, Column(b, c)), 4, 2, "aabb aacc"},
	} {
		got := new(Board).Draw(nil, test.block, image.Rect(0, 0, test.width, test.height))
		if got != strings.ReplaceAll(test.want, " ", "\n") {
			t.Errorf("%s: got %q, want the lines %q", name, got, test.want)
		}
	}
}

func TestAClickFindsThePaneThatWasDrawnThere(t *testing.T) {
	pane := func(name string) Block {
		return Framed(Pane{Name: name, Draw: func(int, int) string { return "" }})
	}
	c := &Context{Theme: theme.New(theme.Terminal{})}
	var board Board
	board.Clear()
	board.Draw(c, Row(pane("left"), Column(filled("a").Fixed(2), pane("right"))), image.Rect(0, 1, 20, 11))
	if name, inside := board.Pick(c, 12, 4); name != "right" || inside != image.Pt(1, 0) {
		t.Errorf("the click is at %v in %q", inside, name)
	}
	if name, _ := board.Pick(c, 12, 2); name != "" {
		t.Errorf("a click on text picks %q", name)
	}
}
