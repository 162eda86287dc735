package format

import (
	"bufio"
	"bytes"
	"iter"
	"math"
	"slices"
	"strings"
)

// measure is the room for a formula, in em and in lines of text.
type measure struct {
	// A formula wider than widest is broken into lines of that length.
	widest, line float64
	// page bounds the height of one block of lines.
	page float64
}

func (d dialect) measure() measure {
	if d == mathJax {
		return measure{widest: 46, line: 44, page: math.Inf(1)}
	}
	return measure{widest: 34.5, line: 31, page: 38} // the text of the class article is 34.5 em wide
}

// inCell leaves room for other columns. A cell cannot go on to the next page.
func (m measure) inCell() measure {
	const share = 0.75
	return measure{widest: m.widest, line: share * m.line, page: math.Inf(1)}
}

// maxHeldBytes bounds a formula that is broken into lines. A longer one is more than TeX can hold, and streams as it is.
const maxHeldBytes = 1 << 20

// heldFormula collects what is written to input, until release lays it out.
type heldFormula struct {
	input, out *output
	text       bytes.Buffer
	isTooLong  bool
}

func newHeldFormula(out *output) *heldFormula {
	h := &heldFormula{out: out}
	h.input = &output{bufio.NewWriter(h), out.meter}
	return h
}

func (h *heldFormula) Write(p []byte) (int, error) {
	if !h.isTooLong && h.text.Len()+len(p) <= maxHeldBytes {
		const longFormula = 1 << 15 // which gets all its room at once, and so is not copied at each doubling
		if h.text.Len()+len(p) > longFormula {
			h.text.Grow(maxHeldBytes - h.text.Len())
		}
		return h.text.Write(p)
	}
	h.isTooLong = true
	if _, err := h.text.WriteTo(h.out); err != nil {
		return 0, err
	}
	return h.out.Write(p)
}

// release writes the formula, and makes room for the next.
func (h *heldFormula) release(m measure) {
	h.out.meter.Fail(h.input.buffer.Flush())
	if !h.out.meter.Stopped() {
		h.out.put(breakLines(h.text.String(), m))
	}
	h.text.Reset()
	h.isTooLong = false
}

// breakLines returns a formula as it is if it fits on a line, and otherwise as an array of lines.
func breakLines(formula string, m measure) string {
	if (&boxParser{formula}).until("").width <= m.widest {
		return formula
	}
	b := lineBreaker{room: m.line}
	b.fill(formula, betweenItems)
	b.trail("", 0) // places whatever waits
	if len(b.lines) < 2 {
		return formula
	}
	return stackLines(b.lines, m.page)
}

// seam is a kind of place to break a line. The earlier ones are better.
type seam int

const (
	betweenItems seam = iota
	betweenTerms
	betweenFactors
)

// liesBetween reports whether there is such a seam between the sources of two boxes.
func (s seam) liesBetween(previous, next string) bool {
	switch s {
	case betweenItems:
		return previous == `\ `
	case betweenTerms:
		return previous == " " && (next == "+" || next == "-")
	}
	return true
}

// pieces yields the parts of a formula between such seams.
func (s seam) pieces(source string) iter.Seq[span] {
	return func(yield func(span) bool) {
		var piece span
		previous, start, end := "", 0, 0
		for b := range boxesOf(source) {
			if end > 0 && s.liesBetween(previous, b.source) {
				if !yield(piece) {
					return
				}
				piece, start = span{}, end
			}
			previous, end = b.source, end+len(b.source)
			piece = span{source[start:end], piece.width + b.width, max(piece.height, b.height)}
		}
		yield(piece)
	}
}

// lineBreaker fills lines from left to right.
type lineBreaker struct {
	room  float64
	lines []span
	// waiting is an operator or an opening bracket, which goes on the line of what follows it.
	waiting span
}

// fill cuts a formula at a kind of seam, and cuts further only the pieces that no line can hold.
func (b *lineBreaker) fill(source string, s seam) {
	for piece := range s.pieces(source) {
		switch {
		case slices.Contains([]string{" ", "+", "-", `\cdot`, `\times`, `\mapsto`}, piece.source):
			b.lead(piece.source, piece.width)
		case piece.source == "," || piece.source == `\ `:
			b.trail(piece.source, piece.width)
		case piece.width <= b.room:
			b.place(piece)
		case s < betweenFactors:
			b.fill(piece.source, s+1)
		default:
			b.takeApart((&boxParser{piece.source}).box())
		}
	}
}

// takeApart spreads a box over several lines. \left and \frac cannot span lines, so brackets of a fixed size take their place.
func (b *lineBreaker) takeApart(wide box) {
	switch wide.kind {
	case fenceBox:
		b.fence(wide.open, wide.first, wide.shut)
	case fractionBox:
		b.fence("(", wide.first, ")")
		b.lead(`\big/`, fenceWidth)
		b.fence("(", wide.second, ")")
	case numberBox:
		for _, digit := range strings.TrimSuffix(wide.source, wide.scripts) {
			b.place(span{string(digit), digitWidth, 1})
		}
	case wordBox:
		for letter := range strings.SplitAfterSeq(wide.first.source, `\,`) {
			b.place((&boxParser{`\mathbf{` + letter + "}"}).box().span)
		}
	default:
		b.place(wide.span)
		return
	}
	b.trail(wide.scripts, 0)
}

func (b *lineBreaker) fence(open string, content span, shut string) {
	b.lead(`\bigl`+open, fenceWidth)
	b.fill(content.source, betweenItems)
	b.trail(`\bigr`+shut, fenceWidth)
}

// lead keeps text for the line of what follows it.
func (b *lineBreaker) lead(source string, width float64) {
	b.waiting.add(span{source, width, 1})
}

// trail puts text on the line of what came before it.
func (b *lineBreaker) trail(source string, width float64) {
	if len(b.lines) == 0 || b.waiting.source != "" {
		b.place(span{source, width, 1})
		return
	}
	b.lines[len(b.lines)-1].add(span{source, width, 1})
}

// place puts a piece on the last line if it fits there, and otherwise on a new one.
func (b *lineBreaker) place(piece span) {
	b.waiting.add(piece)
	if len(b.lines) == 0 || b.lines[len(b.lines)-1].width+b.waiting.width > b.room {
		b.lines = append(b.lines, span{})
	}
	b.lines[len(b.lines)-1].add(b.waiting)
	b.waiting = span{}
}

const (
	blockStart = "\\begin{array}{l}\n"
	blockEnd   = "\n\\end{array}"
	// blockBreak lets a page end between two blocks: within text by ending the line, and in a display by starting another.
	blockBreak = "\\ifinner\\hfil\\allowbreak\\else$$$$\\fi\n"
)

// stackLines sets lines below each other, in blocks that each fit on a page.
func stackLines(lines []span, page float64) string {
	var out strings.Builder
	out.WriteString(blockStart)
	used := 0.0
	for i, l := range lines {
		switch {
		case i == 0:
		case used+l.height > page:
			out.WriteString(blockEnd + blockBreak + blockStart)
			used = 0
		case max(l.height, lines[i-1].height) > 1:
			out.WriteString(" \\\\[2ex]\n")
		default:
			out.WriteString(" \\\\\n")
		}
		used += l.height
		out.WriteString(`\displaystyle `)
		if i > 0 {
			out.WriteString("{}") // so that a sign at the start is spaced as a binary one
		}
		out.WriteString(l.source)
	}
	return out.String() + blockEnd
}
