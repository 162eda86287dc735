package eval

import (
	"fmt"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/lang"
)

// span is a range of integers that has not been built as a list.
type span struct {
	first, count int
	// kind is that of the first end, so that the items can be letters if that one can.
	kind cellKind
}

func newSpan(from, to cell) (span, error) {
	first, err := from.asInt()
	if err != nil {
		return span{}, fmt.Errorf("the start of a range: %w", err)
	}
	last, err := to.asInt()
	if err != nil {
		return span{}, fmt.Errorf("the end of a range: %w", err)
	}
	s := span{first: first, count: max(0, last-first+1), kind: integerCell}
	if n, isBoxed := from.boxed.(Number); from.kind == writtenCell || isBoxed && n.written {
		s.kind = writtenCell
	}
	return s, nil
}

func (s span) at(i int) cell { return cell{kind: s.kind, bits: int64(s.first + i)} }

// checkFitsAsList refuses a span whose list would pass the memory limit.
func (r *run) checkFitsAsList(s span) error {
	const shortList = 1000 // left to the booking of the items, since naming it costs more than building it
	if s.count > shortList {
		r.meter.Fits(fmt.Sprintf("a list of %d items", s.count), float64(s.count)*valueBytes)
	}
	return r.meter.Err()
}

// rangeList returns the list from..to.
func (r *run) rangeList(from, to Value) (Value, error) {
	s, err := newSpan(cellOf(from), cellOf(to))
	if err != nil {
		return nil, err
	}
	if err := r.checkFitsAsList(s); err != nil {
		return nil, err
	}
	items := budget.Make[Value](r.meter, s.count)
	for i := 0; i < len(items) && !r.meter.Stopped(); i++ {
		items[i] = s.at(i).value()
	}
	return List{items: items, footprint: footprint{bytes: s.count * valueBytes, nesting: 1}}, r.meter.Err()
}

// indexRange is the range in v[from..to]. It stays packed, since a slice of a path needs only its ends.
type indexRange struct {
	ends loopSource
}

func (c *compiler) indexLeaf(e lang.Expr) leaf {
	if ends, ok := e.(*lang.Chain); ok && ends.Links[0].Op == opRange.String() {
		source := c.loopSource(e)
		source.pos = ends.Links[0].Pos
		return leafOf(&indexRange{source})
	}
	return c.leaf(e)
}

func (e *indexRange) eval(f *frame) (cell, error) {
	items, err := e.ends.openRange(f)
	if err != nil {
		return cell{}, err
	}
	s := items.span
	if err := f.checkFitsAsList(s); err != nil {
		return cell{}, errorAt(e.ends.pos, err)
	}
	packed := &packedItems{length: s.count, first: &s.first, make: func(i int) Value { return s.at(i).value() }}
	result, err := f.admit(List{footprint: footprint{bytes: s.count * valueBytes, nesting: 1}, packed: packed})
	return result, positioned(e.ends.pos, err)
}
