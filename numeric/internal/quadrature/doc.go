// Package quadrature integrates correlators over the simplex of times.
//
// Letters of the augmentation that lie between the times integrate out, which leaves
// weights that are its signature coordinates over the gaps. Integrals with as many
// times share their nodes, and those with the same pattern share a correlator.
package quadrature
