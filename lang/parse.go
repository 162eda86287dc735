package lang

import (
	"context"
	"slices"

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
