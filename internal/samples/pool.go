package samples

// bufferPool lends the folds room for their dense matrices, and so limits how many have one.
type bufferPool struct {
	// lent has a token for each buffer that is out, and returned has the buffers that can be used again.
	lent     chan struct{}
	returned chan *[]float64
}

func newBufferPool(size int) *bufferPool {
	return &bufferPool{lent: make(chan struct{}, size), returned: make(chan *[]float64, size)}
}

// take waits until there is room.
func (p *bufferPool) take() *[]float64 {
	p.lent <- struct{}{}
	select {
	case buffer := <-p.returned:
		return buffer
	default:
		return new([]float64)
	}
}

func (p *bufferPool) giveBack(buffer *[]float64) {
	p.returned <- buffer
	<-p.lent
}
