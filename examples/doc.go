// Package examples holds no code: only the example scripts, and the test that runs them all.
package examples
