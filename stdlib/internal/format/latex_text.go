package format

import (
	"unicode"
	"unicode/utf8"

	"github.com/sigcalc/sigcalc/eval"
)

// runeDecoder finds the runes in text that comes in pieces, which may end within a rune.
type runeDecoder struct{ partial []byte }

func (d *runeDecoder) decode(piece []byte, use func(rune)) {
	if len(d.partial) > 0 {
		piece = append(d.partial, piece...)
	}
	for len(piece) > 0 && utf8.FullRune(piece) {
		r, size := utf8.DecodeRune(piece)
		use(r)
		piece = piece[size:]
	}
	d.partial = append([]byte(nil), piece...)
}

// runeWriter hands each rune to a function, until the meter stops.
type runeWriter struct {
	runeDecoder
	out *output
	use func(rune)
}

func (w *runeWriter) Write(p []byte) (int, error) {
	w.decode(p, w.use)
	return len(p), w.out.meter.Err()
}

// eachRune calls use for the runes of the printed form of v, with a space for each control character.
func (l latexWriter) eachRune(v eval.Value, use func(rune)) {
	printable := func(r rune) {
		if unicode.IsControl(r) {
			r = ' '
		}
		use(r)
	}
	l.meter.Fail(eval.Write(l.meter.Context(), &runeWriter{out: l.output, use: printable}, v))
}

// text writes the printed form of v for text mode, so that it reads as it stands.
func (l latexWriter) text(v eval.Value) {
	// Each rune waits for the next, on which its spelling may depend.
	const none = -1
	var before, current rune = none, none
	advance := func(next rune) {
		if current != none {
			l.put(spellInText(before, current, next))
		}
		before, current = current, next
	}
	l.eachRune(v, advance)
	advance(none)
}

// spellInText keeps a character from being read as a command, and from joining its neighbours in a ligature.
func spellInText(before, r, after rune) string {
	switch r {
	case '{', '}', '$', '&', '#', '%', '_':
		return `\` + string(r)
	case '[', ']', '*': // after the \\ that ends a row, they would be its arguments
		return "{" + string(r) + "}"
	case '-', ',':
		if after == r {
			return string(r) + "{}"
		}
	case '\'':
		isApostrophe := unicode.IsLetter(before) && unicode.IsLetter(after)
		if !isApostrophe {
			return `\textquotesingle{}`
		}
	case '"': // of the default fonts, only the typewriter has a straight one
		return `\texttt{\symbol{34}}`
	case '`':
		return `\textasciigrave{}`
	case '\\':
		return `\textbackslash{}`
	case '^':
		return `\textasciicircum{}`
	case '~':
		return `\textasciitilde{}`
	case '<':
		return `\textless{}`
	case '>':
		return `\textgreater{}`
	case '|':
		return `\textbar{}`
	}
	return string(r)
}

// textInMath writes the printed form of v for a notebook. Its renderers disagree
// about escapes within \text, so special characters stand outside, in math mode.
func (l latexWriter) textInMath(v eval.Value) {
	inText := false
	l.eachRune(v, func(r rune) {
		spelling, isSpecial := spellInMath(r)
		switch {
		case isSpecial && inText:
			l.put("}")
		case !isSpecial && !inText:
			l.put(`\text{`)
		}
		inText = !isSpecial
		l.put(spelling)
	})
	if inText {
		l.put("}")
	}
}

func spellInMath(r rune) (spelling string, isSpecial bool) {
	switch r {
	case '{', '}', '$', '&', '#', '%', '_':
		return `\` + string(r), true
	case '\\':
		return `{\backslash}`, true
	case '^':
		return `\hat{\ }`, true
	case '~':
		return `{\sim}`, true
	}
	return string(r), false
}
