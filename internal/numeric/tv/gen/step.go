package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"

	"gapscope/internal/numeric/kernel/gen/avx"
)

// sweep selects one of the step kernels.
type sweep struct {
	primal, dual, reflect bool
	rule                  string
}

// The rules beside that of a fit, as they appear in the kernels' names.
const gaps, pulled, masked = "Gaps", "Pulled", "Masked"

// known returns all ones in the lanes that are not NaN.
func known(v avx.Vec) avx.Vec {
	const ordered = 7
	return avx.Apply(VCMPPD, U8(ordered), v, v)
}

func (s sweep) emit() {
	l := newLoop()
	l.open(l.r, "bar")
	if s.primal {
		l.openPixels()
		l.hold("tau", "threshold", "lower", "upper")
		if s.reflect {
			l.open(l.r, "x0")
		}
		switch s.rule {
		case pulled:
			l.open(l.r, "out")
		case masked:
			s.openPrices(l, l.r.Field("prices"))
		}
	}
	if s.dual {
		l.hold("sigma", "lambda", "one")
		l.open(l.r, "q")
		if s.primal {
			l.bases["p"] = l.bases["above"]
		} else {
			l.open(l.r, "p", "barBelow")
		}
		if s.reflect {
			l.open(l.r, "p0", "q0")
		}
	}
	l.held["negativeThreshold"] = avx.Sub(avx.Zero(), l.scalar("threshold"))
	restore := flushSubnormals()
	l.run(l.r.Field("bar"), func() { s.body(l) })
	restore()
}

// body stores only after its last load, for rows of a width such as 512 share
// their low address bits, and the processor would order the two.
func (s sweep) body(l *loop) {
	var x, bar, price avx.Vec
	if s.primal {
		x, bar = s.primalStep(l)
		if s.rule == masked {
			price = s.price(l, l.load("data"), bar)
		}
	} else {
		bar = l.load("barBelow")
	}
	if s.dual {
		p, q := s.dualStep(l, bar)
		l.store("p", p)
		l.store("q", q)
	}
	if s.primal {
		l.store("x", x)
		l.store("bar", bar)
	}
	switch s.rule {
	case pulled:
		l.store("out", bar)
	case masked:
		l.store("data", price)
	}
}

func (s sweep) primalStep(l *loop) (x, bar avx.Vec) {
	xi := l.xi()
	old, data := l.load("x"), l.load("data")
	if s.rule == pulled || s.rule == masked {
		x = avx.AddProduct(avx.Read(old), avx.Sub(xi, data), l.scalar("tau"))
	} else {
		r := avx.AddProduct(avx.Sub(old, data), xi, l.scalar("tau"))
		r = avx.Sub(r, avx.Min(l.scalar("threshold"), avx.Max(l.scalar("negativeThreshold"), r)))
		x = avx.AddProduct(data, r, l.scalar("shrink"))
	}
	if s.rule == gaps {
		// The fitted pixel is NaN where its data is.
		VFMADD213PD(old, l.scalar("tau"), xi)
		VBLENDVPD(known(x), x, xi, x)
	}
	x = l.clip(x)
	bar = avx.Sub(x, old)
	VFMADD213PD(x, l.scalar("theta"), bar)
	if s.reflect {
		x = anchor(l, bar, "x0")
	}
	return x, bar
}

func (s sweep) dualStep(l *loop, below avx.Vec) (p, q avx.Vec) {
	here := l.load("bar")
	p = avx.AddProduct(l.load("p"), l.scalar("sigma"), avx.Sub(below, here))
	q = avx.AddProduct(l.load("q"), l.scalar("sigma"), l.forward(l.right("bar"), here))
	square := avx.AddProduct(avx.AddProduct(l.scalar("tiny"), q, q), p, p)
	scale := avx.Min(l.scalar("one"), avx.Apply(VDIVPD, sqrt(square), l.scalar("lambda")))
	if !s.reflect {
		return avx.Mul(p, scale), avx.Mul(q, scale)
	}
	scale = avx.Add(scale, scale)
	VFMSUB213PD(l.load("p"), scale, p)
	VFMSUB213PD(l.load("q"), scale, q)
	return anchor(l, p, "p0"), anchor(l, q, "q0")
}

// prices emits the step of q, the dual point of the fit.
func (s sweep) prices() {
	l := newLoop()
	l.open(l.r, "fit", "kx")
	s.openPrices(l, l.r)
	restore := flushSubnormals()
	avx.While("entries", l.j, avx.Word(l.r.Field("fit").Len()), avx.Lanes, func() {
		l.store("fit", s.price(l, l.load("fit"), l.load("kx")))
	})
	restore()
}

func (s sweep) openPrices(l *loop, row gotypes.Component) {
	l.open(row, "measured")
	if s.reflect {
		l.open(row, "fit0")
	}
}

func (s sweep) price(l *loop, old, kx avx.Vec) avx.Vec {
	measured := l.load("measured")
	next := avx.Mul(avx.AddProduct(avx.Read(old), l.scalar("fitSigma"), avx.Sub(kx, measured)), l.scalar("fitShrink"))
	limit := l.scalar("fitLimit")
	next = avx.And(avx.Min(limit, avx.Max(avx.Sub(avx.Zero(), limit), next)), known(measured))
	if s.reflect {
		return anchor(l, avx.Sub(avx.Add(next, next), old), "fit0")
	}
	return next
}

// anchor returns w·v + (1 − w)·origin.
func anchor(l *loop, v avx.Vec, origin string) avx.Vec {
	return avx.AddProduct(avx.Mul(l.load(origin), l.scalar("anchorWeight")), v, l.scalar("weight"))
}

// flushSubnormals rounds results below 2⁻¹⁰²² to zero until restore. Iterates
// decay geometrically in flat black regions, and subnormal arithmetic is slow.
func flushSubnormals() (restore func()) {
	const flushToZero = 1 << 15
	saved, changed := AllocLocal(4), AllocLocal(4)
	control := GP32()
	VSTMXCSR(saved)
	MOVL(saved, control)
	ORL(U32(flushToZero), control)
	MOVL(control, changed)
	VLDMXCSR(changed)
	return func() { VLDMXCSR(saved) }
}
