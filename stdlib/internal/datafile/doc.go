// Package datafile turns the bytes of a data file into paths.
//
// A silent misread is the worst fault, so each decision has one of three
// outcomes. What the file settles is applied quietly. What is very likely, such
// as a title above the header, is applied and reported in [Data.Notes]. What
// could go either way is an error that names the option that settles it, spelled
// as in a script. Such a hint follows a semicolon, and must work when it is followed.
// Messages count rows as lines of the file, and rows, columns and paths from 1.
//
// Each format has one file, and only fills a table with numbers, dates and gaps.
// The table then does the rest in the same way for all: it groups and sorts the rows,
// mends the gaps, and counts days. The folders below hold the syntax of the formats.
package datafile
