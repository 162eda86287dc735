package datafile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestValues(t *testing.T) {
	for _, c := range []struct {
		text string
		opts Options
		want []float64
		note string
	}{
		{text: "7", want: []float64{7}},
		{text: "1,234\n2,345\n", want: []float64{1, 234, 2, 345}},
		{text: "1.234\t2.345\n", want: []float64{1.234, 2.345}},
		{text: "1.234\t987\n", want: []float64{1.234, 987}, note: `decimal=","`},
		{text: "1,234;5\n" + strings.Repeat("\n", 500) + "0,5;1\n", want: []float64{1.234, 5, 0.5, 1}},
		{text: "1.234;0,5\n", want: []float64{1234, 0.5}, note: "read as 1234"},
		{text: "1,234;5\n", opts: Options{Decimal: "."}, want: []float64{1234, 5}},
		{text: "1,234,567;5\n", want: []float64{1234567, 5}},
		{text: "x\n1,5\n2\n", opts: Options{Decimal: ","}, want: []float64{1.5, 2}},
		{text: "1,5\n2,05\n", opts: Options{Delimiter: ","}, want: []float64{1, 5, 2, 5}},
		{text: "my price\n1\n\n2\n", want: []float64{1, 2}, note: "row 3"},
		{text: "0,1\n0.5,1.5\n", want: []float64{0, 1, 0.5, 1.5}, note: "header=true"},
		{text: "0\n0.5\n", want: []float64{0, 0.5}, note: "header=true"},
		{text: "O.5\n2\n", want: []float64{2}, note: "damaged data"},
		{text: "kind,10\na,1\na,2\n", opts: Options{Columns: []Column{{Index: 2}}}, want: []float64{10, 1, 2}, note: "header=true"},
		{text: "9007199254740993\n", want: []float64{1 << 53}, note: "exact=true"},

		{text: "2024-02-28\n2024-03-01\n", want: []float64{0, 2}},
		{text: "2024-01\n2024-02\n", want: []float64{0, 31}},
		{text: "1500-01-01\n1900-01-01\n", want: []float64{0, 146097}},
		{text: "2024-01-01 06:00\n2024-01-02T18:00:00.000\n", want: []float64{0, 1.5}},
		{text: "2024-01-01T00:00Z\n2024-01-01 12:00:00+06:00\n2024-01-01 12:00 UTC\n", want: []float64{0, 0.25, 0.5}},
		{text: "01/02/2024\n13/02/2024\n", want: []float64{0, 12}},
		{text: "1/2/2024 12:00 AM\n1/13/2024 6:00:00 pm\n", want: []float64{0, 11.75}},
		{text: "01.02.2024\n01.03.2024\n", opts: Options{Dates: "dmy"}, want: []float64{0, 29}},
		{text: "12/31/99\n01/01/00\n", opts: Options{Dates: "mdy"}, want: []float64{0, 1}},
		{text: "5 Jan 2024\n\"January 7, 2024\"\n08-OCT-2024\n", want: []float64{0, 2, 277}},
		{text: "20240131\n20240201\n", opts: Options{Dates: "ymd"}, want: []float64{0, 1}},
		{text: "20240131\n", want: []float64{20240131}, note: `dates="ymd"`},
		{text: "2024-01-02\n2024-01-01\n", want: []float64{0, -1}, note: "earlier"},
	} {
		t.Run(c.text[:min(len(c.text), 30)], func(t *testing.T) {
			data := readText(t, c.text, c.opts)
			assert.Equal(t, c.want, data.Paths[0].Values)
			if c.note == "" {
				assert.Empty(t, data.Notes)
			} else {
				assert.Contains(t, strings.Join(data.Notes, "\n"), c.note)
			}
		})
	}
}

func TestExactText(t *testing.T) {
	data := readText(t, "t;x\n2024-01-01 00:00;0,1\n2024-01-01 08:00;−1/3\n2024-01-02 00:00:00,5;9.007.199.254.740.993\n", Options{Exact: true})
	assert.Equal(t, []string{"0", "0.1", "1/3", "-1/3", "172801/172800", "9007199254740993"}, data.Paths[0].Text)
	assert.Empty(t, data.Notes)
}

func TestLongFormat(t *testing.T) {
	text := "day,ID,x\n2024-01-05,b,1\n2024-01-01,a,2\n2024-01-07,b,3\n2024-01-02, a ,4\n2024-01-09,A,5\n"
	data := readText(t, text, Options{By: &Column{Name: "id"}, Exact: true})
	assert.Equal(t, Data{
		Names: []string{"day", "x"},
		Paths: []Series{
			{"b", 2, []float64{0, 1, 2, 3}, []string{"0", "1", "2", "3"}},
			{"a", 2, []float64{0, 2, 1, 4}, []string{"0", "2", "1", "4"}},
			{"A", 2, []float64{0, 5}, []string{"0", "5"}},
		},
		Notes: []string{`f.csv: row 6: "a" and "A" are spelled differently, so they are two paths`},
	}, data)
	assert.Equal(t, 4, cap(data.Paths[0].Values))
}
