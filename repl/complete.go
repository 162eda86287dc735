package repl

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/lang"
)

// symbols maps what follows a backslash to the character that Tab makes of it.
func symbols() map[string]rune {
	return map[string]rune{
		"shuffle": '⧢', "bullet": '•', "gshuffle": '•', "otimes": '⊗', "emptyset": '∅', "varnothing": '∅', "langle": '⟨', "rangle": '⟩',
		"leq": '≤', "geq": '≥', "neq": '≠', "Psi": 'Ψ', "alpha": 'α', "beta": 'β', "kappa": 'κ', "lambda": 'λ', "mu": 'μ', "rho": 'ρ',
		"sigma": 'σ', "theta": 'θ',
	}
}

// nameStart returns where the name that ends at pos begins.
func nameStart(line []rune, pos int) int {
	for pos > 0 && (line[pos-1] == '_' || unicode.IsLetter(line[pos-1]) || unicode.IsDigit(line[pos-1])) {
		pos--
	}
	return pos
}

// expandSymbol replaces \shuffle, or any start of it that only one symbol has. A completer could only append.
func expandSymbol(line []rune, pos int, key rune) ([]rune, int, bool) {
	start := nameStart(line, pos)
	if key != '\t' || start == 0 || line[start-1] != '\\' {
		return nil, 0, false
	}
	var matches []rune
	for name, symbol := range symbols() {
		if strings.HasPrefix(name, string(line[start:pos])) {
			matches = append(matches, symbol)
		}
	}
	if len(matches) != 1 {
		return nil, 0, false
	}
	return slices.Concat(line[:start-1], matches, line[pos:]), start, true
}

type completer struct{ in *eval.Interpreter }

// Do completes names, keywords, and inside a call the names of its parameters.
func (c completer) Do(line []rune, pos int) (endings [][]rune, typed int) {
	start := nameStart(line, pos)
	prefix, candidates := string(line[start:pos]), slices.Concat(c.in.Names(), lang.Keywords(), c.parameters(line[:start]))
	if start > 0 && line[start-1] == '\\' {
		if _, _, expands := expandSymbol(line, pos, '\t'); expands {
			return nil, 0
		}
		candidates = slices.Collect(maps.Keys(symbols()))
	} else if prefix == "" { // so that pasted tabs do nothing
		return nil, 0
	}
	slices.Sort(candidates)
	for _, name := range slices.Compact(candidates) {
		if ending, ok := strings.CutPrefix(name, prefix); ok {
			endings = append(endings, []rune(ending))
		}
	}
	return endings, pos - start
}

// parameters returns "name=" for each parameter of the builtin whose call is open at the end of line.
func (c completer) parameters(line []rune) (names []string) {
	open, depth := len(line)-1, 0
	for ; open >= 0 && (line[open] != '(' || depth > 0); open-- {
		switch line[open] {
		case ')':
			depth++
		case '(':
			depth--
		}
	}
	if open < 0 {
		return nil
	}
	for _, b := range c.in.Builtins() {
		if b.Name == string(line[nameStart(line, open):open]) {
			for _, keyword := range b.Keywords() {
				names = append(names, keyword+"=")
			}
		}
	}
	return names
}
