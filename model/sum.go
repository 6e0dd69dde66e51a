package model

import "fmt"

// Sum is f(z) = f₁(z₁) + f₂(z₂) + …, where z₁, z₂, … are consecutive blocks of z. It is the G
// that goes with a [Stack].
type Sum []Block

// Block is a term of a [Sum]: a function of the next Size entries.
type Block struct {
	F    Function
	Size int
}

// Value returns Σ fᵢ(zᵢ).
func (s Sum) Value(z []float64) float64 { return s.total(Function.Value, z) }

// Conjugate returns Σ fᵢ*(yᵢ).
func (s Sum) Conjugate(y []float64) float64 { return s.total(Function.Conjugate, y) }

func (s Sum) total(of func(Function, []float64) float64, z []float64) (total float64) {
	for _, b := range s {
		total += of(b.F, z[:b.Size])
		z = z[b.Size:]
	}
	return total
}

// Prox acts on each block by itself.
func (s Sum) Prox(dst, v []float64, t float64) {
	for _, b := range s {
		b.F.Prox(dst[:b.Size], v[:b.Size], t)
		dst, v = dst[b.Size:], v[b.Size:]
	}
}

// Summands returns those of the blocks, or nil unless each has them.
func (s Sum) Summands() []Summand {
	lists := make([][]Summand, len(s))
	allTheSame := true
	for k, b := range s {
		lists[k] = Summands(b.F)
		if len(lists[k]) != 1 && len(lists[k]) != b.Size {
			return nil
		}
		allTheSame = allTheSame && len(lists[k]) == 1 && lists[k][0] == lists[0][0]
	}
	if allTheSame && len(s) > 0 {
		return lists[0]
	}
	var summands []Summand
	for k, b := range s {
		summands = append(summands, forEachEntry(lists[k], b.Size)...)
	}
	return summands
}

// Domains implements [Restricted]. Each is a [Box] if those of all blocks are.
func (s Sum) Domains() (primal, conjugate Set) {
	primals, conjugates := make([]factor, len(s)), make([]factor, len(s))
	for k, b := range s {
		primal, conjugate := Domains(b.F)
		primals[k] = factor{primal, b.Size}
		conjugates[k] = factor{conjugate, b.Size}
	}
	return productOf(primals), productOf(conjugates)
}

func (s Sum) check(n int) error {
	var total int
	for i, b := range s {
		if b.Size < 1 {
			return fmt.Errorf("block %d has the size %d; it must be positive", i+1, b.Size)
		}
		if err := check(b.F, b.Size); err != nil {
			return fmt.Errorf("in block %d: %w", i+1, err)
		}
		total += b.Size
	}
	if total != n {
		return fmt.Errorf("the blocks have %d entries where %d are needed", total, n)
	}
	return nil
}
