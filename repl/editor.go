//go:build !wasm

package repl

import (
	"errors"

	"github.com/chzyer/readline"
)

// editor reads lines with editing, completion and recall.
type editor struct{ line *readline.Instance }

func newEditor(c completer) (editor, error) {
	line, err := readline.NewEx(&readline.Config{
		HistoryLimit: historyLength, DisableAutoSaveHistory: true, HistorySearchFold: true, InterruptPrompt: "^C", EOFPrompt: "\n",
		AutoComplete: c, Listener: readline.FuncListener(expandSymbol)})
	return editor{line}, err
}

// read returns io.EOF at Ctrl-D and errLineDropped at Ctrl-C.
func (e editor) read(prompt string) (string, error) {
	e.line.SetPrompt(prompt)
	text, err := e.line.Readline()
	if errors.Is(err, readline.ErrInterrupt) {
		return "", errLineDropped
	}
	return text, err
}

func (e editor) remember(entry string) {
	_ = e.line.SaveHistory(entry) // it has no file, so it cannot fail
}

func (e editor) Close() error { return e.line.Close() }
