// Package power raises many numbers to one power, several times faster than math.Pow.
package power
