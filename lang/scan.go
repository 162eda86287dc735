package lang

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/runenames"
)

// scanner cuts a source into tokens.
type scanner struct {
	*layout
	offset int
}

func scan(ctx context.Context, src *source) ([]lexer.Token, error) {
	s := scanner{layout: newLayout(src)}
	for s.offset < len(src.text) {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if err := s.next(); err != nil {
			return nil, err
		}
	}
	if err := s.finish(); err != nil {
		return nil, err
	}
	return s.tokens, nil
}

func (s *scanner) next() *Error {
	rest := s.src.text[s.offset:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case r == '\n':
		s.lineEnd(s.offset)
		s.offset++
		return nil
	case unicode.IsSpace(r):
		s.offset += size
		return nil
	case r == '#':
		comment, _, _ := strings.Cut(rest, "\n")
		s.offset += len(comment)
		return nil
	case r == '"' || r == '“' || r == '„':
		return s.text(rest, r)
	case numberLength(rest) > 0:
		return s.numberOrWord(rest)
	case identifierLength(rest) > 0:
		n := identifierLength(rest)
		kind, value := classify(rest[:n])
		return s.emit(kind, value, n)
	}
	if len(rest) > 1 {
		switch rest[:2] {
		case "..", "==", "!=", "<=", ">=":
			return s.emit(operatorToken, rest[:2], 2)
		case "**":
			return s.errorAt(s.offset, "unexpected '**'", "a power is written x^2")
		}
	}
	if kind, value, ok := symbolToken(r); ok {
		return s.emit(kind, value, size)
	}
	return s.badCharacter(r, size)
}

func (s *scanner) emit(kind lexer.TokenType, value string, length int) *Error {
	token := lexer.Token{Type: kind, Value: value, Pos: lexer.Position{Offset: s.offset}}
	s.offset += length
	return s.add(token)
}

// numberOrWord reads a number, or two or more integers on one line as a word.
func (s *scanner) numberOrWord(rest string) *Error {
	end := numberLength(rest)
	kind := numberToken
	for more := isDigits(rest[:end]); more; {
		after := strings.TrimLeftFunc(rest[end:], func(r rune) bool { return r != '\n' && unicode.IsSpace(r) })
		n := numberLength(after)
		if more = isDigits(after[:n]); more {
			kind, end = wordToken, len(rest)-len(after)+n
		}
	}
	return s.emit(kind, strings.ReplaceAll(rest[:end], "−", "-"), end)
}

// numberLength returns the length of the number that text starts with, or 0.
func numberLength(text string) int {
	n := digitCount(text)
	if fraction, ok := strings.CutPrefix(text[n:], "."); ok {
		digits := digitCount(fraction)
		bareDot := n > 0 && !strings.HasPrefix(fraction, ".") && identifierLength(fraction) == 0
		if digits > 0 || bareDot {
			n += 1 + digits
		}
	}
	if n == 0 || n == len(text) || text[n] != 'e' && text[n] != 'E' {
		return n
	}
	exponent := text[n+1:]
	if sign, size := utf8.DecodeRuneInString(exponent); sign == '+' || sign == '-' || sign == '−' {
		exponent = exponent[size:]
	}
	if digits := digitCount(exponent); digits > 0 {
		return len(text) - len(exponent) + digits
	}
	return n
}

func identifierLength(text string) int {
	for i, r := range text {
		// ш is an operator; Ø and ø are near misses of ∅; modifier letters are superscripts.
		letter := r == '_' || unicode.IsLetter(r) && !strings.ContainsRune("шØø", r) && !unicode.Is(unicode.Lm, r)
		if !letter && (i == 0 || r < '0' || r > '9') {
			return i
		}
	}
	return len(text)
}

// text reads a string. An unknown escape stands for itself, for the sake of Windows paths.
func (s *scanner) text(rest string, opener rune) *Error {
	closers := `"`
	if opener != '"' {
		closers = `"”“`
	}
	var value strings.Builder
	for i := utf8.RuneLen(opener); i < len(rest) && rest[i] != '\n'; {
		r, size := utf8.DecodeRuneInString(rest[i:])
		switch {
		case r == utf8.RuneError && size == 1:
			s.offset += i
			return s.badCharacter(r, size)
		case strings.ContainsRune(closers, r):
			return s.emit(stringToken, stringMark+value.String(), i+size)
		case r == '\\' && i+1 < len(rest) && strings.IndexByte(`"\ntru`, rest[i+1]) >= 0:
			if escaped, _, tail, err := strconv.UnquoteChar(rest[i:], '"'); err == nil {
				r, size = escaped, len(rest)-i-len(tail)
			}
		}
		value.WriteRune(r)
		i += size
	}
	return s.errorAt(s.offset, "this string is not closed", `end it with " on the same line`)
}

func (s *scanner) badCharacter(r rune, size int) *Error {
	if r == utf8.RuneError && size == 1 {
		return s.errorAt(s.offset, fmt.Sprintf("the byte 0x%02X is not valid UTF-8", s.src.text[s.offset]),
			"save the script as UTF-8")
	}
	name := strings.ToLower(runenames.Name(r))
	return s.errorAt(s.offset, fmt.Sprintf("unexpected character %q (%U %s)", r, r, name), characterHint(r))
}

func characterHint(r rune) string {
	switch r {
	case '·', '⋅':
		return "write * for a product, or • (gsh) for the γ-shuffle"
	case '\'', '‘', '’', '”', '`':
		return `text goes in straight double quotes: "text"`
	case 'Ø', 'ø', '⌀':
		return "the empty word is ∅ or empty"
	case '÷', '⁄':
		return "write / to divide"
	case '²', '³', '⁻', '¹', 'ˆ':
		return "a power is written x^2, and the inverse of psi is psi_inv"
	case '&', '|', '!':
		return "the logical operators are and, or, not; the factorial is factorial(n)"
	case ':':
		return "a block goes in braces, and a range is written a..b"
	case '\\':
		return `at the prompt, Tab turns \shuffle into ⧢; in ASCII the products are sh and gsh`
	}
	if !unicode.IsGraphic(r) {
		return "it is invisible: delete it or retype this part of the line"
	}
	return ""
}
