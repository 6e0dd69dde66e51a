package roles

// ManyRows is the length from which columns are studied side by side.
const ManyRows = manyRows
