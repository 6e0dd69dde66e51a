package samples

import "sort"

// curve is the error on one fold's held-out rows, as the parameter falls. All its pieces are added in the same way.
type curve struct {
	// values[k] is the error at params[k]. Without cross, it holds from there up to params[k−1].
	// With cross, the error a share t of the way from params[k−1] to params[k] is
	//
	//	(1−t)²·values[k−1] + 2t(1−t)·cross[k] + t²·values[k].
	params, values, cross []float64
}

func (c *curve) addStep(param, value float64) {
	c.params = append(c.params, param)
	c.values = append(c.values, value)
}

func (c *curve) addQuadratic(param, value, cross float64) {
	c.addStep(param, value)
	c.cross = append(c.cross, cross)
}

func (c *curve) addLinear(param, value float64) {
	previous := value
	if len(c.values) > 0 {
		previous = c.values[len(c.values)-1]
	}
	c.addQuadratic(param, value, (previous+value)/2)
}

func (c *curve) inSteps() bool { return c.cross == nil }

func (c *curve) lastParam() float64 { return c.params[len(c.params)-1] }

// at returns the error at a parameter. Beyond either end it is that of the end.
func (c *curve) at(param float64) float64 {
	k := sort.Search(len(c.params), func(k int) bool { return c.params[k] <= param })
	if k == 0 || k == len(c.params) || c.inSteps() {
		return c.values[min(k, len(c.params)-1)]
	}
	t := (c.params[k-1] - param) / (c.params[k-1] - c.params[k])
	return (1-t)*(1-t)*c.values[k-1] + 2*t*(1-t)*c.cross[k] + t*t*c.values[k]
}
