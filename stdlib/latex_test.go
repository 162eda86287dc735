package stdlib_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/eval/testenv"
	"github.com/sigcalc/sigcalc/stdlib"
)

const latexSymbols = "symbol H, T, κ, Ψx, α_β1, é, größe_ж, ℓ, _, a_b_c, drift2"

// everyKind returns code for values of every kind, with the awkward characters.
func everyKind() []string {
	return []string{
		"-7", "-1/3", "float(1e-20)", "κ^2*Ψx/(α_β1 + é^H) - größe_ж^2*ℓ + _*a_b_c^3 - drift2", "factor(κ^2 - 1)",
		"gamma(κ + 1)^2*exp(-κ*T)*log(T)*T^(2*H)", "diff(crossing(H), H)^2",
		"∅", "0*e1", "(κ + 1)*(1 2) - ∅/2", "factor((κ^2 - 1)*e1)", "[1 2] + 2*[∅]", "word([10, 200])",
		"sig([[0, 0], [1, κ]], 2)", "sig([[0, 0], [1, 2]], [1, 1], symmetric=true)", `esig(fbm(0.1), [1, 2], coords="psi")`,
		"logsig([[0, 0], [1, 2], [3, 1]], 3)", "table(sig([[0, 0], [1, 2]], 2))",
		"[]", "[1, [2, e1]]", "1..3", "dict()", `dict([[∅, κ], ["√", [1, 2]]])`, "record()", `record(Ψ_1=∅, b="--")`,
		"array([1/2, κ])", "array([[1, 2], [3, 4]])", "array([])",
		"with_time([0, 1/2])", "with_time([0, 1, 2])[1..2]", "sample(bm(), 2, paths=2)", "polynomial_path([[0, κ], [1, 2]])",
		"table([])", `table([["[x]", ∅], ["*", 1/3]], header=["Ψ(∅) ⧢ ⟨a⊗b⟩", "√T ≤ σ² x₁"], places=2)`,
		`""`, `"\\ {} $ & # % _ ^ ~ < > | [ ] * -- --- '' \"q\" ` + "`` !` ,, ą 中 😀" + `\t\n"`, "true",
		"fn(κ) = κ", "sig", "memo(fn(x) = x)", "time", "fbm(κ)", "independent(bm(), ou(κ, 0, 1, 0))",
		"track(bm(), [1, 1], 1)", "heatmap([[1, 2],])",
	}
}

func (s session) written(format stdlib.Format, code string) string {
	v, err := s.Eval(s.tb.Context(), code)
	require.NoError(s.tb, err, code)
	var text strings.Builder
	require.NoError(s.tb, format.Write(s.tb.Context(), &text, v), code)
	return strings.TrimSuffix(text.String(), "\n")
}

// compile runs pdflatex on an article, and returns its log and the name of the PDF file.
func compile(t *testing.T, preamble, body string) (log, pdf string) {
	pdflatex, dir := testenv.Program(t, "pdflatex"), t.TempDir()
	document := "\\documentclass{article}\n" + preamble + "\n\\setlength{\\parindent}{0pt}\n\\begin{document}\n" + body + "\n\\end{document}\n"
	require.NoError(t, os.WriteFile(filepath.Join(dir, "t.tex"), []byte(document), 0o600))
	command := exec.CommandContext(t.Context(), pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "t.tex")
	command.Dir = dir
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output)
	content, err := os.ReadFile(filepath.Join(dir, "t.log"))
	require.NoError(t, err)
	assert.Empty(t, regexp.MustCompile("Missing character.*|.*invalid in math mode").FindAllString(string(content), 3))
	return string(content), filepath.Join(dir, "t.pdf")
}

func TestEveryKindOfValueCompiles(t *testing.T) {
	s := newSession(t)
	require.Empty(t, s.run(latexSymbols))
	var body strings.Builder
	for _, code := range everyKind() {
		require.Empty(t, s.run("v = "+code))
		for _, place := range []string{"v", "[true, v]", "table([[v, 1],])", "record(a=v)", "[true, dict([[1, v],])]", `table([], header=[str(v),])`} {
			fmt.Fprintf(&body, "$%s$\n\n", s.written(stdlib.LaTeX, place))
		}
	}
	compile(t, "", body.String())
	compile(t, `\usepackage[T1]{fontenc}\usepackage{amsmath,amssymb}`, body.String())
}

func TestEveryCharacterCompiles(t *testing.T) {
	s := newSession(t)
	var body strings.Builder
	typeset := func(v eval.Value) {
		require.NoError(t, s.Set("v", v))
		if text := s.written(stdlib.LaTeX, "v"); !strings.Contains(text, "[U+") { // all those have one form
			fmt.Fprintf(&body, "$%s$\n\n", text)
		}
	}
	for r := range rune(0x1D800) {
		if r > 0x3100 && r < 0xFB00 {
			continue // Han, Hangul and private use
		}
		typeset(eval.String("a" + string(r) + "b"))
		if unicode.IsLetter(r) && r < 0x2200 {
			typeset(eval.NewNumber(algebra.Symbol(string(r) + "_" + string(r) + "x")))
		}
	}
	compile(t, "", body.String())
}

func TestTextReadsInThePDFAsItStands(t *testing.T) {
	pdftotext := testenv.Program(t, "pdftotext")
	s := newSession(t)
	const text = `a--b---c "d" ''e'' !` + "`" + ` f,,g κ ∅ √ ⊗ <h>`
	require.NoError(t, s.Set("text", eval.String(text+" 中")))
	_, pdf := compile(t, "", s.written(stdlib.LaTeX, "table([[text,],])"))
	read, err := exec.CommandContext(t.Context(), pdftotext, "-raw", pdf, "-").Output()
	require.NoError(t, err)
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), "") }
	assert.Contains(t, squeeze(string(read)), squeeze(text)+"[U+4E2D]")
}

// longFormulas returns code for values that are wider than a page, each in its own way.
func longFormulas() []string {
	return []string{
		"(e1 + e2)^4", "(e1/3 - κ*e2)^6", "(e1 + e2)^10", "float((e1/3 + e2/7)^4)", "(H + T + κ)^6", "(H + 1)^14*(1 2) - e1",
		"-(H + T)^12/(H - κ + 1)^5", "factor(product([H + k for k in 1..30])/T)", "gamma((H + T)^12)^2", "3^500", "-1/3^500",
		"word([1, 2, 13])^40", "1..200", "[(e1 + e2)^5, [(H + 1)^20, 2]]", "[1, dict([[k, 1/k] for k in 1..50])]",
	}
}

func TestLongFormulasStayOnThePage(t *testing.T) {
	s := newSession(t)
	require.Empty(t, s.run(latexSymbols))
	var body strings.Builder
	for _, code := range longFormulas() {
		fmt.Fprintf(&body, "$%[1]s$\n\n\\[%[1]s\\]\n\n\\begin{equation}%[1]s\\end{equation}\n\n", s.written(stdlib.LaTeX, code))
	}
	body.WriteString(s.written(stdlib.LaTeX, "table([[1 2, (e1 + e2)^5], [∅, (H + 1)^20]])"))
	for _, preamble := range []string{"", `\usepackage{amsmath}`} {
		log, _ := compile(t, preamble, body.String())
		assert.Empty(t, regexp.MustCompile("Overfull.*").FindAllString(log, -1))
	}
}

func TestBreakingLinesLosesNothing(t *testing.T) {
	s := newSession(t)
	require.Empty(t, s.run(latexSymbols))
	layout := regexp.MustCompile(`\\(begin\{array\}\{l\}|end\{array\}|\\(\[2ex\])?|displaystyle|ifinner.*\\fi|bigl|bigr|big/|left|right|frac|mathbf)|[(){}\s]`)
	for _, code := range longFormulas() {
		v, err := s.Eval(t.Context(), code)
		require.NoError(t, err)
		var whole strings.Builder
		switch v := v.(type) {
		case eval.Poly:
			require.NoError(t, v.WriteLaTeX(&whole))
		case eval.Number:
			whole.WriteString(v.LaTeX())
		default:
			continue
		}
		broken := s.written(stdlib.LaTeX, code)
		assert.Contains(t, broken, `\\`, code)
		assert.Equal(t, layout.ReplaceAllString(whole.String(), ""), layout.ReplaceAllString(broken, ""), code)
	}
	fraction := s.written(stdlib.LaTeX, "-(H + 1)^14/(T + 1)")
	assert.Regexp(t, `(?s)\\displaystyle -\\bigl\(H\^\{14\} \+ .* \+ 1\\bigr\).*\\big/\\bigl\(T \+ 1\\bigr\)`, fraction)
	assert.Equal(t, 1<<16, strings.Count(s.written(stdlib.LaTeX, "(e1 + e2)^16"), `\mathbf`), "a formula too long to hold")
}

// Notebooks have no text mode, and only the commands that MathJax and KaTeX share.
func TestNotebookFormsKeepToMathMode(t *testing.T) {
	known := strings.Fields(`\begin \end \hline \left \right \bigl \bigr \big \frac \cdot \times \mapsto \emptyset \log \displaystyle
		\mathbf \mathit \text \textit \backslash \hat \sim \alpha \beta \kappa \Psi \Gamma`)
	s := newSession(t)
	require.Empty(t, s.run(latexSymbols))
	for _, code := range append(everyKind(), longFormulas()...) {
		require.Empty(t, s.run("v = "+code))
		for _, place := range []string{"v", "[true, v]", "record(a=v)"} {
			text := s.written(stdlib.MathJax, place)
			assert.Subset(t, known, regexp.MustCompile(`\\[a-zA-Z]+`).FindAllString(strings.ReplaceAll(text, `\\`, ""), -1), code)
			assert.NotRegexp(t, `tabular|[^\\]\$|\\text\{[^}]*[\\_^%#&]|\*\{`, text, code)
		}
	}
	assert.Contains(t, s.written(stdlib.MathJax, "esig(fbm(0.1), 2)"), `{\mathbf{2\,2}} & {0.5} & {5.6\times 10^{-17}}`)
	assert.Equal(t, `\text{a}\_\text{b }\%`, s.written(stdlib.MathJax, `"a_b %"`))
}
