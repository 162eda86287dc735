// Package generator computes expectations for polynomial diffusions, whose generator G maps the
// polynomials of each degree to themselves. They may have the jumps of an independent Lévy process.
package generator
