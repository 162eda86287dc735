package eval

import (
	"context"
	"errors"
	"fmt"
	"strings"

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
	lines := []string{e.Error()}
	if e.Pos.IsValid() {
		lines = append(lines, excerpt(e.Pos)...)
	}
	if e.Hint != "" {
		lines = append(lines, "hint: "+e.Hint)
	}
	return strings.Join(append(lines, stackLines(e.Stack)...), "\n")
}

// stackLines describes the calls. Of a long stack it shows the innermost ones and the outermost.
func stackLines(stack []Frame) []string {
	const innermost = 8
	if hidden := len(stack) - innermost - 1; hidden > 1 {
		lines := stackLines(stack[:innermost])
		lines = append(lines, fmt.Sprintf("… %d more calls", hidden))
		return append(lines, stackLines(stack[len(stack)-1:])...)
	}
	var lines []string
	for _, frame := range stack {
		if frame.Pos.IsValid() {
			lines = append(lines, fmt.Sprintf("in %s, called at %v", frame.Function, frame.Pos))
		}
	}
	return lines
}

// excerpt returns the source line, cut to a window if it is long, and a caret under the position.
func excerpt(at lang.Pos) []string {
	const reach = 200
	line, column := []rune(at.LineText()), at.Column()-1
	if column+reach < len(line) {
		line = append(line[:column+reach], '…')
	}
	if column > reach {
		line = append([]rune{'…'}, line[column-reach:]...)
		column = reach + 1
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

// errorAt gives err a position, unless it has one.
func errorAt(at lang.Pos, err error) *Error { return errorIn("", at, err) }

// positioned is errorAt for an error that may be nil.
func positioned(at lang.Pos, err error) error {
	if err == nil {
		return nil
	}
	return errorAt(at, err)
}

// errorIn is errorAt, and starts the message with the subject, such as the name of the builtin that failed.
func errorIn(subject string, at lang.Pos, err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	e := &Error{Pos: at, Message: err.Error(), cause: err}
	if subject != "" {
		e.Message = subject + ": " + e.Message
	}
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

// withFrame records that err has come out of a call or an import.
func withFrame(err error, frame Frame) *Error {
	e := errorAt(frame.Pos, err)
	e.Stack = append(e.Stack, frame)
	return e
}
