package formats

import (
	"net/url"
	"os"
	"regexp"
	"strings"
	"unicode"
)

var (
	// fileURL captures the host and the path of a file: URL.
	fileURL = regexp.MustCompile(`^(?i:file):(?://([^/]*))?(/.*)$`)
	// urlDrive matches the start of a URL's path on Windows: /C:.
	urlDrive = regexp.MustCompile(`^/[A-Za-z]:`)
)

// droppedPaths returns the paths that a terminal may have meant by the text it
// pasted for a dropped file, the likeliest first. On Windows a backslash
// separates folders and escapes nothing.
func droppedPaths(pasted string, windows bool) []string {
	// PowerShell's call operator comes before a quoted path.
	if rest, ok := strings.CutPrefix(pasted, "& '"); ok {
		pasted = "'" + strings.ReplaceAll(rest, "''", `'"'"'`)
	}
	var paths []string
	if path, ok := shellWord(pasted, windows); ok {
		paths = append(paths, fromURL(path, windows))
	}
	// Some terminals add quotes without escaping those in the name.
	if n := len(pasted); n > 2 && isQuote(rune(pasted[0])) && pasted[n-1] == pasted[0] {
		paths = append(paths, fromURL(pasted[1:n-1], windows))
	}
	return paths
}

func isQuote(r rune) bool { return r == '\'' || r == '"' }

// shellWord undoes a shell's quotes and backslash escapes, unless a quote stays
// open. Quotes count only in text that starts with one, so that names like
// "Ann's and Bob's" keep theirs.
func shellWord(pasted string, windows bool) (word string, ok bool) {
	quoting := strings.IndexFunc(pasted, isQuote) == 0
	var out []byte
	var open byte
	for i := 0; i < len(pasted); i++ {
		c := pasted[i]
		escape := c == '\\' && !windows
		switch {
		case quoting && open == 0 && isQuote(rune(c)):
			open = c
		case open != 0 && c == open:
			open = 0
		case escape && i+1 == len(pasted):
			out = append(out, ' ') // The prompt trims a last space, escaped or not.
		case escape && isEscapable(pasted[i+1:], open):
			i++
			out = append(out, pasted[i])
		default:
			out = append(out, c)
		}
	}
	return string(out), open == 0
}

// isEscapable reports whether a backslash escapes the start of rest, inside the
// given quote or none. No terminal escapes an ASCII letter or digit.
func isEscapable(rest string, open byte) bool {
	c := rune(rest[0])
	if open != 0 {
		return open == '"' && strings.ContainsRune("\"\\$`", c)
	}
	return c > unicode.MaxASCII || !unicode.IsLetter(c) && !unicode.IsDigit(c)
}

// fromURL turns a file: URL into a path, and leaves any other text as it is.
func fromURL(name string, windows bool) string {
	parts := fileURL.FindStringSubmatch(name)
	if parts == nil {
		return name
	}
	host, path := parts[1], parts[2]
	if unescaped, err := url.PathUnescape(path); err == nil {
		path = unescaped
	}
	own, _ := os.Hostname() // Without it, only localhost is this machine.
	switch {
	case host != "" && !strings.EqualFold(host, "localhost") && !strings.EqualFold(host, own):
		return "//" + host + path
	case windows && urlDrive.MatchString(path):
		return path[1:]
	}
	return path
}
