package roles

import (
	"errors"
	"fmt"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/sheet"
)

// request is what a query asks of a column, in the words of an error.
type request string

const (
	noRequest   request = ""
	asTarget    request = "the target"
	asWeights   request = "the weights"
	asGroups    request = "the groups"
	asOrder     request = "the order"
	excluded    request = "excluded"
	included    request = "included"
	categorical request = "a category"
)

// role returns the role that the request settles, or "" if the cells decide. Without a request, the usual one stands.
func (q request) role(usual data.Role) data.Role {
	switch q {
	case noRequest:
		return usual
	case asTarget:
		return data.Target
	case asWeights:
		return data.Weight
	case asGroups:
		return data.Group
	case asOrder:
		return data.Order
	}
	return ""
}

// finder looks columns up by name or by number.
type finder interface {
	// find returns every column that fits, or an error if none does.
	find(wanted string) ([]int, error)
	name(j int) string
}

// resolve returns what the query asks of each column that it names.
func resolve(query data.Query, f finder) (map[int]request, error) {
	if query.Order != "" && query.Groups != "" {
		return nil, errors.New("folds follow either --order or --groups; give one of them")
	}
	if takesRowOrder(query, f) {
		query.Order = ""
	}
	requests := map[int]request{}
	for _, ask := range []struct {
		request request
		names   []string
		// single tells that the name must fit one column.
		single bool
	}{
		{asTarget, []string{query.Target}, true},
		{asWeights, []string{query.Weights}, true},
		{asGroups, []string{query.Groups}, true},
		{asOrder, []string{query.Order}, true},
		{excluded, query.Exclude, false},
		{included, query.Include, false},
		{categorical, query.Categorical, false},
	} {
		for _, wanted := range ask.names {
			if ask.single && wanted == "" {
				continue
			}
			found, err := f.find(wanted)
			if err == nil && ask.single {
				err = sheet.CheckSingle(wanted, found)
			}
			if err != nil {
				return nil, err
			}
			for _, j := range found {
				if old := requests[j]; old != noRequest && old != ask.request && old != included {
					return nil, fmt.Errorf("%s is %s, so it cannot be %s too; choose one", input.Quote(f.name(j)), old, ask.request)
				}
				requests[j] = ask.request
			}
		}
	}
	return requests, nil
}

// nameList is the finder of a table that lists its columns.
type nameList []string

func (n nameList) name(j int) string { return n[j] }

func (n nameList) find(wanted string) ([]int, error) { return sheet.FindColumns(n, wanted) }

// applyQuery passes the query on to the columns of a table that lists them all.
func (r *reading) applyQuery(names nameList) error {
	if r.Layout != nil {
		return r.matchLayout(names)
	}
	if strings.TrimSpace(r.Target) == "" && !r.NoTarget {
		return fmt.Errorf("name the target column; the choices are %s", input.List(names))
	}
	r.Exclude = text.Rejoin(r.Exclude, names)
	r.Include = text.Rejoin(r.Include, names)
	r.Categorical = text.Rejoin(r.Categorical, names)
	requests, err := resolve(r.Query, names)
	for j, asked := range requests {
		r.columns[j].request = asked
	}
	return err
}
