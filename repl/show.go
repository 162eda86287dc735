package repl

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/eval"
)

// What a terminal shows of one value.
const (
	maxShownBytes = 8000
	maxShownLines = 130
)

const (
	blue   = "\x1b[38;5;33m"
	orange = "\x1b[38;5;208m"
	plain  = "\x1b[0m"
)

// Show prints a value. On a terminal, letters are coloured by the interpreter's
// split and a very long value is cut; elsewhere it is whole and plain.
func (c *Console) Show(ctx context.Context, in *eval.Interpreter, v eval.Value) error {
	if _, isText := v.(eval.String); isText || !c.outTerminal {
		out := bufio.NewWriter(c.Stdout())
		if err := eval.Write(ctx, out, v); err != nil {
			return err
		}
		_ = out.WriteByte('\n') // errors stick
		return out.Flush()
	}
	var head headWriter
	err := eval.Write(ctx, &head, v)
	text := head.text.String()
	if errors.Is(err, errFull) {
		text, err = cut(text), nil
		defer fmt.Fprintf(c.Stdout(), "… %s in all; print(…) or a pipe shows everything\n", extent(v))
	}
	if err != nil {
		return err
	}
	if c.colour {
		text = colourLetters(text, func(letter uint16) bool { return in.Split().IsRegular(letter) })
	}
	_, err = io.WriteString(c.Stdout(), text+"\n")
	return err
}

var errFull = errors.New("enough for a terminal")

// headWriter keeps the start of a text, and then stops the writing.
type headWriter struct {
	text  strings.Builder
	lines int
}

func (w *headWriter) Write(p []byte) (int, error) {
	for line := range bytes.Lines(p) {
		room := maxShownBytes - w.text.Len()
		if w.text.Write(line[:min(room, len(line))]); line[len(line)-1] == '\n' {
			w.lines++
		}
		if len(line) > room || w.lines >= maxShownLines {
			return 0, errFull
		}
	}
	return len(p), nil
}

// cut ends a text after its last whole line, item or term, so that no number or word is shown in part.
func cut(text string) string {
	if end := strings.LastIndex(text, "\n"); end > 0 {
		return text[:end]
	}
	if end := max(strings.LastIndex(text, ", "), strings.LastIndex(text, " + "), strings.LastIndex(text, " - ")); end > 0 {
		return text[:end]
	}
	return strings.ToValidUTF8(text, "") + "…"
}

func extent(v eval.Value) string {
	switch v := v.(type) {
	case eval.Poly:
		p, _ := eval.AsPoly(v)
		return fmt.Sprint(p.Len(), " terms")
	case eval.Tensor:
		return fmt.Sprint(v.Layout().Len(), " coordinates")
	case eval.Sequence:
		return fmt.Sprint(v.Len(), " items")
	case eval.Record:
		return fmt.Sprint(len(v.Fields()), " fields")
	}
	return fmt.Sprint(len(v.String()), " characters")
}

// colourLetters finds words as the parser does: e3, or integers with single spaces between them. It passes over strings.
func colourLetters(text string, isRegular func(uint16) bool) string {
	return regexp.MustCompile(`"(\\.|[^"\\])*"|\be\d+\b|\b\d+( \d+)+\b`).ReplaceAllStringFunc(text, func(word string) string {
		if word[0] == '"' {
			return word
		}
		letters := strings.Split(word, " ")
		for i, letter := range letters {
			n, _ := strconv.ParseUint(strings.TrimPrefix(letter, "e"), 10, 16)
			if letters[i] = orange + letter + plain; isRegular(uint16(n)) {
				letters[i] = blue + letter + plain
			}
		}
		return strings.Join(letters, " ")
	})
}
