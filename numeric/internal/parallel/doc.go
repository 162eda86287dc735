// Package parallel spreads numbered tasks over the threads that a budget allows.
package parallel
