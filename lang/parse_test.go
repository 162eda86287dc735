package lang_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/sigcalc/sigcalc/lang"
)

// show writes an expression with all its grouping.
func show(e lang.Expr) string {
	switch e := e.(type) {
	case *lang.Number:
		if e.Exponent != 0 {
			return fmt.Sprintf("%ve%d", e.Coefficient, e.Exponent)
		}
		return e.Coefficient.String()
	case *lang.Word:
		return fmt.Sprint("w", e.Letters)
	case *lang.Name:
		return e.Name
	case *lang.String:
		return fmt.Sprintf("%q", e.Text)
	case *lang.Unary:
		return "(" + e.Op + " " + show(e.Operand) + ")"
	case *lang.Chain:
		text := show(e.First)
		for _, link := range e.Links {
			text += " " + link.Op + " " + show(link.Operand)
		}
		return "(" + text + ")"
	case *lang.Conditional:
		text := ""
		for _, c := range e.Cases {
			text += show(c.Value) + " if " + show(c.Cond) + " else "
		}
		return "(" + text + show(e.Otherwise) + ")"
	case *lang.Call:
		return fmt.Sprintf("%s<%d>", show(e.Callee), len(e.Args))
	case *lang.List:
		return fmt.Sprint("list", len(e.Items))
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", e), "*lang.")
}

func TestGrouping(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("1 2 ⧢ 3\r\n")
	require.NoError(t, err)
	parser := lang.NewParser()
	for text, want := range map[string]string{
		"-2^2":                         "(- (2 ^ 2))",
		"2^-1*3":                       "((2 ^ (- 1)) * 3)",
		"2^3^4":                        "(2 ^ (3 ^ 4))",
		"a - b - c*d":                  "(a - b - (c * d))",
		"2*1 2 sh e3 + ∅":              "(((2 * w[1 2]) ⧢ w[3]) + w[])",
		"not a == b and c or d":        "(((not (a == b)) and c) or d)",
		"1..n + 1":                     "(1 .. (n + 1))",
		"0.10 + 1e-3 + .5 + 2.":        "(10e-2 + 1e-3 + 5e-1 + 2)",
		"[x]":                          "Quotient",
		"A[1, :]":                      "Selection",
		"A[:]":                         "Selection",
		"A[1]":                         "Index",
		"a + 1 if not b or c else -d":  "((a + 1) if ((not b) or c) else (- d))",
		"a if b else c if d else\n e":  "(a if b else c if d else e)",
		"not a in 1..n and b not in c": "((not (a in (1 .. n))) and (b not in c))",
		"[a if b else c for x, y in z if x in y if d]": "Comprehension",
		"fn(x) = a if b else c":                        "Func",
		"[x,]":                                         "list1",
		"[]":                                           "list0",
		"[1 2,\n3,\n]":                                 "list2",
		"[x for x in y if c]":                          "Comprehension",
		"a +\n b # sum":                                "(a + b)",
		"Ψ(1\u00a02) − 2 × 1e−3":                       "(psi<1> - (2 * 1e-3))",
		"f(1, k=2,)(3)":                                "f<2><1>",
		`f("(", "fn", ",")`:                            "f<3>",
		"⟨1 2, a⟩":                                     "Pairing",
		"“a b” + \"c\\n\\d\"":                          `("a b" + "c\n\\d")`,
		"\ufeff#!/bin/x\r\n1ш2\r":                      "(1 ⧢ 2)",
		utf16:                                          "(w[1 2] ⧢ 3)",
		"fn(x) { }":                                    "Func",
		"fn(x, y=1) { return\n }":                      "Func",
	} {
		script, err := parser.Parse(t.Context(), "t", text)
		require.NoError(t, err, text)
		require.Len(t, script.Stmts, 1, text)
		assert.Equal(t, want, show(script.Stmts[0].(*lang.ExprStmt).Value), text)
	}
}

func TestStatements(t *testing.T) {
	script, err := lang.NewParser().Parse(t.Context(), "t", `
regular 1 4; symbol H, T
fn f(n) {
  if n < 2 { return n }
  else if n == 2 { ; } else { while true { break } }
}
for w in ws {}
import ""
`)
	require.NoError(t, err)
	stmts := script.Stmts
	require.Len(t, stmts, 5)
	assert.Equal(t, []uint16{1, 4}, stmts[0].(*lang.Regular).Letters)
	assert.Equal(t, "t:2:14", stmts[1].Position().String())
	assert.Len(t, stmts[2].(*lang.Assign).Value.(*lang.Func).Body[0].(*lang.If).Branches, 3)
}

func TestErrors(t *testing.T) {
	parser := lang.NewParser()
	for text, want := range map[string]string{
		"2 x":                         "1:3: unexpected 'x' | an operator or a comma is missing; a product is written with *",
		"psi 1 2":                     "1:5: unexpected word | a call needs parentheses",
		"2 (1 2)":                     "1:3: an operator is missing before this bracket | a product is written with *",
		"(1\n2)":                      "2:1: unexpected number",
		"0 1":                         "letters start at 1",
		"1 70000":                     "70000 is not a letter",
		"a sh b gsh c":                "1:8: mixing ⧢ and • needs parentheses",
		"a < b < c":                   "do not chain",
		"f(a=1, a=2)":                 "the keyword a is repeated",
		"f(a=1, 2)":                   "follows a keyword",
		"xs[:3]":                      "1:5: unexpected number | ':' stands alone for a whole axis",
		"xs[1:3]":                     "a range is written a..b",
		"[:]":                         "unexpected ':'",
		"x = a if b":                  "1:7: unexpected 'if' | a choice needs an else",
		"a if b if c else d else e":   "needs parentheses",
		"a if fn(x) = x else b":       "needs parentheses",
		"[x for x in xs if c else 0]": "1:21: a filter has no else",
		"a in b in c":                 "do not chain",
		"a, a = xs":                   "the name a is repeated",
		"f(x += 1)":                   "an assignment is a statement of its own",
		"d[1] = 2":                    "put(d, key, value)",
		"for i, (a, b) in xs { }":     "do not nest",
		"def f(x): return x":          "fn f(x) = …",
		"function f(x)":               "fn f(x) = …",
		"f = lambda x: x":             "fn(x) = …",
		"g(x -> x^2)":                 "fn(x) = …",
		"g(x => x^2)":                 "fn(x) = …",
		"7 // 2":                      "floor(a/b)",
		"if a { } elif b { }":         "write else if",
		"(1]":                         "']' does not match the open '('",
		"[1,,2]":                      "1:4: unexpected ','",
		"1 + * 2":                     "1:5: unexpected '*' | an expression is missing",
		"e1 = 2":                      "cannot be assigned",
		"if x = 1 { }":                "compare with ==",
		"f(x) = 1":                    "fn f(x)",
		"return 1":                    "outside a function",
		"a · b":                       "U+00B7 middle dot",
		"a\u200b":                     "zero width space) | it is invisible",
		"x = \xe9":                    "0xE9 is not valid UTF-8",
		"\"abc":                       "not closed",
		"1e99999999999":               "digit limit",
		"symbol e1":                   "a name comes next",
		"[1 if a]":                    "a filter follows the loop",
		"if a {} else 1":              "unexpected number",
	} {
		_, err := parser.Parse(t.Context(), "t", text)
		var syntax *lang.Error
		require.ErrorAs(t, err, &syntax, text)
		assert.Contains(t, syntax.Error()+" | "+syntax.Hint, want, text)
		assert.False(t, syntax.Incomplete, text)
	}
}

func TestIncompleteInput(t *testing.T) {
	for _, text := range []string{"f(1,", "1 +", "x =", "fn f(x) {\n", "fn f(x) =", "x +=", "a, b =", "a, b = 1,", "a if b else", "a in", "a not in", "A[:,"} {
		_, err := lang.NewParser().Parse(t.Context(), "t", text)
		var syntax *lang.Error
		require.ErrorAs(t, err, &syntax, text)
		assert.True(t, syntax.Incomplete, text)
	}
}

func TestNestingIsBounded(t *testing.T) {
	const n = 100_000
	for _, text := range []string{
		strings.Repeat("(", n) + "1" + strings.Repeat(")", n),
		strings.Repeat("-", n) + "1",
		strings.Repeat("not ", n/20) + "a",
		strings.Repeat("2^", n) + "1",
		strings.Repeat("fn(x) = ", n) + "1",
		"f" + strings.Repeat("()", n/20),
		"[1" + strings.Repeat(" for x in y", n/20) + "]",
	} {
		_, err := lang.NewParser().Parse(t.Context(), "t", text)
		assert.ErrorContains(t, err, "nesting limit", text[:20])
	}
}

func TestCancelledParse(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := lang.NewParser().Parse(ctx, "t", "1 + 2")
	require.ErrorIs(t, err, context.Canceled)
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"psi(1 2 1 3)", "fn f(x, y=2) { if x { return [i for i in 1..y] } }", "⟨[2] • e3, a.b[1]⟩", "a, b = A[:, 1] if x not in xs else y; a += 1", "for c, w in ts { }", "\xff\xfe1\x00", `"\u00e9"`} {
		f.Add(seed)
	}
	parser := lang.NewParser()
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := parser.Parse(t.Context(), "t", text); err != nil {
			var syntax *lang.Error
			require.ErrorAs(t, err, &syntax)
			require.Positive(t, syntax.Pos.Column())
			require.NotContains(t, syntax.Hint, "Rule")
		}
	})
}

func BenchmarkNewParser(b *testing.B) {
	for b.Loop() {
		lang.NewParser()
	}
}

func BenchmarkParseSum(b *testing.B) {
	text := strings.Repeat("2*(1 2 3) + ", 1000) + "e1"
	parser := lang.NewParser()
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		_, err := parser.Parse(b.Context(), "t", text)
		require.NoError(b, err)
	}
}
