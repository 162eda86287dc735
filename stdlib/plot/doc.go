// Package plot adds the functions plot and heatmap, which write SVG, PNG and
// PDF files. It is apart from stdlib so that a host need not link the plot library.
package plot
