package formats

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func TestARFFAndJSONAreNamed(t *testing.T) {
	comments := strings.Repeat("% a long account of the data\n", 400)
	for content, want := range map[string]string{
		comments + "\n@RELATION flats\n@attribute y numeric\n@data\n1\n": "ARFF",
		"{\"x\": 1, \"y\": 2}\n{\"x\": 2, \"y\": 3}\n":                   "JSON",
		"\ufeff[\n  {\n    \"x\": 1,\n    \"y\": 2\n  }\n]":              "JSON",
		"[[1, 2],\n [3, 4]]": "JSON",
	} {
		_, err := piped(content).Table("-", data.Query{Target: "y", Either: true, Encode: true, Prepare: true, Missing: data.KeepGaps})
		expect.Refused(t, err, want)
		_, err = piped(content).Matrix("-")
		expect.Refused(t, err, want)
	}
	expect.Features(t, tableOf(t, "[m],[s],y\n1,2,3\n", data.Query{Target: "y"}), "[m]|[s]", 1, 2)
}
