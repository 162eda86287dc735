package frontend

import (
	"context"
	"strings"
)

// WithoutPrompts returns the code in text that was copied from a session or from the manual: the lines after
// "> " and "… ", without the answers between them. An answer becomes a blank line, so that positions hold.
// No script has a statement that starts with a prompt, so any script comes back as it is.
func (a *Assistant) WithoutPrompts(ctx context.Context, text string) string {
	lines := strings.Split(text, "\n")
	// The lines from entryStart on are those since the last "> ". Once an answer has begun, no code follows before the next.
	entryStart, isSession, inAnswer := 0, false, false
	for i, line := range lines {
		isOpen := func() bool {
			return !inAnswer && a.Check(ctx, strings.Join(lines[entryStart:i], "\n")) == Unfinished
		}
		first, hasFirstPrompt := cutPrompt(line, ">")
		more, hasMorePrompt := cutPrompt(line, "…")
		switch {
		case hasFirstPrompt && !isOpen():
			lines[i] = first
			entryStart, isSession, inAnswer = i, true, false
		case hasMorePrompt && !inAnswer:
			lines[i] = more
		case !isSession:
		case inAnswer || !continuesStatement(line) && !isOpen():
			lines[i] = ""
			inAnswer = true
		}
	}
	return strings.Join(lines, "\n")
}

// cutPrompt returns what follows a prompt, which may be indented.
func cutPrompt(line, prompt string) (rest string, found bool) {
	line = strings.TrimLeft(line, " \t")
	if line == prompt {
		return "", true
	}
	return strings.CutPrefix(line, prompt+" ")
}

// continuesStatement reports whether a line can belong to a statement that was whole without it.
func continuesStatement(line string) bool {
	text := []rune(strings.TrimSpace(line))
	return len(text) == 0 || text[0] == '{' || string(text[:nameEnd(text, 0)]) == "else"
}
