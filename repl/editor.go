//go:build !wasm

package repl

import (
	"errors"
	"slices"
	"strings"

	"github.com/chzyer/readline"

	"github.com/sigcalc/sigcalc/repl/internal/frontend"
)

// editor reads lines with editing, completion and recall.
type editor struct{ line *readline.Instance }

func newEditor(assistant *frontend.Assistant) (editor, error) {
	line, err := readline.NewEx(&readline.Config{
		HistoryLimit:           historyLength,
		DisableAutoSaveHistory: true,
		HistorySearchFold:      true,
		InterruptPrompt:        "^C",
		EOFPrompt:              "\n",
		AutoComplete:           completer{assistant},
		Listener:               completer{assistant},
	})
	return editor{line}, err
}

// completer gives Tab its meaning. That takes two hooks, since readline's completion can only append.
type completer struct{ assistant *frontend.Assistant }

// Do returns the endings of the choices that go on from what was typed, and the length of that.
func (c completer) Do(line []rune, cursor int) (endings [][]rune, typed int) {
	completion := c.assistant.Complete(line, cursor)
	for _, choice := range completion.Choices {
		ending, continues := strings.CutPrefix(choice, string(line[completion.Start:cursor]))
		if continues {
			endings = append(endings, []rune(ending))
		}
	}
	return endings, cursor - completion.Start
}

// OnChange puts in a lone choice that replaces what was typed, as ⧢ does \shuffle.
func (c completer) OnChange(line []rune, cursor int, key rune) (newLine []rune, newCursor int, changed bool) {
	if key != '\t' {
		return nil, 0, false
	}
	completion := c.assistant.Complete(line, cursor)
	if len(completion.Choices) != 1 || strings.HasPrefix(completion.Choices[0], string(line[completion.Start:cursor])) {
		return nil, 0, false
	}
	choice := []rune(completion.Choices[0])
	return slices.Concat(line[:completion.Start], choice, line[cursor:]), completion.Start + len(choice), true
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
