package spec

import (
	"regexp"
	"strings"
)

// Args returns the problem's name and the flags that reproduce s. param is the
// name of the flag for Param.
func (s Spec) Args(param string) []string {
	args := []string{s.Problem}
	for _, f := range s.Given(AllFlags, param) {
		_, isBox := f.In(&s).(*Box)
		value := f.In(&s).String()
		switch {
		case f.Placeholder == "":
			args = append(args, "--"+f.Name)
		case isBox || strings.HasPrefix(value, "-"):
			args = append(args, "--"+f.Name+"="+value)
		default:
			args = append(args, "--"+f.Name, value)
		}
	}
	return args
}

var bareWord = regexp.MustCompile(`^[\w./:=,+-]+$`)

// Shell joins arguments as a POSIX shell would need them.
func Shell(args []string) string {
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = arg
		if !bareWord.MatchString(arg) {
			words[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
