package cli

import (
	"encoding/json"
	"io"
	"math"
	"strconv"

	"gapscope/internal/job"
	"gapscope/solvers"
)

// object builds a JSON object. Unlike encoding/json it writes what is not finite
// as null and a nil slice as [], and takes keys that are known only at run time.
type object struct{ members []byte }

// newReport starts with the members that every command has.
func newReport(in *job.Instance, status solvers.Status, message string) *object {
	o := new(object).text("problem", in.Kind.Name).text("instance", in.Name).text("status", status.String())
	if message != "" {
		o.text("message", message)
	}
	return o
}

func member[T any](o *object, key string, value T, encode func([]byte, T) []byte) *object {
	if len(o.members) > 0 {
		o.members = append(o.members, ',')
	}
	o.members = encode(append(appendText(o.members, key), ':'), value)
	return o
}

func arrayOf[T any](encode func([]byte, T) []byte) func([]byte, []T) []byte {
	return func(b []byte, values []T) []byte {
		b = append(b, '[')
		for i, v := range values {
			if i > 0 {
				b = append(b, ',')
			}
			b = encode(b, v)
		}
		return append(b, ']')
	}
}

func appendText(b []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // Every string has an encoding.
	return append(b, quoted...)
}

func appendNumber(b []byte, v float64) []byte {
	if math.IsInf(v, 0) || math.IsNaN(v) {
		return append(b, "null"...)
	}
	return strconv.AppendFloat(b, v, 'g', -1, 64)
}

func appendCount(b []byte, n int) []byte { return strconv.AppendInt(b, int64(n), 10) }

func appendObject(b []byte, o *object) []byte {
	if o == nil {
		return append(b, "null"...)
	}
	return append(append(append(b, '{'), o.members...), '}')
}

func (o *object) text(key, s string) *object           { return member(o, key, s, appendText) }
func (o *object) number(key string, v float64) *object { return member(o, key, v, appendNumber) }
func (o *object) count(key string, n int) *object      { return member(o, key, n, appendCount) }
func (o *object) truth(key string, is bool) *object    { return member(o, key, is, strconv.AppendBool) }
func (o *object) child(key string, c *object) *object  { return member(o, key, c, appendObject) }
func (o *object) null(key string) *object              { return o.child(key, nil) }

func (o *object) numbers(key string, values []float64) *object {
	return member(o, key, values, arrayOf(appendNumber))
}

func (o *object) texts(key string, list []string) *object {
	return member(o, key, list, arrayOf(appendText))
}

func (o *object) children(key string, list []*object) *object {
	return member(o, key, list, arrayOf(appendObject))
}

func (o *object) sparse(key string, v solvers.SparseVector) *object {
	return o.child(key, member(new(object), "index", v.Index, arrayOf(appendCount)).numbers("value", v.Value))
}

// names labels the entries of x, if the data came with labels.
func (o *object) names(in *job.Instance) *object {
	if in.ColumnNames == nil {
		return o
	}
	return o.texts("names", in.ColumnNames)
}

func (o *object) figures(figures []job.Figure) *object {
	for _, f := range figures {
		o.number(f.Key, f.Value)
	}
	return o
}

// WriteTo writes the object as one line.
func (o *object) WriteTo(w io.Writer) (int64, error) {
	n, err := w.Write(append(appendObject(nil, o), '\n'))
	return int64(n), err
}
