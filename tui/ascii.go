package tui

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// lookalikes has, on each line, an ASCII character and those that it stands for.
const lookalikes = `-─━╌┄−–—
|│┃┊╎‖
+╭╮╰╯┌┐└┘┼┤├┬┴±
#█▓■▀▄▌▐▅▆▇
:▒
.░·…▁
_▂▃
>▸▶›→≥
<‹←≤
^↑▲
v↓▼
*•●★∞
x×
tτ
sσ
rρ
lλℓ
dδ
DΔ
Tᵀ
0⁰
1₁
2₂²`

// transliterate maps a character to ASCII. A wide one stays, as it comes from
// the user's data and no single character could keep its width.
func transliterate(r rune) rune {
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
