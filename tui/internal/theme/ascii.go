package theme

import (
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"
)

// lookalikes has, on each line, an ASCII character and those that it stands for.
const lookalikes = `-─━╌┄╴╶−–—
|│┃┊╎‖
+╭╮╰╯┌┐└┘┼┤├┬┴±
#█▓■▀▄▌▐▅▆▇◆
:▒░
.·…▁
_▂▃
>▸▶›→≥
<‹←≤
^↑▲
v↓▼
*•●★∞∗
o○
x×
/÷
tτ
sσ
rρ
lλℓ
dδ
DΔ
SΣ
OΩ
mμ
uµ
V∇
xξ
~≈
!≠
'ᵀ
pᵖ
h½
0⁰₀
iᵢ
jⱼ
1₁
2₂²`

// spellings are tried from the fullest down, until one has room.
var spellings = []*strings.Replacer{
	strings.NewReplacer(
		"∞", "inf", "1…5", "1-5", "στ‖A‖²", "s*t*|A|^2",
		"τ", "tau", "σ", "sigma", "ρ", "rho", "λ", "lambda", "δ", "delta", "ξ", "xi", "∇", "grad",
		"≤", "<=", "≥", ">=", "≠", "!=", "±", "+-", "½", "0.5*",
	),
	strings.NewReplacer("∞", "inf"),
}

// Spell writes out the symbols that ASCII lacks, if the theme is confined to it.
func (t Theme) Spell(s string) string {
	if t.ASCII {
		return spellings[0].Replace(s)
	}
	return s
}

// Transliterate turns a finished frame into ASCII, and keeps the sides of every panel
// where they are. A symbol is spelt out if the padding before the next side can make
// room for it, and otherwise becomes one character that looks like it.
func Transliterate(frame string) string {
	var out strings.Builder
	for frame != "" {
		end := strings.IndexAny(frame[1:], "\n│╭╮") + 1
		if end == 0 {
			end = len(frame)
		}
		out.WriteString(strings.Map(lookalike, spellInPlace(frame[:end])))
		frame = frame[end:]
	}
	return out.String()
}

// spellInPlace spells out the symbols of s as fully as it can without changing its width.
func spellInPlace(s string) string {
	for _, spelling := range spellings {
		spelt := spelling.Replace(s)
		if spelt == s {
			break
		}
		same := 0
		for same < len(s) && s[same] == spelt[same] {
			same++
		}
		excess := ansi.StringWidth(spelt) - ansi.StringWidth(s)
		if rest, ok := squeeze(spelt[same:], excess); ok {
			return spelt[:same] + rest
		}
	}
	return s
}

// squeeze takes so many cells out of the first runs of spaces or rules.
func squeeze(s string, cells int) (squeezed string, ok bool) {
	var last rune
	squeezed = strings.Map(func(r rune) rune {
		if cells > 0 && r == last && (r == ' ' || r == '─') {
			cells--
			return -1
		}
		last = r
		return r
	}, s)
	return squeezed, cells == 0
}

// lookalike maps a character to ASCII. A wide one stays, as it comes from the
// user's data and no single character could keep its width.
func lookalike(r rune) rune {
	if r <= unicode.MaxASCII {
		return r
	}
	if at := strings.IndexRune(lookalikes, r); at >= 0 {
		return rune(lookalikes[strings.LastIndexByte(lookalikes[:at], '\n')+1])
	}
	switch ansi.StringWidth(string(r)) {
	case 0:
		return -1
	case 1:
		return '?'
	}
	return r
}
