package parse

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// Decimal is a number as it is usually written: a minus or no sign, up to 19 digits without
// leading zeros, a mark, and an exponent of a sign and one or two digits. It takes ten
// bytes and loses nothing, so a file's text need not be kept for the rules that read it.
type Decimal struct {
	Digits uint64
	Style  Style
}

// Style is all that a cell says beside its digits.
type Style uint16

// The fields of a style.
const (
	negative Style = 1 << iota
	hasComma
	negativeExponent
	capitalExponent
	// Five bits count the digits after the mark, and the last seven are one of the codes below.
	fractionShift = 4
	mostFraction  = 31
	codeShift     = 9
	// AsText is the style of every cell that is no decimal.
	AsText Style = math.MaxUint16
)

// The codes of a style. Those for an exponent have its size added.
const (
	codeUsual        = 0
	codeBareFraction = 1 // .5
	codeOneDigit     = 2
	codeTwoDigits    = codeOneDigit + 10
)

const (
	// mostDigits always fit in 64 bits.
	mostDigits = 19
	// longestDecimal bounds the spelling.
	longestDecimal = 1 + mostDigits + 1 + mostFraction + 4
	// everyByte repeats a byte that it is multiplied by.
	everyByte = 0x0101010101010101
	// lowerCase is the bit that makes an ASCII letter a small one.
	lowerCase = 0x20
)

// The powers that are exact: of ten as a float64 and as an integer, and of five.
var (
	floatTens = [23]float64(powers[float64](10, 23))
	tens      = [9]uint64(powers[uint64](10, 9))
	fives     = [28]uint64(powers[uint64](5, 28))
)

func powers[T uint64 | float64](base T, n int) []T {
	list := []T{1}
	for len(list) < n {
		list = append(list, base*list[len(list)-1])
	}
	return list
}

func (s Style) fraction() int { return int(s >> fractionShift & mostFraction) }
func (s Style) code() int     { return int(s >> codeShift) }

// exponentSize returns the exponent without its sign.
func (s Style) exponentSize() int {
	if s.code() >= codeTwoDigits {
		return s.code() - codeTwoDigits
	}
	return max(0, s.code()-codeOneDigit)
}

// Suits reports whether the cell is a decimal that has the given mark, or none.
func (s Style) Suits(m Mark) bool {
	return s != AsText && ((s&hasComma != 0) == (m == Comma) || s.fraction() == 0)
}

// UsesComma reports whether the mark is a comma. It is true of text too, so that one test passes over the usual cells.
func (s Style) UsesComma() bool { return s&hasComma != 0 }

// HasFraction reports whether a decimal has a mark.
func (s Style) HasFraction() bool { return s.fraction() != 0 }

// LacksWholePart reports whether a decimal starts with its mark, as .5 does.
func (s Style) LacksWholePart() bool { return s.code() == codeBareFraction }

// IsAllZeros reports whether every digit is 0, in the exponent too.
func (d Decimal) IsAllZeros() bool { return d.Digits == 0 && d.Style.exponentSize() == 0 }

// MayBeThousands reports whether the mark could separate thousands instead, as in 1,234 or 123.456.
func (d Decimal) MayBeThousands() bool {
	return d.Style.fraction() == 3 && d.Style.code() == codeUsual && d.Digits >= 1e3 && d.Digits < 1e6
}

// firstEight returns the first eight bytes of s, the first lowest, with zeros beyond its end.
func firstEight(s string) uint64 {
	if len(s) >= 8 {
		return binary.LittleEndian.Uint64([]byte(s[:8]))
	}
	var padded [8]byte
	copy(padded[:], s)
	return binary.LittleEndian.Uint64(padded[:])
}

// leadingDigits counts the digits that eight bytes start with, and returns their value.
// It has no branch, since the lengths of numbers cannot be predicted.
func leadingDigits(word uint64) (count int, value uint64) {
	// Each digit becomes its value. Adding 0x80 − 10 then sets the top bit of every other byte.
	word ^= '0' * everyByte
	count = bits.TrailingZeros64((word+(0x80-10)*everyByte|word)&(0x80*everyByte)) / 8
	// Neighbours join into numbers of two digits, then four, then eight.
	word = word << uint(64-8*count) * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return count, word * (10000<<32 + 1) >> 32
}

// ScanDecimal reads the decimal that starts at s[i], and returns where it ends. Its mark
// is a point or the one given. If there is none, the style is asText.
func ScanDecimal(s string, i int, other Mark) (d Decimal, end int) {
	if i == len(s) {
		return Decimal{Style: AsText}, i
	}
	// Signs cannot be predicted, and this form compiles to no branch.
	if s[i] == '-' {
		d.Style = negative
	}
	i += int(d.Style)
	start := i
	for ; i < len(s) && s[i]-'0' <= 9; i++ {
		d.Digits = 10*d.Digits + uint64(s[i]-'0')
	}
	whole, fraction := i-start, 0
	if i < len(s) && (Mark(s[i]) == Point || Mark(s[i]) == other) {
		if Mark(s[i]) == Comma {
			d.Style |= hasComma
		}
		i++
		for count := 8; count == 8; {
			var value uint64
			count, value = leadingDigits(firstEight(s[i:]))
			d.Digits = d.Digits*tens[count] + value
			i += count
			fraction += count
		}
		if uint(fraction-1) >= mostFraction { // No digits follow the mark, or too many.
			return Decimal{Style: AsText}, i
		}
		d.Style |= Style(fraction) << fractionShift
	}
	switch {
	case whole+fraction > mostDigits && significant(s[start:i]) > mostDigits, // The digits have overflowed.
		whole > 1 && s[start] == '0', // The spelling would lose the leading zero.
		whole+fraction == 0:
		d.Style = AsText
	case whole == 0:
		d.Style |= codeBareFraction << codeShift
	case i+2 < len(s) && s[i]|lowerCase == 'e':
		exponent, length := scanExponent(s[i:])
		d.Style |= exponent
		i += length
	}
	return d, i
}

// significant counts the digits from the first that is not 0.
func significant(number string) (count int) {
	for _, b := range []byte(number) {
		if b > '0' || b == '0' && count > 0 {
			count++
		}
	}
	return count
}

// scanExponent reads the likes of e-05 from the start of s, which has three bytes or more.
func scanExponent(s string) (exponent Style, length int) {
	if s[1] != '-' && s[1] != '+' || s[2]-'0' > 9 {
		return AsText, 0
	}
	if s[0] == 'E' {
		exponent = capitalExponent
	}
	if s[1] == '-' {
		exponent |= negativeExponent
	}
	size := Style(s[2] - '0')
	if len(s) == 3 || s[3]-'0' > 9 {
		return exponent | (codeOneDigit+size)<<codeShift, 3
	}
	return exponent | (codeTwoDigits+10*size+Style(s[3]-'0'))<<codeShift, 4
}

// String returns the cell as it was written.
func (d Decimal) String() string { return string(d.spell(make([]byte, 0, longestDecimal))) }

// Len returns the length of the cell as it was written.
func (d Decimal) Len() int { return len(d.spell(make([]byte, 0, longestDecimal))) }

func (d Decimal) spell(dst []byte) []byte {
	const zeros = "00000000000000000000000000000000"
	if d.Style&negative != 0 {
		dst = append(dst, '-')
	}
	digits := strconv.AppendUint(make([]byte, 0, mostDigits), d.Digits, 10)
	fraction := d.Style.fraction()
	code := d.Style.code()
	whole := max(0, len(digits)-fraction)
	dst = append(dst, digits[:whole]...)
	if whole == 0 && code != codeBareFraction {
		dst = append(dst, '0')
	}
	if fraction > 0 {
		dst = append(dst, d.Style.choose(hasComma, ',', '.'))
		dst = append(append(dst, zeros[:fraction+whole-len(digits)]...), digits[whole:]...)
	}
	if code < codeOneDigit {
		return dst
	}
	dst = append(dst, d.Style.choose(capitalExponent, 'E', 'e'), d.Style.choose(negativeExponent, '-', '+'))
	size := byte(d.Style.exponentSize())
	if code >= codeTwoDigits {
		dst = append(dst, '0'+size/10)
	}
	return append(dst, '0'+size%10)
}

func (s Style) choose(field Style, set, unset byte) byte {
	if s&field != 0 {
		return set
	}
	return unset
}

// Value takes the mark for a decimal one, and rounds as [strconv.ParseFloat] does.
func (d Decimal) Value() float64 {
	power := -d.Style.fraction()
	if d.Style.code() >= codeOneDigit {
		size := d.Style.exponentSize()
		if d.Style&negativeExponent != 0 {
			size = -size
		}
		power += size
	}
	var size float64
	switch {
	case d.Digits < 1<<53 && uint(-power) < uint(len(floatTens)):
		// Both are exact, so the quotient is rounded once.
		size = float64(int64(d.Digits)) / floatTens[-power]
	case d.Digits > 0 && max(power, -power) < len(fives):
		size = scale(d.Digits, power)
	default:
		d.Style &^= hasComma
		v, _ := strconv.ParseFloat(string(d.spell(make([]byte, 0, longestDecimal))), 64) // Every decimal is finite.
		return v
	}
	return math.Float64frombits(math.Float64bits(size) | uint64(d.Style&negative)<<63)
}

// scale returns digits·10^power as digits·5^power·2^power. The first product is worked out
// in integers, to 61 bits or more. The lowest is set if anything is left over, which is
// all that rounding needs to know of it.
func scale(digits uint64, power int) float64 {
	five := fives[max(power, -power)]
	a, b := bits.LeadingZeros64(digits), bits.LeadingZeros64(five)
	digits, five = digits<<a, five<<b
	var top, rest uint64
	if power < 0 {
		top, rest = bits.Div64(digits>>2, digits<<62, five)
		power += b - a - 62
	} else {
		top, rest = bits.Mul64(digits, five>>1)
		power += 65 - a - b
	}
	const bias, fractionBits = 1023, 52
	return float64(int64(top|min(rest, 1))) * math.Float64frombits(uint64(bias+power)<<fractionBits)
}
