package picture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"gapscope/internal/data"
)

const (
	// largestProfile is what a JPEG file can hold, in bytes. It also bounds what a PNG file's may unpack to.
	largestProfile = 255 * profilePartBytes
	// An ICC profile's header has its length first, and its colour space and a mark at these places.
	iccHeaderBytes = 128
	iccSpaceAt     = 16
	iccMarkAt      = 36
	greySpace      = "GRAY"
	rgbSpace       = "RGB "
)

// These complete "the colour profile".
var (
	errProfileDamaged = errors.New("is damaged")
	errProfileLarge   = errors.New("is over 16 MB")
	errProfileUnfit   = errors.New("is for other channels than the picture has")
)

// metadata is what a file says beside its pixels.
type metadata struct {
	orientation int
	// more is set if the file has further pictures, and grey if it stores one channel of colour.
	more, grey bool
	profile    data.Profile
	// profileErr is why the file's ICC profile could not be read. Its pixels are still good.
	profileErr error
}

// readICC takes an ICC profile from r.
func (m *metadata) readICC(r io.Reader) {
	icc, err := io.ReadAll(io.LimitReader(r, int64(largestProfile)+1))
	switch {
	case len(icc) > largestProfile:
		m.profileErr = errProfileLarge
	case err != nil, !isICC(icc):
		m.profileErr = errProfileDamaged
	default:
		m.profile.ICC = icc
	}
}

func isICC(icc []byte) bool {
	return len(icc) >= iccHeaderBytes && bytes.HasPrefix(icc[iccMarkAt:], []byte("acsp")) &&
		int64(binary.BigEndian.Uint32(icc)) <= int64(len(icc))
}

// colourSpace is that of an ICC profile, or "" if there is none.
func colourSpace(icc []byte) string {
	if len(icc) < iccHeaderBytes {
		return ""
	}
	return string(icc[iccSpaceAt:][:len(rgbSpace)])
}

// keepProfile gives img the file's profile, unless no valid file could have it with these pixels.
func (m *metadata) keepProfile(img *data.Image) {
	img.Profile = m.profile
	err := m.profileErr
	space := colourSpace(m.profile.ICC)
	suits := space == rgbSpace && !m.grey || space == greySpace && img.Planes == 1
	if space != "" && !suits {
		img.Profile.ICC = nil
		err = errProfileUnfit
	}
	if err != nil {
		img.Notes = append(img.Notes, "the colour profile "+err.Error()+", so a result is written without it")
	}
}

// inProfileChannels gives a picture of greys three channels again if its profile is for RGB,
// since no format allows that profile on one channel.
func inProfileChannels(img *data.Image) (*data.Image, error) {
	if img.Planes == 3 || colourSpace(img.Profile.ICC) != rgbSpace {
		return img, nil
	}
	if err := checkMemory(img.Width, img.Height, 3, 0); err != nil {
		return nil, err
	}
	colour := img.WithPixels(slices.Repeat(img.Pix, 3))
	colour.Planes = 3
	return colour, nil
}

// inserter passes a file on, with more bytes after its first few. The encoders write no metadata themselves.
type inserter struct {
	w io.Writer
	// before counts the bytes that have yet to pass until extra is due.
	before int
	extra  []byte
}

func (s *inserter) Write(p []byte) (int, error) {
	if len(s.extra) == 0 || len(p) < s.before {
		s.before -= len(p)
		return s.w.Write(p)
	}
	joined := slices.Concat(p[:s.before], s.extra, p[s.before:])
	s.extra = nil
	if _, err := s.w.Write(joined); err != nil {
		return 0, err
	}
	return len(p), nil
}
