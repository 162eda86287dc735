package lang

import "math/big"

// Expr is an expression: one of the pointer types below that embed expr.
type Expr interface {
	Position() Pos
	isExpr()
}

// Stmt is a statement: one of the pointer types below that embed stmt.
type Stmt interface {
	Position() Pos
	isStmt()
}

type (
	expr struct{ Pos }
	stmt struct{ Pos }
)

func (expr) isExpr() {}
func (stmt) isStmt() {}

type (
	// Number is the exact literal Coefficient × 10^Exponent.
	Number struct {
		expr
		Coefficient *big.Int
		Exponent    int
		// Integer is set when it was written with digits alone.
		Integer bool
	}
	// Word is a run of integers, e3, or the empty word.
	Word struct {
		expr
		Letters []uint16
	}
	// String is quoted text.
	String struct {
		expr
		Text string
	}
	// Bool is true or false.
	Bool struct {
		expr
		Value bool
	}
	// Name is a variable or function.
	Name struct {
		expr
		Name string
	}
	// Unary applies "-", "+" or "not".
	Unary struct {
		expr
		Op      string
		Operand Expr
	}
	// Chain applies operators of one precedence from left to right.
	// It is flat, so that a long sum does not make a deep tree.
	Chain struct {
		expr
		First Expr
		Links []Link
	}
	// Conditional is "a if c else b". A run of them is flat: the first case whose condition holds gives the value.
	Conditional struct {
		expr
		Cases     []Case
		Otherwise Expr
	}
	// Call is Callee(Args).
	Call struct {
		expr
		Callee Expr
		Args   []Arg
	}
	// Index is Operand[Index].
	Index struct {
		expr
		Operand, Index Expr
	}
	// Selection is Operand[i, j, …], or Operand[:]. An index is nil where ":" stands for a whole axis.
	Selection struct {
		expr
		Operand Expr
		Indices []Expr
	}
	// Field is Operand.Name.
	Field struct {
		expr
		Operand Expr
		Name    string
	}
	// Quotient is [Operand].
	Quotient struct {
		expr
		Operand Expr
	}
	// Pairing is ⟨Left, Right⟩.
	Pairing struct {
		expr
		Left, Right Expr
	}
	// List is [Items].
	List struct {
		expr
		Items []Expr
	}
	// Comprehension is [Item for … in … if …], with any number of clauses.
	Comprehension struct {
		expr
		Item    Expr
		Clauses []Clause
	}
	// Func is a function. The form fn(x) = e has the body "return e".
	Func struct {
		expr
		Name   string
		Params []Arg
		Body   []Stmt
	}
)

// Link is an operator, in its canonical spelling, with its right operand.
type Link struct {
	Pos
	Op      string
	Operand Expr
}

// Case is "Value if Cond".
type Case struct {
	Value, Cond Expr
}

// Pattern is two or more names, which take the items of a list of that length.
type Pattern struct {
	Pos
	Names []string
}

// Arg is an argument, where Name may be empty, or a parameter, where Value
// is the default and may be nil.
type Arg struct {
	Pos
	Name  string
	Value Expr
}

// Clause is "for Name in Value", or "if Value" when Name is empty.
type Clause struct {
	Name  string
	Value Expr
	// Pattern is set if the loop has several names. Name is then the first.
	Pattern *Pattern
}

type (
	// ExprStmt is an expression by itself.
	ExprStmt struct {
		stmt
		Value Expr
	}
	// Assign is "Name = Value", or the definition of a named function.
	Assign struct {
		stmt
		Name  string
		Value Expr
	}
	// Update is "x += y" or one of its kin. Value is the whole new value, x + y.
	Update struct {
		stmt
		Name  string
		Value Expr
	}
	// Unpack is "a, b = Value".
	Unpack struct {
		stmt
		Pattern *Pattern
		Value   Expr
	}
	// If runs the first branch whose condition is true or nil.
	If struct {
		stmt
		Branches []Branch
	}
	// For runs Body for each item of Items.
	For struct {
		stmt
		Name  string
		Items Expr
		Body  []Stmt
		// Pattern is set if the loop has several names. Name is then the first.
		Pattern *Pattern
	}
	// While runs Body as long as Cond holds.
	While struct {
		stmt
		Branch
	}
	// Jump is "break", "continue" or "return", the last with an optional value.
	Jump struct {
		stmt
		Keyword string
		Value   Expr
	}
	// Regular sets the regular letters.
	Regular struct {
		stmt
		Letters []uint16
	}
	// Symbol declares indeterminates.
	Symbol struct {
		stmt
		Names []string
	}
	// Import runs another script.
	Import struct {
		stmt
		Path string
	}
)

// Branch is a condition and the statements that it guards.
type Branch struct {
	Cond Expr
	Body []Stmt
}
