package data

// Contents says what a file holds, going by the file itself. Only the field for its
// kind is set.
type Contents struct {
	// Name is the file's, as a [Source] takes it.
	Name string
	Kind Kind

	Columns []Column
	Arrays  []Array
	Sound   *Sound
}

// Column is one of a table.
type Column struct {
	Name    string
	Numeric bool
	// Classes counts the rows of each value if there are exactly two values, and is
	// otherwise zero.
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
