package tv

import "math"

func plainKernels() kernels {
	all := kernels{
		prices:         func(k *coefficients, r *priceRow) { pricesPlain(k, r, 0, false) },
		reflectPrices:  func(k *coefficients, r *priceRow) { pricesPlain(k, r, 0, true) },
		pulledTerms:    pulledTermsPlain,
		absoluteTerms:  func(k *coefficients, r *termsRow, s *sums) { termsPlain(k, r, s, false) },
		quadraticTerms: func(k *coefficients, r *termsRow, s *sums) { termsPlain(k, r, s, true) },
		distance:       distancePlain,
	}
	for how := range rules {
		all.step[how], all.reflect[how] = plainSweeps(how, false), plainSweeps(how, true)
	}
	return all
}

func plainSweeps(how rule, reflect bool) sweeps {
	return sweeps{
		primal: func(k *coefficients, r *stepRow) { primalPlain(k, r, r.bar, how, reflect) },
		dual:   func(k *coefficients, r *stepRow) { dualPlain(k, r, r.barBelow, reflect) },
		both: func(k *coefficients, r *stepRow) {
			primalPlain(k, r, r.spare, how, reflect)
			dualPlain(k, r, r.spare, reflect)
			copy(r.bar, r.spare)
		},
	}
}

// clip passes NaN through. It has no branch, which noisy pixels would mispredict.
func clip(v, lower, upper float64) float64 { return min(max(v, lower), upper) }

// adjoint returns (Aᵀy)ⱼ.
func (r *pixelRow) adjoint(j int) float64 {
	var left, right float64
	if j > 0 {
		left = r.across[j-1]
	}
	if j < len(r.across)-1 {
		right = r.across[j]
	}
	return (r.above[j] - r.down[j]) + (left - right)
}

// forward returns vⱼ₊₁ − vⱼ, or 0 in the last column.
func forward(v []float64, j int) float64 {
	if j+1 < len(v) {
		return v[j+1] - v[j]
	}
	return 0
}

// fitted returns prox_τf(v), or v if the data is NaN.
func (k *coefficients) fitted(v, data float64) float64 {
	if math.IsNaN(data) {
		return v
	}
	v -= data
	return data + k.shrink*(v-clip(v, -k.threshold, k.threshold))
}

func primalPlain(k *coefficients, r *stepRow, bar []float64, how rule, reflect bool) {
	x := r.pixels.x
	data, bar := r.pixels.data[:len(x)], bar[:len(x)]
	for j, old := range x {
		v := old - k.tau*r.pixels.adjoint(j)
		if how == pulled || how == masked {
			v -= k.tau * data[j]
		} else {
			v = k.fitted(v, data[j])
		}
		v = clip(v, k.lower, k.upper)
		bar[j] = v + k.theta*(v-old)
		switch how {
		case pulled:
			r.out[j] = bar[j]
		case masked:
			data[j] = r.prices.price(k, j, bar[j], false)
		}
		if reflect {
			v = k.weight*bar[j] + k.anchorWeight*r.x0[j]
		}
		x[j] = v
	}
}

func dualPlain(k *coefficients, r *stepRow, below []float64, reflect bool) {
	bar := r.bar
	ps, qs := r.p[:len(bar)], r.q[:len(bar)]
	below = below[:len(bar)]
	for j := range bar {
		p := ps[j] + k.sigma*(below[j]-bar[j])
		q := qs[j] + k.sigma*forward(bar, j)
		scale := min(1, k.lambda/math.Sqrt(p*p+q*q+tiny))
		p, q = scale*p, scale*q
		if reflect {
			p = k.weight*(2*p-ps[j]) + k.anchorWeight*r.p0[j]
			q = k.weight*(2*q-qs[j]) + k.anchorWeight*r.q0[j]
		}
		ps[j], qs[j] = p, q
	}
}

// price returns entry j of q after a step, given Kx̄ there.
func (r *priceRow) price(k *coefficients, j int, kx float64, reflect bool) (next float64) {
	if !math.IsNaN(r.measured[j]) {
		next = clip(k.fitShrink*(r.fit[j]+k.fitSigma*(kx-r.measured[j])), -k.fitLimit, k.fitLimit)
	}
	if reflect {
		return k.weight*(2*next-r.fit[j]) + k.anchorWeight*r.fit0[j]
	}
	return next
}

// pricesPlain steps the entries of q from an index on.
func pricesPlain(k *coefficients, r *priceRow, from int, reflect bool) {
	for j := from; j < len(r.fit); j++ {
		r.fit[j] = r.price(k, j, r.kx[j], reflect)
	}
}

func pulledTermsPlain(k *coefficients, r *termsRow, total *sums) {
	var s sums
	for j, x := range r.pixels.x {
		down, across := r.below[j]-x, forward(r.pixels.x, j)
		xi := -r.pixels.adjoint(j) - r.pixels.data[j]
		s.tv += math.Sqrt(down*down + across*across)
		s.pulls += math.Abs(r.pixels.data[j])
		if xi < 0 {
			s.down.add(side{1, -xi, -xi})
		} else if xi != 0 {
			s.up.add(side{1, xi, xi})
		}
		if x <= k.lower || x >= k.upper {
			s.touching++
		}
	}
	total.add(&s)
}

func termsPlain(k *coefficients, r *termsRow, total *sums, quadratic bool) {
	var s sums
	for j, x := range r.pixels.x {
		d, xi := r.pixels.data[j], -r.pixels.adjoint(j)
		down, across := r.below[j]-x, forward(r.pixels.x, j)
		s.tv += math.Sqrt(down*down + across*across)
		if quadratic {
			v := clip(d+xi, k.lower, k.upper)
			s.f += (x - d) * (x - d) / 2
			s.conjugate += xi * (d + xi/2)
			s.boxed += xi*v - (v-d)*(v-d)/2
			continue
		}
		// From the clipped kink v, ξv − |v − d| has slope ξ − 1 upwards and ξ + 1 downwards.
		v := clip(d, k.lower, k.upper)
		s.f += math.Abs(x - d)
		s.conjugate += xi * d
		s.boxed += xi*v - math.Abs(v-d)
		if xi > k.rise {
			s.boxed += (xi - 1) * (k.upper - v)
		} else if xi < k.fall {
			s.boxed += (xi + 1) * (k.lower - v)
		}
		if size := math.Abs(xi); size > k.limit {
			s.over++
			s.largest = max(s.largest, size)
		}
	}
	total.add(&s)
}

func distancePlain(_ *coefficients, r *distanceRow, total *sums) {
	var xx, yy, cross float64
	for j := range r.x1 {
		dx := r.x1[j] - r.x2[j]
		dp, dq := r.p1[j]-r.p2[j], r.q1[j]-r.q2[j]
		xx += dx * dx
		yy += dp*dp + dq*dq
		cross += (r.below1[j] - r.below2[j] - dx) * dp
		if j+1 < len(r.x1) {
			cross += (r.x1[j+1] - r.x2[j+1] - dx) * dq
		}
	}
	total.add(&sums{xx: xx, yy: yy, cross: cross})
}
