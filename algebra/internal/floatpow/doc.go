// Package floatpow raises floats to powers without losing digits.
//
// [math.Pow] squares repeatedly, so its error grows with the exponent, and half
// the digits of 1.0000000001^1e12 are wrong. This package computes exp(y·log x)
// with pairs of floats, and rounds once.
package floatpow
