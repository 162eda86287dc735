//go:build !wasm

package repl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chzyer/readline"
)

// menu is the choices that Tab has listed, and that further Tabs go through.
type menu struct {
	choices []string
	// start is the place in the line from which a choice replaces what was typed.
	start int
	next  int
}

// complete gives Tab its meaning. It puts in what all choices share or, if that is there already, lists them.
// Where there is nothing to complete it is a blank, so that 1, Tab, 2 is never 12.
func (e *editor) complete(hurried bool) {
	if choices := e.menu.choices; choices != nil {
		e.line = e.line.replace(e.menu.start, choices[e.menu.next])
		e.menu.next = (e.menu.next + 1) % len(choices)
		return
	}
	before := []rune(e.earlier + e.pasted)
	input := slices.Concat(before, []rune(fromLine(e.line.text)))
	completion := e.assistant.Complete(input, len(before)+e.line.cursor)
	start := completion.Start - len(before)
	if len(completion.Choices) == 0 || start < 0 {
		if hurried || start == e.line.cursor {
			e.line = e.line.replace(e.line.cursor, "\t")
		}
		return
	}
	shared := sharedStart(completion.Choices)
	if len(completion.Choices) == 1 || len(shared) > e.line.cursor-start {
		e.line = e.line.replace(start, string(shared))
		return
	}
	e.menu = menu{choices: completion.Choices, start: start}
	e.readline.Clean()
	fmt.Fprint(e.terminal.screen, inColumns(completion.Choices, screenWidth()))
}

// sharedStart returns the characters with which all texts start.
func sharedStart(texts []string) []rune {
	shared := []rune(texts[0])
	for _, text := range texts {
		for !strings.HasPrefix(text, string(shared)) {
			shared = shared[:len(shared)-1]
		}
	}
	return shared
}

// inColumns lays out the first choices in as many columns as fit the width, and at least one.
func inColumns(choices []string, width int) string {
	const gap, maxRows = 2, 12
	widthOf := func(choice string) int { return readline.Runes{}.WidthAll([]rune(choice)) }
	columnWidth := 0
	for _, choice := range choices {
		columnWidth = max(columnWidth, widthOf(choice)+gap)
	}
	columns := max(1, width/columnWidth)
	shown := choices[:min(len(choices), columns*maxRows)]
	var text strings.Builder
	for row := range slices.Chunk(shown, columns) {
		for _, choice := range row[:len(row)-1] {
			text.WriteString(choice + strings.Repeat(" ", columnWidth-widthOf(choice)))
		}
		text.WriteString(row[len(row)-1] + "\n")
	}
	if len(shown) < len(choices) {
		fmt.Fprintf(&text, "… and %d more\n", len(choices)-len(shown))
	}
	return text.String()
}
