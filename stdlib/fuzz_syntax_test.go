package stdlib_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/lang"
)

// Forms of the grammar, which a "|" parts. In them $ is an expression, and § a statement.
const (
	leafForms       = `0|1|2|1/2|float(3)|"a"|true|false|e1|2 1|x|y|xs|d|[]|[[1, 2], [3, 4]]`
	expressionForms = `[$]|[$, $]|($ + $)|($ @ $)|($ == $)|($ in $)|($ not in xs)|($ in d)|($ if $ else $)|($ if x in xs else $)|` +
		`[$,][1]|xs[$]|xs[$, $]|xs[:, $]|[$, $][:]|d[$]|[$ for x, y in $]|[$ for x in xs if $]|` +
		`append($, $)|append(xs, $)|put(d, $, $)|dict([[$, $]])|sort([$, $])|memo(fn(x) = $)($)|(fn(y) { §; return $ })($)`
	statementForms = `$|x = $|x += $|y *= $|x, y = $|x, y = $, $|xs = append(xs, $)|d = put(d, $, $)|forget("x")|` +
		`for x, y in xs { § }|for y in $ { §; § }|if $ in xs { § } else { § }`
)

// randomCode fills one of the forms, with smaller parts the lower the depth.
func randomCode(r *rand.Rand, forms string, depth int) string {
	choices := strings.Split(forms, "|")
	var code strings.Builder
	for _, c := range choices[r.IntN(len(choices))] {
		switch {
		case c == '§' && depth > 0:
			code.WriteString(randomCode(r, statementForms, depth-1))
		case c == '$' && r.IntN(depth+1) > 0:
			code.WriteString(randomCode(r, expressionForms, depth-1))
		case c == '$', c == '§':
			code.WriteString(randomCode(r, leafForms, 0))
		default:
			code.WriteRune(c)
		}
	}
	return code.String()
}

// runRandomScript checks that a script of the grammar parses and meets no defect, and reports whether it ran to its end.
func runRandomScript(t *testing.T, parser *lang.Parser, seed uint64) bool {
	r := rand.New(rand.NewPCG(seed, 0))
	code := "x = 1; y = e2; xs = [[1, 2], [3, 4]]; d = dict(xs); " + randomCode(r, statementForms, 3)
	_, err := parser.Parse(t.Context(), "t", code)
	require.NoError(t, err, code)
	return runBriefly(t, code, time.Second) == nil
}

func FuzzSyntax(f *testing.F) {
	parser := lang.NewParser()
	f.Add(uint64(0))
	f.Fuzz(func(t *testing.T, seed uint64) { runRandomScript(t, parser, seed) })
}

func TestRandomScriptsMeetNoDefect(t *testing.T) {
	const scripts = 500
	parser := lang.NewParser()
	finished := 0
	for seed := range uint64(scripts) {
		if runRandomScript(t, parser, seed) {
			finished++
		}
	}
	assert.Greater(t, finished, scripts/5, "scripts that fail at once test little")
}
