package values

import "fmt"

// Variety returns the shape, which the rows of an empty matrix do not tell.
func (a Array) Variety() string { return "array " + a.Shape.String() }

// Variety returns the names of the channels.
func (p Path) Variety() string { return fmt.Sprintf("path %q", p.Names) }
