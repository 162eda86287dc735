// Package datafile turns the bytes of a data file into paths: rows are points
// and columns are channels. It reads delimited text and NumPy's .npy format,
// and writes the latter.
//
// A silent misread is the worst fault, so each decision has one of three
// outcomes. What the file settles is applied quietly. What is very likely, such
// as a title above the header, is applied and reported in [Data.Notes]. What
// could go either way is an error that names the option that settles it, spelled
// as in a script. Messages count rows as lines of the file, and rows, columns
// and paths from 1.
//
// Text passes through four stages: decoding to UTF-8, finding the delimiter,
// finding the structure (titles, header and width), and converting the selected
// cells. Delimiter and structure are judged on the first rows and enforced on all.
// The decimal mark is judged on all selected cells, and the order of day and
// month on the whole of each column.
package datafile
