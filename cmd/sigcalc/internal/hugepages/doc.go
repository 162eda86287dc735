// Package hugepages asks Linux to back the first part of the heap with huge pages, once it is imported.
//
// A short run is mostly page faults, and one huge page spares 512 of them. The initialisers of
// libraries take a good part of those, so this is an initialiser too. It imports next to nothing,
// which makes it run before them. It only gives hints: if they are refused, nothing changes.
package hugepages
