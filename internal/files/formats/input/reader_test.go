package input

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func TestBlocksAreWholeLinesOfTheText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	parts := []string{"\r", "\r", "\n", "a", "1,2", "é", "\xe9", "\ufeff", "\x1a"}
	for range 5000 {
		raw := ""
		for range random.IntN(30) {
			raw += parts[random.IntN(1+random.IntN(len(parts)))]
		}
		want := strings.TrimSuffix(strings.TrimLeft(FromWindows(raw), "\ufeff"), "\x1a")
		for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
			want = strings.ReplaceAll(want, ending, "\n")
		}
		text := TextOfStream(strings.NewReader(raw))
		text.Block = 1 + random.IntN(12)
		n := random.IntN(20)
		if head := text.Head(n); !strings.HasPrefix(want, head) || len(head) <= n && head != want {
			t.Fatalf("%q has the head %q", raw, head)
		}
		var buffer []byte
		var got strings.Builder
		for block := text.Next(&buffer); block != ""; block = text.Next(&buffer) {
			got.WriteString(block)
			if got.Len() < len(want) && !strings.HasSuffix(block, "\n") {
				t.Fatalf("%q has the block %q", raw, block)
			}
		}
		if got.String() != want || text.Err() != nil || (text.Notes() == nil) != utf8.ValidString(raw) {
			t.Fatalf("%q gave %q, %q and %v; want %q", raw, got.String(), text.Notes(), text.Err(), want)
		}
	}
}

func TestAStreamThatBreaksIsAnError(t *testing.T) {
	for _, lines := range []int{1, BlockSize} {
		_, err := TextOfStream(io.MultiReader(strings.NewReader(strings.Repeat("1\n", lines)), iotest.ErrReader(ErrCutShort))).All()
		if err == nil {
			t.Errorf("%d lines passed for the whole text", lines)
		}
	}
}
