package lang

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// Parser parses scripts, one at a time.
type Parser struct {
	grammar *participle.Parser[blockRule]
	done    <-chan struct{} // of the running Parse
}

// NewParser builds the grammar, which takes under a millisecond.
func NewParser() *Parser {
	p := &Parser{}
	p.grammar = participle.MustBuild[blockRule](
		participle.Lexer(tokenNames{}), participle.UseLookahead(0), participle.ParseTypeWith(p.leaf))
	return p
}

// leaf reads a literal or a name. Every operand passes here, so this is also
// where a cancelled parse stops.
func (p *Parser) leaf(tokens *lexer.PeekingLexer) (leaf, error) {
	select {
	case <-p.done:
		tokens.Next() // progress makes participle give up rather than try the next alternative
		return nil, context.Canceled
	default:
	}
	next := *tokens.Peek()
	if !isLeaf(next) {
		return nil, participle.NextMatch
	}
	tokens.Next()
	return leafToken(next), nil
}

func isLeaf(t lexer.Token) bool {
	return t.Type == numberToken || t.Type == wordToken || t.Type == stringToken || t.Type == nameToken ||
		is(t, keywordToken, "true") || is(t, keywordToken, "false")
}

// Script is a parsed script.
type Script struct {
	Stmts []Stmt
	// Reads holds every name that an expression mentions.
	Reads map[string]bool
}

// Parse reads a script in UTF-8 or UTF-16. Its error is an [*Error], or the
// reason why ctx ended.
func (p *Parser) Parse(ctx context.Context, name, text string) (*Script, error) {
	src := newSource(name, text)
	tokens, err := scan(ctx, src)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(tokens, func(t lexer.Token) bool { return !t.EOF() && !is(t, punctToken, ";") }) {
		return &Script{}, nil
	}
	peeker, err := lexer.Upgrade(&tokenStream{ctx, tokens})
	if err != nil {
		return nil, err
	}
	p.done = ctx.Done()
	block, err := p.grammar.ParseFromLexer(peeker)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		return nil, reword(src, tokens, err)
	}
	b := builder{ctx: ctx, src: src, reads: map[string]bool{}}
	stmts := b.block(block)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if b.err != nil {
		return nil, b.err
	}
	return &Script{stmts, b.reads}, nil
}

// reword replaces participle's message, which names Go types, by one about the script.
func reword(src *source, tokens []lexer.Token, err error) *Error {
	offset := len(src.text)
	var positioned participle.Error
	if errors.As(err, &positioned) {
		offset = positioned.Position().Offset
	}
	if strings.Contains(err.Error(), "too many iterations") {
		return &Error{Pos: Pos{src, offset}, Hint: "read bulk data from a file",
			Message: fmt.Sprintf("this passes the limit of %d items in one sum, list or block", participle.MaxIterations)}
	}
	i := slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.Pos.Offset >= offset })
	var previous lexer.Token
	if i > 0 {
		previous = tokens[i-1]
	}
	return &Error{
		Pos:     Pos{src, offset},
		Message: "unexpected " + describe(src, tokens[i]),
		Hint:    syntaxHint(previous, tokens[i]),
	}
}

func describe(src *source, t lexer.Token) string {
	switch {
	case t.EOF():
		return "end of input"
	case src.text[t.Pos.Offset] == '\n':
		return "end of line"
	case t.Type == stringToken:
		return "string"
	case t.Type == wordToken:
		return "word"
	case t.Type == numberToken:
		return "number"
	case t.Type == binderToken:
		return fmt.Sprintf("'%s ='", t.Value)
	}
	return fmt.Sprintf("'%s'", t.Value)
}

func syntaxHint(previous, t lexer.Token) string {
	afterOperand := isLeaf(previous) || is(previous, punctToken, ")") || is(previous, punctToken, "]")
	wantsName := previous.Type == keywordToken && slices.Contains([]string{"fn", "for", "symbol"}, previous.Value)
	switch {
	case wantsName, is(previous, punctToken, "."):
		return "a name comes next; keywords and the letters e1, e2, … cannot be names"
	case is(previous, keywordToken, "regular"):
		return "list the regular letters: regular 1 4"
	case is(previous, keywordToken, "import"):
		return `name the file in quotes: import "helpers.sig"`
	case is(t, punctToken, "=") && (previous.Type == wordToken || previous.Type == keywordToken):
		return "keywords and words such as e1 cannot be assigned to; compare with =="
	case is(t, punctToken, "="):
		return "compare with ==, or define a function with fn f(x) = …; values cannot be changed in place"
	case t.Type == binderToken:
		return "compare with ==; an assignment is a statement of its own"
	case previous.Type == nameToken && (t.Type == wordToken || t.Type == stringToken):
		return "a call needs parentheses, as in psi(1 2); a product is written with *, as in x*(1 2)"
	case afterOperand && isLeaf(t):
		return "an operator or a comma is missing; a product is written with *, as in 2*x"
	case is(t, operatorToken, "<") && !afterOperand:
		return "a pairing is written ⟨p, a⟩ or pair(p, a)"
	case previous.Type == operatorToken || previous.Type == binderToken:
		return "an expression is missing before it"
	case afterOperand && (t.EOF() || is(t, punctToken, ";") || t.Type == keywordToken):
		return "a body goes in braces, as in: if x > 0 { … }; a function may also be fn f(x) = …"
	}
	return ""
}
