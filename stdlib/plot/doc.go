// Package plot adds the functions plot and heatmap, which give a picture or write an SVG, PNG or
// PDF file. It is apart from stdlib so that a host need not link the fonts and the canvases.
//
// It draws on the canvases of gonum/plot, but lays figures out itself: the root
// package of that library parses twelve fonts whenever a program starts.
package plot
