// Package stdlib holds the named functions of sigcalc, each as one [eval.Builtin].
//
// [Math] has all that needs no files. [Files] adds reading, saving and import
// under one folder. Plots are in the sub-package plot, so that a host need not link them.
package stdlib
