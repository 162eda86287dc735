package stdlib_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLogSignaturesLoadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(21, 22))
	for _, level := range []string{"1", "2", "3", "5", "[2, 2]", "[1, 3]", "[3, 1]"} {
		for _, basis := range []string{"lyndon", "hall"} {
			s := newSession(t)
			require.Empty(t, s.run(fmt.Sprintf(`level = %s; basis = %q; x = %s; y = %s`, level, basis, smallPath(r), smallPath(r))))
			s.replay(level+" "+basis, `
> L = logsig(x, level, basis=basis); both = logsig(float([x, y]), level, basis=basis); F = both[1]
> fn same(a, b) = str(a) == str(b) and norm(a - b) <= 1e-13*norm(b)
> fn again(v, file) { save(v, file); return load(file) }
> all([same(again(v, "L" + ending), v) for v in [L, F] for ending in [".json", ".csv", ".tsv", ".txt"]])
true
> M = again(L, "L.csv"); [M == L, exp(M) == sig(x, level), bracket_coeff(e2, M) == bracket_coeff(e2, L)]
[true, true, true]
> save(F, "F.npy"); same(load("F.npy", dim=dim(F), level=level, basis=basis), F)
true
> save(both, "both.npy"); same(load("both.npy", dim=dim(F), level=level, basis=basis)[2], both[2])
true
> save(both, "both.csv")
…
> same(load("both.csv", basis=basis)[2], both[2])
true
`)
		}
	}
}
