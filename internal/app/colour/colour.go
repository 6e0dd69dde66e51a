// Package colour mends an environment before a terminal's colours are read from it.
package colour

import (
	"slices"
	"strings"
)

// Environment returns env with NO_COLOR as Bubble Tea knows it. The convention
// counts any value that is not empty; the library, only one that reads as true.
func Environment(env []string) []string {
	env = slices.Clone(env)
	for i, variable := range env {
		if value, found := strings.CutPrefix(variable, "NO_COLOR="); found && value != "" {
			env[i] = "NO_COLOR=1"
		}
	}
	return env
}
