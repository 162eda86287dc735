package format

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// ReadJSON reads what [WriteJSON] wrote, or plain nested arrays of numbers.
func (r *Reader) ReadJSON(content []byte) (eval.Value, error) {
	root, err := parseJSON(r.m, content)
	switch {
	case err != nil:
		return nil, err
	case root.kind == arrayKind:
		v := r.plain(root)
		return v, r.m.Err()
	case root.member("format").text != "sigcalc":
		return nil, errors.New(`this JSON is neither an array of numbers nor a saved value, which has "format": "sigcalc"`)
	}
	version := r.integer(root, "version")
	if !r.m.Stopped() && (version < 1 || version > Version) {
		return nil, fmt.Errorf("the file has format version %d, and this sigcalc reads up to version %d: update sigcalc", version, Version)
	}
	v := r.value(root)
	return v, r.m.Err()
}

func (r *Reader) expect(n node, kind nodeKind, what string) node {
	if n.kind != kind {
		r.m.Fail(fmt.Errorf("%s should be %s, not %s", what, kind, n.kind))
		return node{}
	}
	return n
}

func (r *Reader) member(n node, key string, kind nodeKind) node {
	return r.expect(n.member(key), kind, strconv.Quote(key))
}

func (r *Reader) whole(n node, what string, low, high int) int {
	i, err := strconv.Atoi(r.expect(n, numberKind, what).text)
	if err != nil || i < low || i > high {
		r.m.Fail(fmt.Errorf("%s should be an integer from %d to %d, not %.30s", what, low, high, n.text))
		return low
	}
	return i
}

func (r *Reader) integer(n node, key string) int {
	const largest = 1 << 29 // sums of a few fit in 32 bits
	return r.whole(n.member(key), strconv.Quote(key), 0, largest)
}

func (r *Reader) flag(n node, key string) bool { return r.member(n, key, booleanKind).text == "true" }

func mapNodes[T any](r *Reader, n node, f func(node) T) []T {
	var results []T
	for i := 0; i < len(n.items) && !r.m.Stopped(); i++ {
		results = append(results, f(n.items[i]))
	}
	return results
}

func (r *Reader) names(n node, key string) []string {
	if n.member(key).kind == nullKind {
		return nil
	}
	return mapNodes(r, r.member(n, key, arrayKind), func(item node) string { return r.expect(item, stringKind, "a name").text })
}

func (r *Reader) word(n node) algebra.Word {
	return algebra.NewWord(mapNodes(r, r.expect(n, arrayKind, "a word"), func(item node) algebra.Letter {
		return algebra.Letter(r.whole(item, "a letter", 1, math.MaxUint16))
	})...)
}

func (r *Reader) split(n node) algebra.Split {
	letters := r.word(n.member("regular")).Letters()
	if len(letters) == 0 {
		r.m.Fail(errors.New(`"regular" should list at least one letter`))
		return algebra.Split{}
	}
	return algebra.NewSplit(letters[0], letters[1:]...)
}

func (r *Reader) scalar(n node) algebra.Number {
	switch n.kind {
	case numberKind:
		return r.float(n.text)
	case objectKind:
		return r.formula(r.member(n, "formula", stringKind).text, r.names(n, "symbols"))
	}
	return r.rational(r.expect(n, stringKind, "an exact number").text)
}

// plain reads nested arrays, in which integers are exact.
func (r *Reader) plain(n node) eval.Value {
	if n.kind == arrayKind {
		return eval.NewList(mapNodes(r, n, r.plain)...)
	}
	return numberValue(r.Number(r.expect(n, numberKind, "an item of a plain array").text))
}

// numberValue lets a small integer, which the file spells out, stand for a letter.
func numberValue(x algebra.Number) eval.Value {
	if i, ok := x.Int64(); ok && 0 < i && i < 10 {
		return eval.Int(int(i))
	}
	return eval.NewNumber(x)
}

func (r *Reader) list(n node) eval.Value {
	return eval.NewList(mapNodes(r, r.expect(n, arrayKind, "a list"), r.value)...)
}

func (r *Reader) value(n node) eval.Value {
	switch kind := r.member(n, "type", stringKind).text; kind {
	case "number":
		return numberValue(r.scalar(n.member("value")))
	case "boolean":
		return eval.Bool(r.flag(n, "value"))
	case "string":
		return eval.String(r.member(n, "value", stringKind).text)
	case "polynomial":
		return eval.NewPoly(r.terms(n, "terms"))
	case "class":
		return eval.NewPoly(r.checked(r.terms(n, "terms").Class(r.m.Context(), r.split(n))))
	case "tensor":
		return r.tensor(n)
	case "list":
		return r.list(n.member("items"))
	case "record":
		return r.record(r.member(n, "fields", objectKind))
	case "table":
		return r.table(n)
	case "path":
		return r.path(n)
	case "array":
		return r.entries(n)
	case "custom":
		return r.custom(n)
	default:
		r.m.Fail(fmt.Errorf("a value of type %.40q cannot be loaded", kind))
		return eval.None{}
	}
}

// custom reads what a Savable value wrote.
func (r *Reader) custom(n node) eval.Value {
	kind := r.member(n, "kind", stringKind).text
	content := r.value(r.member(n, "content", objectKind))
	if r.m.Stopped() {
		return eval.None{}
	}
	v, err := r.restore(kind, content)
	if err != nil {
		r.m.Fail(err)
		return eval.None{}
	}
	return v
}

func (r *Reader) terms(n node, key string) poly {
	return r.collect(mapNodes(r, r.member(n, key, arrayKind), func(item node) term {
		return term{r.word(item.member("word")), r.scalar(item.member("coefficient"))}
	}))
}

func (r *Reader) record(n node) eval.Value {
	if len(slices.Compact(slices.Sorted(slices.Values(n.keys)))) != len(n.keys) {
		r.m.Fail(errors.New("a record repeats a field"))
	}
	var fields []eval.Field
	for i, v := range mapNodes(r, n, r.value) {
		fields = append(fields, eval.Field{Name: n.keys[i], Value: v})
	}
	return eval.NewRecord(fields...)
}

// commonWidth checks that an array holds arrays of one length, which the names must have too, and returns that.
func (r *Reader) commonWidth(n node, names []string) (width int) {
	width = len(names)
	for i, row := range n.items {
		if i == 0 && names == nil {
			width = len(row.items)
		}
		if len(r.expect(row, arrayKind, "a row").items) != width {
			r.m.Fail(fmt.Errorf("row %d has %d entries, not %d", i+1, len(row.items), width))
		}
	}
	return width
}

func (r *Reader) table(n node) eval.Value {
	rows, header := r.member(n, "rows", arrayKind), r.names(n, "header")
	r.commonWidth(rows, header)
	return values.NewTable(header, eval.NewList(mapNodes(r, rows, r.list)...))
}

func (r *Reader) path(n node) eval.Value {
	points, names := r.member(n, "points", arrayKind), r.names(n, "names")
	dim := r.commonWidth(points, names)
	coords := slices.Concat(mapNodes(r, points, func(point node) []algebra.Number { return mapNodes(r, point, r.scalar) })...)
	p, err := values.NewPath(r.m.Context(), dim, coords)
	if err != nil {
		r.m.Fail(err)
		return eval.None{}
	}
	p.Names = names
	return p
}

func (r *Reader) entries(n node) eval.Value {
	lengths := mapNodes(r, r.member(n, "shape", arrayKind), func(item node) int { return r.whole(item, "a length", 0, math.MaxInt32) })
	numbers := r.member(n, "values", arrayKind).items
	shape, err := dense.ShapeOf(lengths)
	r.m.Fail(err)
	if float64(shape.Rows)*float64(shape.Columns) != float64(len(numbers)) {
		r.m.Fail(fmt.Errorf("the shape %v does not fit %d values", shape, len(numbers)))
	}
	entry := func(row, column int) algebra.Number { return r.scalar(numbers[row*shape.Columns+column]) }
	return values.Array{Array: dense.Build(r.m, shape, entry)}
}

func (r *Reader) level(n node) algebra.Level {
	mixed := algebra.MixedLevel(r.integer(n, "regular"), r.integer(n, "rough"))
	return mixed.Meet(algebra.TotalLevel(r.integer(n, "total")))
}

func (r *Reader) tensor(n node) eval.Value {
	shape := algebra.Shape{
		Dim:       r.integer(n, "dim"),
		Symmetric: r.flag(n, "symmetric"),
		Split:     r.split(n),
		Level:     r.level(r.member(n, "level", objectKind)),
	}
	rows := tensorRows{words: mapNodes(r, r.member(n, "words", arrayKind), r.word)}
	if n.member("errors").kind != nullKind {
		rows.estimates = mapNodes(r, r.member(n, "errors", arrayKind), r.scalar)
	}
	rows.numbers = mapNodes(r, r.member(n, "values", arrayKind), r.scalar)
	t := r.tensorOf(shape, rows)
	if r.m.Stopped() {
		return eval.None{}
	}
	t.Info.Psi = r.flag(n, "psi")
	t.Info.AnyDim = r.flag(n, "any_dim")
	t.Info.Method = r.member(n, "method", stringKind).text
	t.Info.SampleMean = r.isSampleMean(n)
	if n.member("lyndon_brackets").kind != nullKind {
		t.Info.Brackets = new(r.terms(n, "lyndon_brackets"))
	}
	if t.Info.Brackets != nil && n.member("hall_words").kind != nullKind {
		t.Info.Hall = new(r.terms(n, "hall_words"))
	}
	return t
}

// isSampleMean reads an optional member. Where that is missing, version 1 of the format marks a sample mean in its method.
func (r *Reader) isSampleMean(n node) bool {
	if n.member("sample_mean").kind != nullKind {
		return r.flag(n, "sample_mean")
	}
	return strings.Contains(n.member("method").text, "standard errors")
}
