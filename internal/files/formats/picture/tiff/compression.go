package tiff

import (
	"bufio"
	"cmp"
	"compress/zlib"
	"errors"
	"io"
	"math/bits"
	"strconv"

	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff/lzw"

	"gapscope/internal/files/formats/input"
)

// Values of the compression tag.
const (
	uncompressed = 1
	faxGroup3    = 3
	faxGroup4    = 4
	lzwCoded     = 5
	deflated     = 8
	packBits     = 32773
	oldDeflated  = 32946
)

// Values of the predictor tag.
const (
	noPredictor   = 1
	horizontal    = 2
	floatingPoint = 3
)

// expansions has, for each compression that is read, the most bytes that one
// stored byte can stand for. In a fax, a blank row of any width may take one bit.
var expansions = map[int]int64{
	uncompressed: 1,
	packBits:     64,
	lzwCoded:     input.LZWRatio,
	deflated:     input.DeflateRatio,
	faxGroup3:    input.MaxPixels,
	faxGroup4:    input.MaxPixels,
}

// refusedCompressions names the common ones that are not read.
var refusedCompressions = map[int]string{
	6: "JPEG", 7: "JPEG", 34712: "JPEG 2000", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP",
	34676: "LogLuv, OpenCV's default for floating-point colour",
}

func (s *storage) fax() bool { return s.compression == faxGroup3 || s.compression == faxGroup4 }

func (s *storage) readCompression(d *directory) error {
	const lowBitFirst, twoDimensional = 2, 1
	s.compression = cmp.Or(d.value(tagCompression, 0), uncompressed)
	if s.compression == oldDeflated {
		s.compression = deflated
	}
	s.predictor = cmp.Or(d.value(tagPredictor, 0), noPredictor)
	s.lowBitFirst = d.value(tagFillOrder, 1) == lowBitFirst
	switch {
	case expansions[s.compression] == 0:
		return unsupported("is compressed with " + cmp.Or(refusedCompressions[s.compression], "method "+strconv.Itoa(s.compression)))
	case s.compression == faxGroup3 && d.value(tagGroup3, 0)&twoDimensional != 0:
		return unsupported("is a two-dimensional Group 3 fax")
	case s.predictor > floatingPoint:
		return unsupported("has the unknown predictor " + strconv.Itoa(s.predictor))
	// Some programs apply the predictor here, and libtiff ignores it.
	case s.predictor != noPredictor && s.compression != lzwCoded && s.compression != deflated:
		return unsupported("names a predictor that its compression does not use")
	}
	return nil
}

// eachBlock hands read the unpacked contents of every block.
func (p *Page) eachBlock(read func(block, io.Reader) error) error {
	buffered := bufio.NewReader(nil)
	var inflater io.Reader
	for b := range p.blocks() {
		buffered.Reset(p.stored(b))
		if p.lowBitFirst {
			buffered.Reset(bitReverser{p.stored(b)})
		}
		var err error
		switch p.compression {
		case uncompressed:
			err = read(b, buffered)
		case packBits:
			err = read(b, &runReader{r: buffered})
		case lzwCoded:
			err = read(b, lzw.NewReader(buffered, lzw.MSB, 8))
		case faxGroup3:
			err = read(b, &group3Reader{r: buffered, width: p.blockWidth, rowsLeft: b.rows})
		case faxGroup4:
			err = read(b, newFaxReader(buffered, ccitt.Group4, p.blockWidth, b.rows))
		case deflated:
			inflater, err = inflate(inflater, buffered)
			if err == nil {
				err = cmp.Or(read(b, inflater), reachChecksum(inflater, (p.blockHeight-b.rows)*p.rowBytes()))
			}
		}
		if err != nil {
			return input.ErrCutShort
		}
	}
	return nil
}

// inflate starts a zlib stream, with the tables of the last one if there was one.
func inflate(last, r io.Reader) (io.Reader, error) {
	if reusable, ok := last.(zlib.Resetter); ok {
		return last, reusable.Reset(r, nil)
	}
	return zlib.NewReader(r)
}

// reachChecksum reads past a block's padding, which makes zlib verify the block.
func reachChecksum(r io.Reader, padding int) error {
	if _, err := io.CopyN(io.Discard, r, int64(padding)+1); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// bitReverser turns each byte around.
type bitReverser struct{ r io.Reader }

func (v bitReverser) Read(p []byte) (int, error) {
	n, err := v.r.Read(p)
	for k, b := range p[:n] {
		p[k] = bits.Reverse8(b)
	}
	return n, err
}

// runReader unpacks PackBits. A signed byte n ≥ 0 precedes n+1 literal bytes,
// n < 0 precedes a byte that occurs 1−n times, and −128 is skipped.
type runReader struct {
	r       *bufio.Reader
	run     [128]byte
	pending []byte
}

func (u *runReader) Read(p []byte) (int, error) {
	for len(u.pending) == 0 {
		header, err := u.r.ReadByte()
		n := int(int8(header))
		switch {
		case err != nil, n == -128:
		case n >= 0:
			u.pending = u.run[:n+1]
			_, err = io.ReadFull(u.r, u.pending)
		default:
			u.pending = u.run[:1-n]
			u.run[0], err = u.r.ReadByte()
			for k := range u.pending {
				u.pending[k] = u.run[0]
			}
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(p, u.pending)
	u.pending = u.pending[n:]
	return n, nil
}
