package statement

import (
	"slices"
	"strings"
	"testing"
)

func TestALongCommandBreaksOnlyBetweenFlags(t *testing.T) {
	got := wrapCommand([]string{"gapscope", "solve", "lasso", "--data", "a --b's --c.csv", "--target", "y"}, 32)
	want := []string{`gapscope solve lasso \`, `  --data 'a --b'\''s --c.csv' \`, `  --target y`}
	if !slices.Equal(strings.Split(got, "\n"), want) {
		t.Errorf("got %q", got)
	}
}
