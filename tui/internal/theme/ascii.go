package theme

import (
	"strings"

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
	strings.NewReplacer("∞", "inf", "1…5", "1-5", "στ‖A‖²", "s*t*|A|^2", "τ", "tau", "σ", "sigma", "ρ", "rho", "λ", "lambda", "δ", "delta", "ξ", "xi", "∇", "grad",
		"≤", "<=", "≥", ">=", "≠", "!=", "±", "+-", "½", "0.5*"),
	strings.NewReplacer("∞", "inf"),
}

// Spell writes out the symbols that ASCII lacks, if the theme is confined to it.
func (t Theme) Spell(s string) string {
	if t.ASCII {
		return spellings[0].Replace(s)
	}
	return s
}

// Transliterate turns a finished frame into ASCII, and keeps every wall of a
// panel where it is. A symbol is spelt out if padding before the next wall can
// make room for it.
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
		if rest, ok := squeeze(spelt[same:], ansi.StringWidth(spelt)-ansi.StringWidth(s)); ok {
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
	if r < 0x80 {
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
