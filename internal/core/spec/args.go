package spec

import (
	"regexp"
	"strconv"
	"strings"
)

// Flag is a flag's name and value. A switch has the value "true".
type Flag struct {
	Name, Value string
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// given drops the flags whose values are zero.
func given(all ...Flag) []Flag {
	var set []Flag
	for _, f := range all {
		if f.Value != "" {
			set = append(set, f)
		}
	}
	return set
}

func unlessZero(value string) string {
	if value == "0" || value == "0s" || value == "false" {
		return ""
	}
	return value
}

func (n Number) text() string {
	if !n.Set {
		return ""
	}
	return number(n.Value)
}

// Flags returns the fields that are set, but for the problem.
func (in Input) Flags() []Flag {
	return given(
		Flag{"instance", in.Instance}, Flag{"size", unlessZero(strconv.Itoa(in.Size))},
		Flag{"seed", unlessZero(strconv.FormatUint(in.Seed, 10))},
		Flag{"matrix", in.Matrix}, Flag{"rhs", in.RHS}, Flag{"data", in.Data}, Flag{"target", in.Target},
		Flag{"exclude", strings.Join(in.Exclude, ",")}, Flag{"standardize", unlessZero(strconv.FormatBool(in.Standardize))},
		Flag{"image", in.Image}, Flag{"noise", unlessZero(number(in.Noise))},
		Flag{"wav", in.WAV}, Flag{"bits", unlessZero(strconv.Itoa(in.Bits))}, Flag{"quantize", in.Quantize},
		Flag{"f", in.F}, Flag{"g", in.G}, Flag{"lower", in.Lower}, Flag{"upper", in.Upper})
}

// Args returns the problem's name and the flags that reproduce s. param is the
// name of the flag for Param.
func (s Spec) Args(param string) []string {
	if param == "" {
		s.Param = Number{}
	}
	args := []string{s.Problem}
	for _, f := range append(s.Flags(), given(
		Flag{param, s.Param.text()}, Flag{"solver", s.Solver},
		Flag{"tau", unlessZero(number(s.Tau))}, Flag{"sigma", unlessZero(number(s.Sigma))}, Flag{"rho", unlessZero(number(s.Rho))},
		Flag{"box", s.Box.String()}, Flag{"tol", s.Tol.text()},
		Flag{"max-iter", unlessZero(strconv.Itoa(s.MaxIter))}, Flag{"timeout", unlessZero(s.Timeout.String())})...) {
		switch {
		case f.Name == "standardize":
			args = append(args, "--"+f.Name)
		case f.Name == "box" || strings.HasPrefix(f.Value, "-"):
			args = append(args, "--"+f.Name+"="+f.Value)
		default:
			args = append(args, "--"+f.Name, f.Value)
		}
	}
	return args
}

var bareWord = regexp.MustCompile(`^[\w./:=,+-]+$`)

// Shell joins arguments as a POSIX shell would need them.
func Shell(args []string) string {
	words := make([]string, len(args))
	for i, arg := range args {
		if words[i] = arg; !bareWord.MatchString(arg) {
			words[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
