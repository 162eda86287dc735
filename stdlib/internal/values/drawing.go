package values

import (
	"io"

	"github.com/sigcalc/sigcalc/eval"
)

// Drawing is a value that is saved as an image.
type Drawing interface {
	eval.Value
	// Draw returns what writes a file with an ending such as ".svg", or an error that lists the endings.
	Draw(c *eval.Call, ending string) (write func(io.Writer) error, err error)
}
