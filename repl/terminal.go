//go:build !wasm

package repl

import (
	"bytes"
	"io"

	"github.com/chzyer/readline"
)

// terminal is the keyboard and the screen of an editor. It is in raw mode only while a line is read.
type terminal struct {
	screen io.Writer
	mode   readline.RawMode
	isRaw  bool
	// typedAhead is what was typed before the last change to raw mode.
	typedAhead bytes.Buffer
}

func (t *terminal) Read(p []byte) (int, error) {
	if t.typedAhead.Len() > 0 {
		return t.typedAhead.Read(p)
	}
	return readline.Stdin.Read(p)
}

func (t *terminal) enterRawMode() error {
	t.typedAhead.Write(readTypedAhead())
	return t.setRaw(true)
}

func (t *terminal) leaveRawMode() error { return t.setRaw(false) }

func (t *terminal) setRaw(raw bool) error {
	if raw == t.isRaw {
		return nil
	}
	t.isRaw = raw
	change, pasteMode := t.mode.Exit, pasteOff
	if raw {
		change, pasteMode = t.mode.Enter, pasteOn
	}
	err := change()
	if marksPastes {
		_, _ = io.WriteString(t.screen, pasteMode) // without it, a paste is as if typed
	}
	return err
}

// suspend does what Ctrl-Z does outside raw mode, and returns when the program goes on.
func (t *terminal) suspend() {
	_ = t.setRaw(false) // a terminal that fails here ends the input too
	stopJob()
	_ = t.setRaw(true)
}

// screenWidth returns the number of columns. Readline would hang at fewer than its prompt takes, or if they are unknown.
func screenWidth() int {
	const usual, least = 80, 3
	width := readline.GetScreenWidth()
	if width <= 0 {
		return usual
	}
	return max(width, least)
}
