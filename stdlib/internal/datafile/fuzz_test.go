package datafile

import (
	"bytes"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// fuzzOptions spends the digits of choice, in a mixed radix, on the options.
func fuzzOptions(choice uint32) Options {
	pick := func(n uint32) uint32 {
		digit := choice % n
		choice /= n
		return digit
	}
	return Options{
		Exact:     pick(2) == 1,
		By:        []*Column{nil, {Index: 1}, {Name: "x"}}[pick(3)],
		Columns:   [][]Column{nil, {{Index: 2}, {Index: 1}}, named("x", "y")}[pick(3)],
		Header:    []*bool{nil, new(true), new(false)}[pick(3)],
		Skip:      []*int{nil, new(0), new(2)}[pick(3)],
		Delimiter: []string{"", ",", ";", "\t", " ", "#", "\u00a0"}[pick(7)],
		Decimal:   []string{"", ".", ","}[pick(3)],
		Dates:     []string{"", dayFirst, monthFirst, yearFirst}[pick(4)],
		Encoding:  []string{"", "utf-8", "utf-16le", "shift_jis"}[pick(4)],
	}
}

// readChecked tests what Read promises of any result, and counts the points.
func readChecked(t *testing.T, content []byte, opts Options) (data Data, points int) {
	data, err := Read(budget.With(t.Context(), budget.Limits{Memory: 64 << 20}), "f", content, opts)
	if err != nil {
		require.Less(t, len(err.Error()), 20_000)
		return Data{}, 0
	}
	require.NotEmpty(t, data.Paths)
	for _, path := range data.Paths {
		require.NotEmpty(t, path.Values)
		require.Zero(t, len(path.Values)%path.Dim)
		require.True(t, data.Names == nil || len(data.Names) == path.Dim)
		points += len(path.Values) / path.Dim
		for i, value := range path.Values {
			require.False(t, math.IsNaN(value) || math.IsInf(value, 0))
			if opts.Exact {
				exact, ok := new(big.Rat).SetString(path.Text[i])
				require.True(t, ok, path.Text[i])
				nearest, _ := exact.Float64()
				require.True(t, nearest == value, "%s is not %v", path.Text[i], value)
			}
		}
	}
	return data, points
}

func FuzzDelimited(f *testing.F) {
	for _, form := range savedForms() {
		f.Add([]byte(form.text), uint32(1))
	}
	for i, c := range refusals() {
		f.Add([]byte(c.text), uint32(i%6))
	}
	f.Fuzz(func(t *testing.T, content []byte, choice uint32) {
		opts := fuzzOptions(choice)
		data, points := readChecked(t, content, opts)
		if points == 0 || len(data.Notes) > 0 || opts.Skip != nil || opts.Encoding != "" || bytes.ContainsAny(content, "\x00\"#=\xff") {
			return
		}
		// Without a note, no line with a digit is lost, except one header.
		lines := 0
		for line := range strings.FieldsFuncSeq(string(content), func(r rune) bool { return r == '\n' || r == '\r' }) {
			if strings.ContainsAny(line, "0123456789") {
				lines++
			}
		}
		if data.Names != nil {
			lines--
		}
		require.GreaterOrEqual(t, points, lines)
	})
}

func FuzzNPY(f *testing.F) {
	for _, c := range npyCases() {
		f.Add(c.file[len(npyMagic):], uint8(1))
	}
	for i, c := range npyRefusals() {
		f.Add([]byte(c.text[len(npyMagic):]), uint8(i))
	}
	f.Fuzz(func(t *testing.T, afterMagic []byte, choice uint8) {
		const arrayOptions = 2 * 3 * 3
		data, points := readChecked(t, append([]byte(npyMagic), afterMagic...), fuzzOptions(uint32(choice%arrayOptions)))
		if points == 0 {
			return
		}
		path := data.Paths[0]
		var file bytes.Buffer
		require.NoError(t, WriteNPY(&file, []int{len(path.Values) / path.Dim, path.Dim}, path.Values))
		again, _ := readChecked(t, file.Bytes(), Options{})
		require.Equal(t, path.Values, again.Paths[0].Values)
	})
}
