package blur

import (
	"math/cmplx"

	"gapscope/internal/numeric/dct"
	"gapscope/internal/numeric/kernel"
)

// strip is how many columns are gathered at a time: two cache lines of each row.
const strip = 8

// spectral multiplies Fourier transforms, one plane at a time. The kernel is real, so the upper
// half of a plane goes through as the real part and the lower half as the imaginary part, each
// with margins as wide as the kernel reaches.
type spectral struct {
	Problem
	// half is the height of the upper half. down and across transform the columns and rows of z.
	half         int
	down, across dct.Fourier
	z            []complex128
	// spectrum is the kernel's, column by column and over the size of z.
	spectrum []complex128
	// shown lists where each row of the scene shows: 2t for the real part of row t of z, 2t+1 for the imaginary.
	shown [][]int

	team   *kernel.Team
	spaces []workspace

	// The pass under way.
	dst, src []float64
	adjoint  bool

	// These are bound once, so that a pass does not allocate.
	loadPart, columnsPart, storePart, foldPart func(part int)
}

// workspace is one thread's.
type workspace struct {
	// columns has a strip of z, column by column. spare is room for a transform.
	columns, spare []complex128
	// wide has a row of each half, with its margins.
	wide [2][]float64
}

// transformSize returns the size of z for a problem.
func transformSize(p Problem) (height, width int) {
	return dct.QuickLength((p.Height+1)/2 + p.Kernel.Height - 1), dct.QuickLength(p.Width + p.Kernel.Width - 1)
}

func newSpectral(p Problem, team *kernel.Team) *spectral {
	height, width := transformSize(p)
	sceneHeight, _ := p.Scene()
	s := &spectral{
		Problem:  p,
		half:     (p.Height + 1) / 2,
		down:     dct.NewFourier(height),
		across:   dct.NewFourier(width),
		z:        make([]complex128, height*width),
		spectrum: make([]complex128, height*width),
		shown:    make([][]int, sceneHeight),
		team:     team,
		spaces:   make([]workspace, min(team.Size(), width/strip)),
	}
	wide := p.Width + p.Kernel.Width - 1
	for i := range s.spaces {
		s.spaces[i] = workspace{
			columns: make([]complex128, strip*height),
			spare:   make([]complex128, max(height, width)),
			wide:    [2][]float64{make([]float64, wide), make([]float64, wide)},
		}
	}
	r, _ := p.Kernel.reach()
	for place := range 2 * (s.half + 2*r) {
		i := s.sceneRow(place%2*s.half + place/2 - r)
		s.shown[i] = append(s.shown[i], place)
	}
	s.transformKernel()
	s.loadPart = s.shared(height, s.loadRow)
	s.columnsPart = s.shared(width/strip, s.filterColumns)
	s.storePart = s.shared(s.half+2*r, s.storeRow)
	s.foldPart = s.shared(sceneHeight, s.foldRow)
	return s
}

// transformKernel sets the spectrum, by way of z.
func (s *spectral) transformKernel() {
	height, width := s.down.Len(), s.across.Len()
	s.Kernel.each(func(down, across int, weight float64) {
		s.row(modulo(-down, height))[modulo(-across, width)] = complex(weight/float64(height*width), 0)
	})
	for t := range height {
		s.across.Transform(s.row(t), s.spaces[0].spare)
	}
	for j := range width {
		column := s.spectrum[j*height:][:height]
		for t := range column {
			column[t] = s.row(t)[j]
		}
		s.down.Transform(column, s.spaces[0].spare)
	}
}

// sceneRow returns the row of the scene that shows at row i of the frame, or beyond it. If the height
// is odd, the lower half asks for one row past a free scene, which no result depends on.
func (s *spectral) sceneRow(i int) int {
	above, _ := s.Margins()
	height, _ := s.Scene()
	return Mirror(above+i, height)
}

// shared cuts n pieces of work into one part for each workspace.
func (s *spectral) shared(n int, work func(w *workspace, k int)) func(part int) {
	return func(part int) {
		for k := part * n / len(s.spaces); k < (part+1)*n/len(s.spaces); k++ {
			work(&s.spaces[part], k)
		}
	}
}

func (s *spectral) row(t int) []complex128 { return s.z[t*s.across.Len():][:s.across.Len()] }

func (s *spectral) Apply(dst, x []float64)   { s.run(dst, x, false) }
func (s *spectral) Adjoint(dst, y []float64) { s.run(dst, y, true) }

func (s *spectral) run(dst, src []float64, adjoint bool) {
	dstSize, srcSize := len(dst)/s.Planes, len(src)/s.Planes
	s.adjoint = adjoint
	for plane := range s.Planes {
		s.dst, s.src = dst[plane*dstSize:][:dstSize], src[plane*srcSize:][:srcSize]
		s.team.Run(len(s.spaces), s.loadPart)
		s.team.Run(len(s.spaces), s.columnsPart)
		s.team.Run(len(s.spaces), s.storePart)
		if adjoint {
			s.team.Run(len(s.spaces), s.foldPart)
		}
	}
	s.dst, s.src = nil, nil
}

// loadRow fills and transforms row t of z. The margins are the scene's or mirrored, or for the adjoint zero.
func (s *spectral) loadRow(w *workspace, t int) {
	r, c := s.Kernel.reach()
	row := s.row(t)
	clear(row)
	inMargin := t < r || t >= r+s.half
	if t >= s.half+2*r || s.adjoint && inMargin {
		return
	}
	_, width := s.Scene()
	mirrored := (len(w.wide[0]) - width) / 2
	for side, wide := range w.wide {
		i := side*s.half + t - r
		clear(wide)
		if !s.adjoint {
			copy(wide[mirrored:], s.src[s.sceneRow(i)*width:][:width])
			extend(wide, mirrored)
		} else if i < s.Height {
			copy(wide[c:], s.src[i*s.Width:][:s.Width])
		}
	}
	for j, upper := range w.wide[0] {
		row[j] = complex(upper, w.wide[1][j])
	}
	s.across.Transform(row, w.spare)
}

// filterColumns leaves a strip of z conjugated: the inverse transform is the plain one between two conjugations.
func (s *spectral) filterColumns(w *workspace, k int) {
	height := s.down.Len()
	for t := range height {
		for j, v := range s.row(t)[k*strip:][:strip] {
			w.columns[j*height+t] = v
		}
	}
	for j := range strip {
		column := w.columns[j*height:][:height]
		s.down.Transform(column, w.spare)
		for t, gain := range s.spectrum[(k*strip+j)*height:][:height] {
			if !s.adjoint {
				gain = cmplx.Conj(gain)
			}
			column[t] = cmplx.Conj(column[t]) * gain
		}
		s.down.Transform(column, w.spare)
	}
	for t := range height {
		row := s.row(t)[k*strip:][:strip]
		for j := range row {
			row[j] = w.columns[j*height+t]
		}
	}
}

// storeRow transforms row t of z back. Unless that is for the adjoint, it is two rows of the result.
func (s *spectral) storeRow(w *workspace, t int) {
	r, c := s.Kernel.reach()
	inMargin := t < r || t >= r+s.half
	if !s.adjoint && inMargin {
		return
	}
	s.across.Transform(s.row(t), w.spare)
	if s.adjoint {
		return
	}
	for side := range 2 {
		if i := side*s.half + t - r; i < s.Height {
			row := s.dst[i*s.Width:][:s.Width]
			clear(row)
			addPart(row, s.row(t)[c:], side)
		}
	}
}

// foldRow sums, for the adjoint, all the places where row i of the scene shows.
func (s *spectral) foldRow(w *workspace, i int) {
	clear(w.wide[0])
	for _, place := range s.shown[i] {
		addPart(w.wide[0], s.row(place/2), place%2)
	}
	_, width := s.Scene()
	fold(s.dst[i*width:][:width], w.wide[0])
}

// addPart adds the real (0) or imaginary (1) part of the conjugate of z to dst.
func addPart(dst []float64, z []complex128, side int) {
	for j, v := range z[:len(dst)] {
		if side == 0 {
			dst[j] += real(v)
		} else {
			dst[j] -= imag(v)
		}
	}
}
