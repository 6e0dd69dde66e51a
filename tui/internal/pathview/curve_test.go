package pathview

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/samples"
)

// curvedLoss is that of least squares, but says that its path is curved.
type curvedLoss struct{ samples.Loss }

func (l curvedLoss) Traits() samples.Traits {
	traits := l.Loss.Traits()
	traits.Path = samples.Curved
	return traits
}

func TestACurvedPathIsNotCalledStraight(t *testing.T) {
	c := explorer(t, "lasso", "diabetes")
	c.Instance.Kind.Loss = curvedLoss{c.Instance.Kind.Loss}
	v := New().(*view)
	v.Show(c)
	settle(v)
	shows(t, v, "x moves along a curve")
	drawn := ansi.Strip(v.Render(140, 40))
	if strings.Contains(drawn, "straight") || !strings.Contains(drawn, "last point of the grid") {
		t.Errorf("got\n%s", drawn)
	}
	if first := v.Explain().Sections[0]; first.Heading != "Why is x curved?" {
		t.Errorf("the explanation starts with %+v", first)
	}
}
