package expected_test

import (
	"testing"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/process"
)

func BenchmarkSignature(b *testing.B) {
	rough, total, mixed := fbm(10, 1), algebra.TotalLevel, algebra.MixedLevel
	psi, quadrature := expected.Options{Psi: true}, expected.Options{Method: expected.Quadrature}
	for _, work := range []struct {
		name    string
		x       process.Process
		level   algebra.Level
		options expected.Options
	}{
		{"fbm/4", rough, total(4), expected.Options{}},
		{"fbm/4/quadrature", rough, total(4), quadrature},
		{"fbm/21,2", rough, mixed(21, 2), expected.Options{}},
		{"fbm/21,2/psi/quadrature", rough, mixed(21, 2), with(psi, expected.Quadrature)},
		{"fbm/23,4/psi", rough, mixed(23, 4), psi},
		{"fbm/8", rough, total(8), expected.Options{}},
		{"fbm/10", rough, total(10), expected.Options{}},
		{"fbm/12", rough, total(12), expected.Options{}},
		{"fbm/14,6/psi", rough, mixed(14, 6), psi},
		{"fbm/dim3/6", fbm(40, 3), total(6), expected.Options{}},
		{"liouville/8", liouville(10, 1), total(8), expected.Options{}},
		{"liouville/dim2/6", liouville(45, 2), total(6), expected.Options{}},
		{"heston/6", heston(), total(6), expected.Options{}},
		{"heston/9", heston(), total(9), expected.Options{}},
		{"symbolic/8,4/psi", must(process.FBM(b.Context(), algebra.Symbol("H"), 1)), mixed(8, 4), psi},
		{"fbm/4/mc", rough, total(4), expected.Options{Method: expected.MonteCarlo, Paths: 1 << 10, Steps: 1 << 11}},
	} {
		b.Run(work.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				esig(b, work.x, work.level, false, work.options)
			}
		})
	}
}
