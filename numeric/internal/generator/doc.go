// Package generator computes expectations for polynomial diffusions, whose
// generator G maps the polynomials of each degree to themselves.
package generator
