package data

// Contents says what a file holds, going by the file itself. Only the fields for its
// kind are set.
type Contents struct {
	// Name is the file's, as a [Source] takes it.
	Name string
	Kind Kind

	Columns []Column
	// Target is the column to predict, if the file itself says so.
	Target string
	Arrays []Array
	Sound  *Sound
}

// Column is one of a table, as a [Query] with Encode and Prepare would use it.
type Column struct {
	Name string
	// Numeric includes truth values, percentages and amounts. Numbering is for an identifier
	// or a row counter. Dates, labels and empty columns are none of the three.
	Numeric, Category, Numbering bool
	// Gaps counts its cells without a value.
	Gaps int
	// Faulty is set for a column of numbers with a cell that is none.
	Faulty bool
	// Classes counts the rows of each value if there are exactly two values besides
	// gaps, and is otherwise zero.
	Classes [2]int
}

// Array is one of those in a file.
type Array struct {
	// Variable is "" if the file's name is enough to pick it.
	Variable string
	// Shape leaves out dimensions of 1, so a vector has one and a number has none.
	Shape  []int
	Sparse bool
}
