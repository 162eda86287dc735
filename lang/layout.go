package lang

import (
	"fmt"

	"github.com/alecthomas/participle/v2/lexer"
)

// MaxNesting is the deepest nesting of brackets, functions and operators in a script.
const MaxNesting = 500

// layout collects tokens. It matches brackets, bounds their depth before
// participle recurses on them, and settles what depends on the next token.
type layout struct {
	src    *source
	tokens []lexer.Token
	open   []bracket // open[0] stands for the top level
	depth  int
}

type bracket struct {
	opener  lexer.Token
	lambdas int // function literals whose body may still be open here
}

func newLayout(src *source) *layout {
	return &layout{src: src, open: []bracket{{opener: lexer.Token{Value: "{"}}}}
}

func (l *layout) errorAt(offset int, message, hint string) *Error {
	return &Error{Pos: Pos{l.src, offset}, Message: message, Hint: hint}
}

func nestingError(at Pos) *Error {
	return &Error{Pos: at, Message: fmt.Sprintf("this is nested deeper than the nesting limit of %d", MaxNesting)}
}

func (l *layout) last() *lexer.Token {
	if len(l.tokens) == 0 {
		return &lexer.Token{Type: punctToken, Value: ";"}
	}
	return &l.tokens[len(l.tokens)-1]
}

func is(token lexer.Token, kind lexer.TokenType, value string) bool {
	return token.Type == kind && token.Value == value
}

// awaitsOperand reports whether the last token cannot end a statement.
func (l *layout) awaitsOperand() bool {
	last := *l.last()
	return last.Type == operatorToken || last.Type == binderToken ||
		is(last, punctToken, "=") || is(last, punctToken, ",") || is(last, keywordToken, "not")
}

// lineEnd ends the statement, unless a bracket is open or the line ends in an operator.
func (l *layout) lineEnd(offset int) {
	if l.open[len(l.open)-1].opener.Value == "{" && !l.awaitsOperand() && !is(*l.last(), punctToken, ";") {
		l.closeLambdas()
		l.tokens = append(l.tokens, lexer.Token{Type: punctToken, Value: ";", Pos: lexer.Position{Offset: offset}})
	}
}

func (l *layout) closeLambdas() {
	top := &l.open[len(l.open)-1]
	l.depth -= top.lambdas
	top.lambdas = 0
}

func (l *layout) add(token lexer.Token) *Error {
	last := l.last()
	continuesLine := is(token, keywordToken, "else") || is(token, punctToken, "{")
	if continuesLine && len(l.tokens) > 0 && l.src.text[last.Pos.Offset] == '\n' {
		l.tokens = l.tokens[:len(l.tokens)-1]
	}
	if token.Type == punctToken {
		switch {
		case token.Value == "=" && last.Type == nameToken:
			last.Type = binderToken
			return nil
		case token.Value == "," || token.Value == ";":
			l.closeLambdas()
		case isCloser(token.Value):
			if err := l.close(token); err != nil {
				return err
			}
		case closerOf(token.Value) != "":
			if token.Value == "(" && is(*last, keywordToken, "fn") {
				last.Type, last.Value = lambdaToken, "fn("
				l.open[len(l.open)-1].lambdas++
				l.depth++
			}
			l.open = append(l.open, bracket{opener: token})
			if l.depth++; l.depth > MaxNesting {
				return nestingError(Pos{l.src, token.Pos.Offset})
			}
		}
	}
	l.tokens = append(l.tokens, token)
	return nil
}

func (l *layout) close(closer lexer.Token) *Error {
	opener := l.open[len(l.open)-1].opener.Value
	switch {
	case len(l.open) == 1:
		return l.errorAt(closer.Pos.Offset, fmt.Sprintf("'%s' closes nothing", closer.Value), "")
	case closerOf(opener) != closer.Value:
		return l.errorAt(closer.Pos.Offset, fmt.Sprintf("'%s' does not match the open '%s'", closer.Value, opener),
			fmt.Sprintf("close it with '%s' first", closerOf(opener)))
	}
	if last := l.last(); is(*last, punctToken, ",") {
		last.Type, last.Value = lastCommaToken, ","+closer.Value
	}
	l.closeLambdas()
	l.open = l.open[:len(l.open)-1]
	l.depth--
	return nil
}

func (l *layout) finish() *Error {
	var err *Error
	switch opener := l.open[len(l.open)-1].opener; {
	case len(l.open) > 1:
		err = l.errorAt(opener.Pos.Offset, fmt.Sprintf("this '%s' is never closed", opener.Value),
			fmt.Sprintf("add '%s'", closerOf(opener.Value)))
	case l.awaitsOperand():
		err = l.errorAt(l.last().Pos.Offset, "the input ends where an expression should follow", "")
	default:
		l.tokens = append(l.tokens, lexer.EOFToken(lexer.Position{Offset: len(l.src.text)}))
		return nil
	}
	err.Incomplete = true
	return err
}
