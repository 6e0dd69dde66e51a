package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/spec"
)

// Columns are those of a table's file.
type Columns struct {
	Uses []data.Use
	// numbered is set if each column stands in its place in the file.
	numbered bool
}

// Columns lists those of a table that [Table.HasModel], with the plain features that a
// sparse table leaves out of its Uses, if they have names.
func (t *Table) Columns() Columns {
	in := t.Instance
	if dense := t.Samples.DenseRows() != nil; dense || in.ColumnNames == nil {
		return Columns{in.Uses, dense}
	}
	others := slices.DeleteFunc(slices.Clone(in.Uses), func(u data.Use) bool { return u.Entries() > 0 })
	uses := append(others, in.Features()...)
	// The features of a sparse table are named by their numbers, and come after the target.
	length := func(u data.Use) int {
		if u.Role == data.Target {
			return 0
		}
		return len(u.Name)
	}
	slices.SortFunc(uses, func(a, b data.Use) int { return cmp.Or(length(a)-length(b), strings.Compare(a.Name, b.Name)) })
	return Columns{Uses: uses}
}

// Wishes are what an input asks of one column, by the flags of these names.
type Wishes struct{ Exclude, Include, Categorical, Keep bool }

// Wishes returns those of an input for column k.
func (c Columns) Wishes(in spec.Input, k int) Wishes {
	has := func(list []string) bool { return slices.ContainsFunc(c.rejoin(list), c.names(k)) }
	return Wishes{has(in.Exclude), has(in.Include), has(in.Categorical), has(in.Keep)}
}

// Wish returns the input with other wishes for column k.
func (c Columns) Wish(in spec.Input, k int, w Wishes) (spec.Input, error) {
	name := c.Uses[k].Name
	if c.numbered && c.count(name) > 1 {
		if w.Keep {
			return in, fmt.Errorf("to be always in, %s needs a name of its own; rename it in the file", name)
		}
		name = "column " + strconv.Itoa(k+1)
	}
	set := func(list []string, wanted bool) []string {
		list = slices.DeleteFunc(slices.Clone(c.rejoin(list)), c.names(k))
		if wanted {
			return append(list, name)
		} else if len(list) == 0 {
			return nil
		}
		return list
	}
	in.Exclude = set(in.Exclude, w.Exclude)
	in.Include = set(in.Include, w.Include)
	in.Categorical = set(in.Categorical, w.Categorical)
	in.Keep = set(in.Keep, w.Keep)
	return in, nil
}

// rejoin mends the names with a comma in a flag's list.
func (c Columns) rejoin(list []string) []string {
	if len(list) < 2 {
		return list
	}
	names := make([]string, len(c.Uses))
	for k, use := range c.Uses {
		names[k] = use.Name
	}
	return text.Rejoin(list, names)
}

// names returns the test of whether a word in a flag stands for column k. A name comes before a number.
func (c Columns) names(k int) func(word string) bool {
	return func(word string) bool {
		number := strings.TrimPrefix(strings.ToLower(word), "column ")
		byNumber := c.numbered && number == strconv.Itoa(k+1) && c.count(word) == 0
		return byNumber || strings.EqualFold(word, c.Uses[k].Name)
	}
}

func (c Columns) count(name string) (n int) {
	for _, u := range c.Uses {
		if strings.EqualFold(u.Name, name) {
			n++
		}
	}
	return n
}
