// Package quadform finds the quadratic form behind a script's cost function.
//
// It first calls the cost once, on a control with unknown coefficients that
// records sums and products. If the cost does anything else to the control, it
// falls back on polarisation, which needs a call for each pair of words.
package quadform
