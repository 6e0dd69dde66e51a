package dct

// maxRadix is the largest prime factor that gets a pass of its own. Such a pass
// costs O(radix) per entry, so beyond it a convolution is quicker.
const maxRadix = 13

// stockham is the self-sorting mixed-radix FFT: each pass goes from one array to
// the other, and none reorders.
type stockham struct {
	n      int
	passes []pass
}

// pass is one decimation in frequency. With r the radix, s the stride and
// m = n/rs, for p < m, q < s and k < r:
//
//	dst[q + s(rp + k)] = exp(−2πipk/rm) · Σⱼ src[q + s(p + jm)] exp(−2πijk/r)
type pass struct {
	radix, stride, count int          // r, s and m
	twiddles             []complex128 // the leading factor, at (r−1)p + k − 1 for k ≥ 1
	roots                []complex128 // exp(−2πij/r)
	run                  passKernel
}

type passKernel func(a *pass, dst, src []complex128)

// factor splits n into radices, if its primes are small. Fours come first, so
// that later strides suit vectors, and a two comes last, where it has no twiddles.
func factor(n int) (radices []int, ok bool) {
	for ; n%4 == 0; n /= 4 {
		radices = append(radices, 4)
	}
	for r := 3; r <= maxRadix; r += 2 {
		for ; n%r == 0; n /= r {
			radices = append(radices, r)
		}
	}
	if n == 2 {
		radices = append(radices, 2)
	}
	return radices, n <= 2
}

func newStockham(n int, radices []int) *stockham {
	f := &stockham{n: n}
	stride := 1
	for _, r := range radices {
		m := n / (r * stride)
		next := pass{radix: r, stride: stride, count: m, twiddles: make([]complex128, 0, (r-1)*m)}
		for p := range m {
			for k := 1; k < r; k++ {
				next.twiddles = append(next.twiddles, root(p*k, r*m))
			}
		}
		for j := range r {
			next.roots = append(next.roots, root(j, r))
		}
		next.run = next.fastest()
		f.passes = append(f.passes, next)
		stride *= r
	}
	return f
}

func (f *stockham) capacity() int { return f.n }

func (f *stockham) transform(z, spare []complex128) []complex128 {
	z, spare = z[:f.n], spare[:f.n]
	for i := range f.passes {
		a := &f.passes[i]
		a.run(a, spare, z)
		z, spare = spare, z
	}
	return z
}

func (a *pass) plain() passKernel {
	switch a.radix {
	case 2:
		return (*pass).lastPass2
	case 4:
		return (*pass).pass4
	}
	return (*pass).passOdd
}

// timesMinusI returns −iz.
func timesMinusI(z complex128) complex128 { return complex(imag(z), -real(z)) }

func (*pass) lastPass2(dst, src []complex128) {
	half := len(src) / 2
	for q, u := range src[:half] {
		v := src[half+q]
		dst[q], dst[half+q] = u+v, u-v
	}
}

func (a *pass) pass4(dst, src []complex128) {
	s, quarter := a.stride, len(src)/4
	for p := range a.count {
		w := a.twiddles[3*p:][:3]
		in, out := src[s*p:], dst[4*s*p:]
		for q := range s {
			x0, x1, x2, x3 := in[q], in[q+quarter], in[q+2*quarter], in[q+3*quarter]
			t0, t1 := x0+x2, x0-x2
			t2, t3 := x1+x3, timesMinusI(x1-x3)
			out[q], out[q+s], out[q+2*s], out[q+3*s] = t0+t2, w[0]*(t1+t3), w[1]*(t0-t2), w[2]*(t1-t3)
		}
	}
}

// passOdd pairs j with r − j and k with r − k, which leaves only real factors.
func (a *pass) passOdd(dst, src []complex128) {
	r, s := a.radix, a.stride
	part := len(src) / r
	var sum, difference [maxRadix/2 + 1]complex128
	for p := range a.count {
		w := a.twiddles[(r-1)*p:]
		in, out := src[s*p:], dst[r*s*p:]
		for q := range s {
			total := in[q]
			for j := 1; j <= r/2; j++ {
				u, v := in[q+j*part], in[q+(r-j)*part]
				sum[j], difference[j] = u+v, timesMinusI(v-u)
				total += sum[j]
			}
			out[q] = total
			for k := 1; k <= r/2; k++ {
				even, odd := in[q], 0i
				for j, jk := 1, k; j <= r/2; j, jk = j+1, jk+k {
					if jk >= r {
						jk -= r
					}
					even += scaled(sum[j], real(a.roots[jk]))
					odd += scaled(difference[j], imag(a.roots[jk]))
				}
				out[q+k*s], out[q+(r-k)*s] = w[k-1]*(even+odd), w[r-k-1]*(even-odd)
			}
		}
	}
}
