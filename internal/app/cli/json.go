package cli

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"strconv"

	"gapscope/internal/job"
	"gapscope/solvers"
)

// object builds a JSON object. Unlike encoding/json it writes what is not finite
// as null and a nil slice as [], and takes keys that are known only at run time.
// Members are encoded as they are written, so a long path is never held as text.
type object struct{ members []func(*bufio.Writer) }

// newResultJSON starts an object with the members that every command has.
func newResultJSON(in *job.Instance, status solvers.Status, message string) *object {
	o := new(object).text("problem", in.Kind.Name).text("instance", in.Name).text("status", status.String())
	if message != "" {
		o.text("message", message)
	}
	return o
}

// The writers ignore errors: a bufio.Writer keeps the first, and Flush reports it.

func member[T any](o *object, key string, value T, write func(*bufio.Writer, T)) *object {
	o.members = append(o.members, func(w *bufio.Writer) {
		writeText(w, key)
		_ = w.WriteByte(':')
		write(w, value)
	})
	return o
}

// sequence returns the writer of values between brackets, with commas.
func sequence[T any](brackets string, write func(*bufio.Writer, T)) func(*bufio.Writer, []T) {
	return func(w *bufio.Writer, values []T) {
		_ = w.WriteByte(brackets[0])
		for i, v := range values {
			if i > 0 {
				_ = w.WriteByte(',')
			}
			write(w, v)
		}
		_ = w.WriteByte(brackets[1])
	}
}

func writeText(w *bufio.Writer, s string) {
	quoted, _ := json.Marshal(s) // Every string has an encoding.
	_, _ = w.Write(quoted)
}

func writeNumber(w *bufio.Writer, v float64) {
	if math.IsInf(v, 0) || math.IsNaN(v) {
		writeObject(w, nil)
		return
	}
	_, _ = w.Write(strconv.AppendFloat(w.AvailableBuffer(), v, 'g', -1, 64))
}

func writeCount(w *bufio.Writer, n int) {
	_, _ = w.Write(strconv.AppendInt(w.AvailableBuffer(), int64(n), 10))
}

func writeTruth(w *bufio.Writer, is bool) { _, _ = w.WriteString(strconv.FormatBool(is)) }

func writeObject(w *bufio.Writer, o *object) {
	if o == nil {
		_, _ = w.WriteString("null")
		return
	}
	sequence("{}", func(w *bufio.Writer, write func(*bufio.Writer)) { write(w) })(w, o.members)
}

func (o *object) text(key, s string) *object           { return member(o, key, s, writeText) }
func (o *object) number(key string, v float64) *object { return member(o, key, v, writeNumber) }
func (o *object) count(key string, n int) *object      { return member(o, key, n, writeCount) }
func (o *object) truth(key string, is bool) *object    { return member(o, key, is, writeTruth) }
func (o *object) child(key string, c *object) *object  { return member(o, key, c, writeObject) }
func (o *object) null(key string) *object              { return o.child(key, nil) }

func (o *object) numbers(key string, values []float64) *object {
	return member(o, key, values, sequence("[]", writeNumber))
}

func (o *object) texts(key string, list []string) *object {
	return member(o, key, list, sequence("[]", writeText))
}

// list adds an array with an object for each item.
func list[T any](o *object, key string, items []T, describe func(T) *object) *object {
	return member(o, key, items, sequence("[]", func(w *bufio.Writer, item T) { writeObject(w, describe(item)) }))
}

func (o *object) sparse(key string, v solvers.SparseVector) *object {
	vector := new(object)
	member(vector, "index", v.Index, sequence("[]", writeCount))
	vector.numbers("value", v.Value)
	return o.child(key, vector)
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

// print writes the object as one line.
func (o *object) print(to io.Writer) error {
	w := bufio.NewWriterSize(to, 1<<16)
	writeObject(w, o)
	_ = w.WriteByte('\n')
	return w.Flush()
}
