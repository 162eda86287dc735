// Package format writes values as JSON, CSV, LaTeX and NumPy arrays, and reads them back.
// docs/data-files.md defines the formats.
package format
