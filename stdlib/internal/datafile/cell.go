package datafile

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// trimCell removes padding, the invisible kinds included.
func trimCell(cell string) string {
	isPrintableASCII := func(b byte) bool { return ' ' < b && b < utf8.RuneSelf }
	if cell == "" || isPrintableASCII(cell[0]) && isPrintableASCII(cell[len(cell)-1]) {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f'
	})
}

// isValue reports whether some choice of options makes cell a number or a date.
func isValue(cell string) bool {
	return isNumber(cell) || isDate(cell)
}

// isMissing recognises what programs write in place of a number.
func isMissing(cell string) bool {
	const longest = len("#GETTING_DATA")
	if len(cell) > longest {
		return false
	}
	switch word := strings.ToLower(strings.TrimLeft(cell, "+-−")); word {
	case "nan", "nan(ind)", "nat", "na", "n/a", "n.a.", "<na>", "#n/a", "#na", "#nv", "#getting_data",
		"null", "none", "nil", "missing", "inf", "infinity", "∞":
		return true
	default:
		// Spreadsheet errors are translated, but keep the form of #DIV/0! and #NAME?.
		return strings.HasPrefix(word, "#") && strings.ContainsAny(word[len(word)-1:], "!?")
	}
}

// isName reports whether cell reads as a word rather than as a damaged or
// missing value.
func isName(cell string) bool {
	start := strings.TrimLeft(cell, "+-−–.,'\"($€£¥<>~= ")
	return start != "" && !isDigit(start[0]) && strings.ContainsFunc(start, unicode.IsLetter) &&
		!isMissing(cell) && !isDate(cell)
}

// isProse is [isName], but also accepts text such as "2024 prices".
func isProse(cell string) bool {
	_, rest, _ := strings.Cut(cell, " ")
	return isName(cell) || len(rest) > 3 && isName(rest) && !isDate(cell)
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// leadingDigits returns the number of digits with which text starts.
func leadingDigits(text string) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

func allDigits(text string) bool { return text != "" && leadingDigits(text) == len(text) }
