package homotopy

import (
	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// snapToKinks puts an active entry exactly on the end of its piece if that end blocked the move, or
// if the move left it within rounding of it. Given the active columns of the residual's operator,
// it updates r to match.
func (s *segment) snapToKinks(lines *linalg.Held) {
	xSize := s.noiseXSize()
	for p, j := range s.columns {
		if s.isInterior(p, j, s.x[p], xSize) && s.stop.index != j {
			continue
		}
		for _, sign := range signs {
			past := s.x[p] - s.offsetOfEnd(p, sign)
			isNear := float64(sign)*past*s.columnScale[j] <= tieTol*xSize
			if past != 0 && (isNear || s.stop == columnBound(j, sign)) {
				if lines != nil && !s.precise {
					kernel.Axpy(s.r, -past, lines.Line(p))
				}
				s.x[p] = s.offsetOfEnd(p, sign)
				break
			}
		}
	}
}

// snapDistance returns how far, relative to the data, [segment.snapToKinks] would move an entry that is
// beyond its piece or has blocked the step. On a segment so steep that it fits between two
// neighbouring values of the parameter, that can be far.
func (s *segment) snapDistance() (worst float64) {
	xSize := min(s.xSize, s.dataXSize)
	for p, j := range s.columns {
		if s.isInterior(p, j, s.x[p], 0) && s.stop.index != j {
			continue
		}
		for _, sign := range signs {
			past := s.x[p] - s.offsetOfEnd(p, sign)
			if float64(sign)*past < 0 || s.stop == columnBound(j, sign) {
				worst = maxRatio(worst, past*s.columnScale[j], xSize)
			}
		}
	}
	return worst
}

// isInterior reports whether a value of x[p], for column j, is inside its piece by more than the
// rounding of an x of some size.
func (s *segment) isInterior(p, j int, offset, xSize float64) bool {
	room := offset * s.slope[p]
	if s.nonbasic != nil {
		room = min(offset-(s.pieces[p].from-s.nonbasic[j]), s.pieces[p].to-s.nonbasic[j]-offset)
	}
	return room*s.columnScale[j] > tieTol*xSize
}
