// Package diagram has the closed forms for fractional Brownian motion and its
// Riemann–Liouville kin, which docs/closed-forms.md derives.
//
// A coordinate with n time points is a signed sum of diagrams: integrals over
// 0 < t1 < … < tn < 1 of a product of edges (tj − ti)^p.
package diagram
