// Package precise has two kinds of coefficient with more digits than float64.
package precise
