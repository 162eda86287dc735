package repl

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
)

// editor reads plain lines: WebAssembly has no raw terminal, and readline does not build for it.
type editor struct{ lines *bufio.Scanner }

func newEditor(completer) (editor, error) { return editor{bufio.NewScanner(os.Stdin)}, nil }

func (e editor) read(prompt string) (string, error) {
	if fmt.Print(prompt); !e.lines.Scan() {
		return "", cmp.Or(e.lines.Err(), io.EOF)
	}
	return e.lines.Text(), nil
}

func (editor) remember(string) {}

func (editor) Close() error { return nil }
