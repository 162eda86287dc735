// Package diagram has the closed forms for time-augmented fractional Brownian
// motion, which docs/closed-forms.md derives.
//
// With h = 2H, a coordinate with n time points is a signed sum of diagrams:
// integrals over 0 < t1 < … < tn < 1 of a product of edges (tj − ti)^h.
package diagram
