package lang

import "github.com/alecthomas/participle/v2/lexer"

// The participle grammar. The first token of each alternative decides it.

type blockRule struct {
	Stmts []*stmtRule `parser:"';':Punct* (@@ (';':Punct+ @@?)*)?"`
}

type stmtRule struct {
	Pos     lexer.Position
	Assign  *assignRule   `parser:"  @@"`
	Func    *funcDeclRule `parser:"| 'fn':Keyword @@"`
	If      *ifRule       `parser:"| 'if':Keyword @@"`
	For     *forRule      `parser:"| 'for':Keyword @@"`
	While   *branchRule   `parser:"| 'while':Keyword @@"`
	Jump    *jumpRule     `parser:"| @@"`
	Regular []string      `parser:"| 'regular':Keyword @(Word | Number) (',':Punct @(Word | Number))*"`
	Symbols []string      `parser:"| 'symbol':Keyword @Name (',':Punct @Name)*"`
	Import  *string       `parser:"| 'import':Keyword @String"`
	Expr    *exprRule     `parser:"| @@"`
}

type assignRule struct {
	Name  string    `parser:"@Binder"`
	Value *exprRule `parser:"@@"`
}

type funcDeclRule struct {
	Name string    `parser:"@Name"`
	Func *funcRule `parser:"@@"`
}

type funcRule struct {
	Params []*paramRule `parser:"'(':Punct (@@ (',':Punct @@)* LastComma?)? ')':Punct"`
	Value  *exprRule    `parser:"( '=':Punct @@"`
	Body   *bracesRule  `parser:"| @@ )"`
}

type paramRule struct {
	Pos     lexer.Position
	Name    string      `parser:"  @Name"`
	Default *assignRule `parser:"| @@"`
}

type bracesRule struct {
	Open  bool       `parser:"@'{':Punct"`
	Block *blockRule `parser:"@@? '}':Punct"`
}

type branchRule struct {
	Cond *exprRule   `parser:"@@"`
	Body *bracesRule `parser:"@@"`
}

type ifRule struct {
	First *branchRule `parser:"@@"`
	Rest  []*elseRule `parser:"@@*"`
}

type elseRule struct {
	Pos  lexer.Position
	If   *branchRule `parser:"'else':Keyword ( 'if':Keyword @@"`
	Body *bracesRule `parser:"               | @@ )"`
}

type forRule struct {
	Name  string      `parser:"@Name 'in':Keyword"`
	Items *exprRule   `parser:"@@"`
	Body  *bracesRule `parser:"@@"`
}

type jumpRule struct {
	Keyword string    `parser:"  @('break':Keyword | 'continue':Keyword) | @'return':Keyword"`
	Value   *exprRule `parser:"@@?"`
}

type exprRule struct {
	First *operandRule `parser:"@@"`
	Rest  []*linkRule  `parser:"@@*"`
}

type linkRule struct {
	Op      lexer.Token  `parser:"@Operator"`
	Operand *operandRule `parser:"@@"`
}

// leaf is a token that is an expression by itself. [Parser.leaf] reads it.
type leaf interface{ token() lexer.Token }

type leafToken lexer.Token

func (t leafToken) token() lexer.Token { return lexer.Token(t) }

type prefixRule struct {
	Op lexer.Token `parser:"@('-':Operator | '+':Operator | 'not':Keyword)"`
}

type operandRule struct {
	Prefixes []*prefixRule `parser:"@@*"`
	Leaf     leaf          `parser:"( @@"`
	Group    *groupRule    `parser:"| @@ )"`
	Suffixes []*suffixRule `parser:"@@*"`
}

type groupRule struct {
	Pos     lexer.Position
	Paren   *exprRule    `parser:"  '(':Punct @@ ')':Punct"`
	Bracket *bracketRule `parser:"| @@"`
	Pair    []*exprRule  `parser:"| '⟨':Punct @@ ',':Punct @@ '⟩':Punct"`
	Lambda  *funcRule    `parser:"| Lambda @@"`
}

type bracketRule struct {
	Open    bool          `parser:"@'[':Punct"`
	First   *exprRule     `parser:"( @@"`
	Clauses []*clauseRule `parser:"  ( @@+"`
	Rest    []*exprRule   `parser:"  | (',':Punct @@)+ LastComma?"`
	Single  bool          `parser:"  | @LastComma )? )? ']':Punct"`
}

type clauseRule struct {
	Pos   lexer.Position
	Name  string    `parser:"('for':Keyword @Name 'in':Keyword | 'if':Keyword)"`
	Value *exprRule `parser:"@@"`
}

type suffixRule struct {
	Pos   lexer.Position
	Call  bool       `parser:"  @'(':Punct"`
	Args  []*argRule `parser:"  (@@ (',':Punct @@)* LastComma?)? ')':Punct"`
	Index *exprRule  `parser:"| '[':Punct @@ ']':Punct"`
	Field string     `parser:"| '.':Punct @Name"`
}

type argRule struct {
	Pos   lexer.Position
	Name  string    `parser:"@Binder?"`
	Value *exprRule `parser:"@@"`
}
