package stdlib_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
)

// Where a class makes no sense, [1] must act as [1,] does: be taken where that is, and never pass for a plain number.
func TestADigitInBracketsServesAsAList(t *testing.T) {
	s := newSession(t)
	for _, call := range []string{
		"sig(L, 2)", "with_time(L)", "dim(L)", "word(L)", "sum(L)", "min(L)", "table(L)", "table([L, L])", "sig([L, L], 1)",
		"esig(bm(drift=L), 2)", "esig(bm(cov=[L]), 2)", "polynomial_path([L, L])", "words(2, L)", "zip(L, L)", "enumerate(L)",
		"esig(diffusion(fn(x) = L, fn(x) = [L], L), 2)", "concat(L, 1..2)", "sort(L)", "product(L)", "(1..3)[L]",
		"bm(2, drift=L)", "bm(2, cov=[L])", "sig([[L, L], [L, L]], 1)", `plot(L, L, "p.svg")`, `heatmap([L], "p.svg")`,
		"esig(gaussian(fn(s, t) = s*t, mean=fn(t) = L), 1)",
		`save([[1, 2], [3, 4]], "p.csv"); read_path("p.csv", columns=L)`,
	} {
		for _, digit := range []string{"0", "1"} {
			place := regexp.MustCompile(`\bL\b`)
			want := s.run(place.ReplaceAllString(call, "["+digit+",]"))
			assert.Equal(t, want, s.run(place.ReplaceAllString(call, "["+digit+"]")), "%s with %s", call, digit)
		}
	}
}
