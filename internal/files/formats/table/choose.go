package table

import (
	"slices"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/layout"
	"gapscope/internal/files/formats/table/sheet"
)

// chooseSheet narrows the sheets down to those with numbers, then to those
// with the target, as long as any are left. Where text is data too, the names come first.
func chooseSheet(sheets []*sheet.Sheet, want Want) (*sheet.Sheet, error) {
	if len(sheets) == 1 {
		return sheets[0], nil
	}
	all := tabsOf(sheets)
	tests := []func(*sheet.Sheet) bool{hasNumbers, layout.MentionsTarget}
	if want.Rich {
		tests = slices.Insert(tests, 0, layout.HasRequiredNames)
	}
	for _, fits := range tests {
		fitting := slices.DeleteFunc(slices.Clone(sheets), func(s *sheet.Sheet) bool { return !fits(s) })
		if len(fitting) > 0 {
			sheets = fitting
		}
	}
	if _, err := input.Choose("sheet", "", tabsOf(sheets)); err != nil {
		return nil, err
	}
	s := sheets[0]
	s.Note("read the sheet %s out of %s; add :NAME to the file's name for another", input.Quote(s.Tab), input.List(all))
	return s, nil
}

func tabsOf(sheets []*sheet.Sheet) []string {
	tabs := make([]string, len(sheets))
	for k, s := range sheets {
		tabs[k] = s.Tab
	}
	return tabs
}

// hasNumbers reports whether at least half of the first rows have a number.
func hasNumbers(s *sheet.Sheet) bool {
	numeric := 0
	for _, r := range sheet.Top(s.Rows) {
		if r.HasNumber() {
			numeric++
		}
	}
	return 2*numeric >= len(sheet.Top(s.Rows))
}
