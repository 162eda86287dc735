package eval

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/sigcalc/sigcalc/lang"
)

// Error is a failure of a script. It wraps its cause, so [errors.Is] finds
// [context.Canceled], and [errors.As] finds a *budget.Error or a [*lang.Error].
type Error struct {
	// Pos is invalid only for a call that the host made itself.
	Pos     lang.Pos
	Message string
	// Hint suggests a remedy, or is empty.
	Hint string
	// Stack lists the calls and imports that were under way, innermost first.
	Stack []Frame
	cause error
}

// Frame is a call that was under way.
type Frame struct {
	Function string
	// Pos is where it was called.
	Pos lang.Pos
}

func (e *Error) Error() string {
	if !e.Pos.IsValid() {
		return e.Message
	}
	return e.Pos.String() + ": " + e.Message
}

func (e *Error) Unwrap() error { return e.cause }

// Report returns the message, the source line with a caret, the hint and the call stack.
func (e *Error) Report() string {
	const shownFrames = 8
	lines := []string{e.Error()}
	if e.Pos.IsValid() {
		lines = append(lines, excerpt(e.Pos)...)
	}
	if e.Hint != "" {
		lines = append(lines, "hint: "+e.Hint)
	}
	for i, frame := range e.Stack {
		switch {
		case i == shownFrames && len(e.Stack) > i+2:
			lines = append(lines, fmt.Sprintf("… %d more calls", len(e.Stack)-i-1))
		case i > shownFrames && i < len(e.Stack)-1, !frame.Pos.IsValid():
		default:
			lines = append(lines, fmt.Sprintf("in %s, called at %v", frame.Function, frame.Pos))
		}
	}
	return strings.Join(lines, "\n")
}

// excerpt returns the source line, cut to a window if it is long, and a caret under the position.
func excerpt(at lang.Pos) []string {
	const reach = 200
	line, column := []rune(at.LineText()), at.Column()-1
	if column+reach < len(line) {
		line = append(line[:column+reach], '…')
	}
	if column > reach {
		line, column = append([]rune{'…'}, line[column-reach:]...), reach+1
	}
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(line[:column]))
	return []string{"    " + string(line), "    " + indent + "^"}
}

type hinted struct {
	error
	hint string
}

func (h hinted) Unwrap() error { return h.error }

// Hint attaches a suggestion to the error of a builtin.
func Hint(err error, hint string) error { return hinted{err, hint} }

// errorAt gives err a position, unless it has one. A prefix names the builtin that failed.
func errorAt(at lang.Pos, prefix string, err error) *Error {
	var positioned *Error
	if errors.As(err, &positioned) {
		return positioned
	}
	e := &Error{Pos: at, Message: prefix + err.Error(), cause: err}
	var withHint hinted
	var syntax *lang.Error
	switch {
	case errors.As(err, &syntax):
		e.Pos, e.Message, e.Hint = syntax.Pos, syntax.Message, syntax.Hint
	case errors.As(err, &withHint):
		e.Hint = withHint.hint
	case errors.Is(err, context.Canceled):
		e.Message = "interrupted"
	case errors.Is(err, context.DeadlineExceeded):
		e.Message = "timeout: the time limit has passed"
	}
	return e
}

// suggest returns "did you mean …?" for the candidate closest to a misspelt name, if one is close.
func suggest(name string, candidates []string) string {
	letters := func(s string) []rune { return slices.Sorted(slices.Values([]rune(strings.ToLower(s)))) }
	best, bestCost := "", 2*max(1, (len(name)+1)/3)+1
	for _, candidate := range candidates {
		if len(name) > 100 || len(candidate) > 100 {
			continue
		}
		edits := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		cost := 2 * edits
		if edits == 2 && slices.Equal(letters(name), letters(candidate)) {
			cost = 1 // two letters swapped
		}
		if cost < bestCost && edits < len(name) {
			best, bestCost = candidate, cost
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + best + "?"
}

func withArticle(noun string) string {
	if noun != "" && strings.ContainsRune("aeiou", rune(noun[0])) {
		return "an " + noun
	}
	return "a " + noun
}

// Mismatch returns the error for a value of the wrong kind; want is a phrase such as "a list".
func Mismatch(want string, got Value) error {
	err := fmt.Errorf("expected %s, not %s", want, withArticle(got.Type()))
	_, isList := got.(List)
	switch {
	case got.Type() == "class" && strings.Contains(want, "list"):
		return Hint(err, "[x] without a comma is the class of x; the list of one item is [x,]")
	case isList && (strings.Contains(want, "word") || strings.Contains(want, "class")):
		return Hint(err, "a comma makes a list; a word is written 1 2, and its class [1 2]")
	case got.Type() == None{}.Type():
		return Hint(err, "a function gives a result only by return, or in the form fn f(x) = …")
	}
	return err
}
