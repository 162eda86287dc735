package format

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"iter"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// Version is that of the JSON format. Every later release must read every earlier version.
const Version = 1

// output is a buffered writer whose first error sticks.
type output struct {
	*bufio.Writer
	err error
}

func newOutput(w io.Writer) *output { return &output{Writer: bufio.NewWriter(w)} }

func (o *output) put(parts ...string) {
	for i := 0; i < len(parts) && o.err == nil; i++ {
		_, o.err = o.WriteString(parts[i])
	}
}

func (o *output) fail(err error) {
	if o.err == nil {
		o.err = err
	}
}

func (o *output) finish() error {
	if o.err != nil {
		return o.err
	}
	return o.Flush()
}

func upTo(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ { //nolint:revive // the condition does the work
		}
	}
}

// each writes the items with a separator between them.
func each[T any](o *output, separator string, items iter.Seq[T], write func(T)) {
	before := ""
	for item := range items {
		if o.put(before); o.err != nil {
			return
		}
		write(item)
		before = separator
	}
}

func array[T any](o *output, items iter.Seq[T], write func(T)) {
	o.put("[")
	each(o, ",", items, write)
	o.put("]")
}

type jsonWriter struct {
	*output
	// lossless makes a value that cannot be read back an error.
	lossless bool
}

// WriteJSON writes v on one line. If lossless, a value that cannot be read back is an error.
func WriteJSON(w io.Writer, v eval.Value, lossless bool) error {
	j := jsonWriter{newOutput(w), lossless}
	j.put(fmt.Sprintf(`{"format":"sigcalc","version":%d,`, Version))
	j.members(v)
	j.put("}\n")
	return j.finish()
}

func (j jsonWriter) value(v eval.Value) {
	j.put("{")
	j.members(v)
	j.put("}")
}

func encoded[T string | []string | []algebra.Letter](x T) string {
	text, _ := json.Marshal(x) // these types cannot fail
	return string(text)
}

// scalar writes a float as a number, a rational as a string, and a formula as an object.
func (j jsonWriter) scalar(x algebra.Number) {
	switch {
	case x.IsFloat():
		j.put(x.String())
	case x.IsSymbolic():
		j.put(`{"formula":`, encoded(x.String()), `,"symbols":`, encoded(append([]string{}, x.Symbols()...)), "}")
	default:
		j.put(`"`, x.String(), `"`)
	}
}

func (j jsonWriter) members(v eval.Value) {
	switch v := v.(type) {
	case eval.Number:
		x, _ := eval.AsNumber(v)
		j.put(`"type":"number","value":`)
		j.scalar(x)
	case eval.Bool:
		j.put(`"type":"boolean","value":`, v.String())
	case eval.String:
		j.put(`"type":"string","value":`, encoded(string(v)))
	case eval.Poly:
		j.polynomial(v)
	case eval.Tensor:
		j.tensor(v)
	case eval.List:
		j.put(`"type":"list","items":`)
		j.items(v)
	case eval.Record:
		fields := v.Fields()
		j.put(`"type":"record","fields":{`)
		each(j.output, ",", upTo(len(fields)), func(i int) { j.put(encoded(fields[i].Name), ":"); j.value(fields[i].Value) })
		j.put("}")
	case values.Table:
		j.put(`"type":"table","header":`, encoded(v.Header), `,"rows":`)
		array(j.output, upTo(v.Len()), func(i int) { j.items(v.At(i).(eval.List)) })
	case values.Path:
		j.put(`"type":"path","names":`, encoded(v.Names), `,"points":`)
		array(j.output, upTo(v.Len()), func(i int) { array(j.output, upTo(v.Dim()), func(a int) { j.scalar(v.Coordinate(i, a)) }) })
	default:
		if j.lossless {
			j.fail(fmt.Errorf("a %s cannot be saved; keep the script that makes it", v.Type()))
		}
		j.put(`"type":`, encoded(v.Type()), `,"text":`, encoded(v.String()))
	}
}

func (j jsonWriter) items(list eval.List) {
	array(j.output, upTo(list.Len()), func(i int) { j.value(list.At(i)) })
}

func (j jsonWriter) polynomial(v eval.Poly) {
	p, _ := eval.AsPoly(v)
	j.put(`"type":"`, v.Type(), `",`)
	if split, isClass := p.Symmetric(); isClass {
		j.put(`"regular":`, encoded(split.Regular()), ",")
	}
	j.put(`"terms":`)
	j.terms(p, false)
}

type term struct {
	word        algebra.Word
	coefficient algebra.Number
}

func termsOf(p algebra.Poly[algebra.Number]) iter.Seq[term] {
	return func(yield func(term) bool) {
		for w, c := range p.Terms() {
			if !yield(term{w, c}) {
				return
			}
		}
	}
}

func (j jsonWriter) terms(p algebra.Poly[algebra.Number], brackets bool) {
	array(j.output, termsOf(p), func(t term) {
		if j.put(`{"word":`, encoded(t.word.Letters())); brackets {
			j.put(`,"bracket":`, encoded(t.word.Bracket()))
		}
		j.put(`,"coefficient":`)
		j.scalar(t.coefficient)
		j.put("}")
	})
}

func (j jsonWriter) tensor(t eval.Tensor) {
	shape, info := t.Layout().Shape(), t.Info
	regular, rough, total := shape.Level.Bounds()
	j.put(fmt.Sprintf(`"type":"tensor","dim":%d,"level":{"regular":%d,"rough":%d,"total":%d},"symmetric":%t,"psi":%t,"any_dim":%t,`,
		shape.Dim, regular, rough, total, shape.Symmetric, info.Psi, info.AnyDim))
	j.put(`"regular":`, encoded(shape.Split.Regular()), `,"method":`, encoded(info.Method))
	t.Info.Brackets = nil // so that the rows are all words
	j.put(`,"words":`)
	array(j.output, t.Rows(), func(row eval.Row) { j.put(encoded(row.Word.Letters())) })
	j.put(`,"values":`)
	array(j.output, t.Rows(), func(row eval.Row) { j.scalar(row.Value) })
	if info.Errors != nil {
		j.put(`,"errors":`)
		array(j.output, t.Rows(), func(row eval.Row) { j.scalar(info.Errors.At(row.Index).Number()) })
	}
	if info.Brackets != nil {
		j.put(`,"lyndon_brackets":`)
		j.terms(*info.Brackets, true)
	}
}
