package roles

import (
	"gapscope/internal/data"
	"gapscope/internal/files/formats/libsvm"
	"gapscope/internal/files/formats/table/layout"
)

// Survey describes the columns as a prepared table would use them, and counts the rows.
func Survey(l *layout.Layout) (columns []data.Column, rows int, err error) {
	g := sheetGrid{l}
	r, err := g.reading(l.Names(), data.Query{Encode: true, Prepare: true})
	if err != nil {
		return nil, 0, err
	}
	g.respellNotations(r)
	g.dropTotals(r)
	usable := 0
	counter := -1
	for _, c := range r.columns {
		described, err := r.survey(c)
		if err != nil {
			return nil, 0, err
		}
		columns = append(columns, described)
		if described.Numeric || described.Category {
			usable++
		} else if c.Reason == reasonCounter {
			counter = c.j
		}
	}
	// As in [reading.settleCategories], a counter is used if there is nothing else.
	if usable == 1 && counter >= 0 {
		columns[counter].Numeric, columns[counter].Numbering = true, false
	}
	return columns, r.kept, nil
}

// SurveyLIBSVM describes the label.
func SurveyLIBSVM(f *libsvm.File) (data.Column, error) {
	r, err := libsvmGrid(f).reading(data.Query{Target: LabelName, Encode: true})
	if err != nil {
		return data.Column{}, err
	}
	r.columns[0].request = noRequest
	return r.survey(r.columns[0])
}

// survey takes a column with a faulty cell for numbers: reading the table names that cell.
func (r *reading) survey(c *column) (data.Column, error) {
	r.count(c)
	faulty := r.assignRole(c) != nil
	if faulty {
		c.Role = data.Number
	}
	if c.Role == data.Category {
		if err := r.settleCategory(c); err != nil {
			return data.Column{}, err
		}
	}
	described := data.Column{
		Name:      c.Name,
		Numeric:   c.Role == data.Number,
		Category:  c.Role == data.Category,
		Gaps:      c.Gaps,
		Faulty:    faulty,
		Numbering: c.isNumeric() && (c.Reason == reasonCounter || c.Reason == reasonIdentifier),
	}
	if c.Role == data.Ignored {
		return described, nil
	}
	c.keepsNA = r.isClassNA(c)
	found, err := r.twoClasses(c)
	if found == nil {
		return described, err
	}
	counts := make([]int, len(found.levels))
	for _, code := range found.codes {
		counts[code]++
	}
	k := 0
	for code, spelling := range found.levels {
		if spelling != "" {
			described.Classes[k] = counts[code]
			k++
		}
	}
	return described, nil
}
