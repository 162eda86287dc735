package repl

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/sigcalc/sigcalc/repl/internal/frontend"
)

// editor reads plain lines: WebAssembly has no raw terminal, and readline does not build for it.
type editor struct{ lines *bufio.Scanner }

func newEditor(*frontend.Assistant) (editor, error) { return editor{bufio.NewScanner(os.Stdin)}, nil }

func (e editor) read(prompt string) (string, error) {
	fmt.Print(prompt)
	if !e.lines.Scan() {
		return "", cmp.Or(e.lines.Err(), io.EOF)
	}
	return e.lines.Text(), nil
}

func (editor) remember(string) {}

func (editor) Close() error { return nil }
