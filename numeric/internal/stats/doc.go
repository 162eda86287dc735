// Package stats keeps running means and variances of vectors.
package stats
