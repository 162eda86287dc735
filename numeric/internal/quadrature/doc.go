// Package quadrature integrates correlators over the simplex of times.
//
// The time points without a rough block before them are integrated out, which
// leaves weights that are signature coordinates of the augmentation over the
// gaps. Words with as many occupied points share their nodes, and those with
// the same blocks share a correlator.
package quadrature
