package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

const (
	historyLength = 2000
	// lineBreak stands for a line end inside one entry.
	lineBreak = "⏎"
)

// history keeps the input in a file of its own making: readline's would be
// readable by everyone, and would split an entry of several lines.
type history struct {
	file     string
	line     lineReader
	warnings io.Writer
}

func openHistory(file string, line lineReader, warnings io.Writer) *history {
	content, _ := os.ReadFile(file) // there is none at the first run
	entries := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' })
	recent := entries[max(0, len(entries)-historyLength):]
	for _, entry := range recent {
		line.remember(strings.ReplaceAll(entry, lineBreak, "\n"))
	}
	h := &history{file, line, warnings}
	if len(entries) > 2*historyLength {
		h.write(os.O_TRUNC, strings.Join(recent, "\n"))
	}
	return h
}

func (h *history) add(input string) {
	h.line.remember(input)
	h.write(os.O_APPEND, strings.ReplaceAll(input, "\n", lineBreak))
}

// write gives up, with one warning, if the file cannot be written.
func (h *history) write(mode int, text string) {
	if h.file == "" {
		return
	}
	_ = os.MkdirAll(filepath.Dir(h.file), 0o700) // the next line reports the failure
	file, err := os.OpenFile(h.file, os.O_WRONLY|os.O_CREATE|mode, 0o600)
	if err == nil {
		_, err = file.WriteString(text + "\n")
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		fmt.Fprintln(h.warnings, "warning: the history is not kept:", err)
		h.file = ""
	}
}
