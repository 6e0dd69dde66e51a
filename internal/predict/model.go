// Package predict applies a fitted model to new rows.
package predict

import (
	"fmt"
	"math"

	"gapscope/internal/data"
)

// Model is a linear score of a table's columns, in their own units:
//
//	Base + Σ Coefficient·(value − Mean) + Σ the coefficient of each category's level.
//
// The score is the prediction, through the inverse of the Link if there is one.
// With Classes, it stands for the second if it is above zero.
// A gap in a number and a level that is not listed add nothing.
type Model struct {
	// Method, Param and Level record how it was fitted, and Rows on how many.
	Method string  `json:"method"`
	Param  float64 `json:"param"`
	Level  float64 `json:"level,omitempty"`
	Rows   int     `json:"rows"`

	Target  string   `json:"target"`
	Unit    string   `json:"unit,omitempty"`
	Classes []string `json:"classes,omitempty"`
	Link    string   `json:"link,omitempty"`
	Base    float64  `json:"base"`
	// Columns are those that a table must have.
	Columns []Column `json:"columns"`
}

// inverseLinks take a score to its prediction, by the name of the link.
var inverseLinks = map[string]func(score float64) float64{
	"": func(score float64) float64 { return score },
}

// Column is a number, or with Levels a category.
type Column struct {
	Name        string  `json:"name"`
	Unit        string  `json:"unit,omitempty"`
	Mean        float64 `json:"mean,omitempty"`
	Coefficient float64 `json:"coefficient,omitempty"`
	Levels      []Level `json:"levels,omitempty"`
}

// Level is a value of a category. A gap is the level "". Of two levels, the first has no coefficient.
type Level struct {
	Level       string  `json:"level"`
	Coefficient float64 `json:"coefficient"`
}

// Predictions has an entry for each row of a table. A regression has no Labels, and its Scores are its predictions.
type Predictions struct {
	Scores           []float64
	Labels, RowNames []string
	Notes            []string
}

// Apply predicts every row of a table.
func (m *Model) Apply(source data.Source, name string) (*Predictions, error) {
	inverseLink, known := inverseLinks[m.Link]
	if !known {
		return nil, fmt.Errorf("the model has the link %q, which this gapscope does not know; use a newer gapscope", m.Link)
	}
	layout, coefficients, means := m.entries()
	table, err := source.Table(name, data.Query{Layout: layout, Target: m.Target})
	if err != nil {
		return nil, err
	}
	a := table.Features
	p := &Predictions{Scores: make([]float64, a.Rows), RowNames: a.RowNames, Notes: a.Notes}
	base := m.Base
	// A sparse table leaves its zeros out, so its means are subtracted from the base instead.
	if a.Dense == nil {
		for j, mean := range means {
			base -= coefficients[j] * mean
		}
	}
	for k, v := range a.V {
		p.Scores[a.I[k]] += coefficients[a.J[k]] * v
	}
	for k, v := range a.Dense {
		if j := k % a.Cols; !math.IsNaN(v) {
			p.Scores[k/a.Cols] += coefficients[j] * (v - means[j])
		}
	}
	for i := range p.Scores {
		p.Scores[i] += base
		switch {
		case m.Classes == nil:
			p.Scores[i] = inverseLink(p.Scores[i])
		case p.Scores[i] > 0:
			p.Labels = append(p.Labels, m.Classes[1])
		default:
			p.Labels = append(p.Labels, m.Classes[0])
		}
	}
	return p, nil
}

// entries returns the columns to read, and the coefficient and the mean of each entry that they make.
func (m *Model) entries() (layout []data.Use, coefficients, means []float64) {
	layout = []data.Use{}
	for _, c := range m.Columns {
		use := data.Use{Name: c.Name, Role: data.Number, Unit: c.Unit}
		if c.Levels == nil {
			coefficients = append(coefficients, c.Coefficient)
			means = append(means, c.Mean)
		}
		for _, level := range c.Levels {
			use.Role = data.Category
			use.Levels = append(use.Levels, level.Level)
		}
		for _, level := range c.Levels[len(c.Levels)-len(use.Encoded()):] {
			coefficients = append(coefficients, level.Coefficient)
			means = append(means, 0)
		}
		layout = append(layout, use)
	}
	return layout, coefficients, means
}
