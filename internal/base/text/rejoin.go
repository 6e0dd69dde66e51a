package text

import (
	"slices"
	"strings"
)

// Rejoin mends a list of names that was split at its commas. Pieces that are no names by themselves, but make
// one together, become that name. All others stay as they are.
func Rejoin(pieces, names []string) []string {
	withComma := map[string]string{}
	for _, name := range names {
		if strings.Contains(name, ",") {
			withComma[commaKey(strings.Split(name, ","))] = name
		}
	}
	if len(withComma) == 0 {
		return pieces
	}
	isUnknown := func(piece string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, piece) })
	}
	var joined []string
	for len(pieces) > 0 {
		// The longest run of pieces that makes a name wins.
		next, taken := pieces[0], 1
		for n := 1; n <= len(pieces); n++ {
			if name, ok := withComma[commaKey(pieces[:n])]; ok && slices.ContainsFunc(pieces[:n], isUnknown) {
				next, taken = name, n
			}
		}
		joined = append(joined, next)
		pieces = pieces[taken:]
	}
	return joined
}

// commaKey is what the spellings of a name with commas share: its pieces in lower case, without spaces around them.
func commaKey(pieces []string) string {
	var kept []string
	for _, piece := range pieces {
		if trimmed := strings.TrimSpace(piece); trimmed != "" {
			kept = append(kept, strings.ToLower(trimmed))
		}
	}
	return strings.Join(kept, ",")
}
