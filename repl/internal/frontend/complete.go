package frontend

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/sigcalc/sigcalc/lang"
)

// Completion lists what may replace the input from Start to the cursor.
type Completion struct {
	// Without choices, it is the cursor only if there is neither a name nor a string to complete.
	Start int
	// Choices is sorted, and empty if nothing fits.
	Choices []string
}

// Complete finishes the name before the cursor: as a variable, a function, a keyword, inside a call as a
// parameter, after a dot as a field, and in a string as a file. After a backslash it finishes the name of a symbol,
// and gives the symbol if only one fits.
func (a *Assistant) Complete(input []rune, cursor int) Completion {
	cursor = clamp(input, cursor)
	if quote, inString := openString(input[:cursor]); inString {
		return a.completeFile(quote, input[quote+1:cursor])
	}
	start := nameStart(input, cursor)
	typed := string(input[start:cursor])
	switch {
	case start > 0 && input[start-1] == '\\':
		return completeSymbol(start, typed)
	case typed != "" && unicode.IsDigit(input[start]):
		return Completion{Start: cursor}
	case followsDot(input, start):
		return Completion{start, startingWith(typed, fieldNames(a.valueBefore(input, start-1)))}
	case typed == "":
		return Completion{Start: cursor}
	}
	names := slices.Concat(a.in.Names(), lang.Keywords(), a.parameters(openCall(input[:start])))
	return Completion{start, startingWith(typed, names)}
}

// parameters returns "name=" for each parameter of a builtin.
func (a *Assistant) parameters(function string) []string {
	b, ok := a.builtin(function)
	if !ok {
		return nil
	}
	var names []string
	for _, keyword := range b.Keywords() {
		names = append(names, keyword+"=")
	}
	return names
}

func startingWith(prefix string, names []string) []string {
	var matches []string
	for _, name := range names {
		if strings.HasPrefix(name, prefix) {
			matches = append(matches, name)
		}
	}
	slices.Sort(matches)
	return slices.Compact(matches)
}

// symbols maps what follows a backslash to the character that it stands for.
func symbols() map[string]string {
	return map[string]string{
		"shuffle": "⧢", "bullet": "•", "gshuffle": "•", "otimes": "⊗",
		"emptyset": "∅", "varnothing": "∅", "langle": "⟨", "rangle": "⟩",
		"leq": "≤", "geq": "≥", "neq": "≠",
		"Psi": "Ψ", "alpha": "α", "beta": "β", "kappa": "κ", "lambda": "λ",
		"mu": "μ", "rho": "ρ", "sigma": "σ", "theta": "θ",
	}
}

// completeSymbol takes what was typed after a backslash, and where that starts.
func completeSymbol(start int, typed string) Completion {
	table := symbols()
	names := startingWith(typed, slices.Collect(maps.Keys(table)))
	if len(names) == 1 {
		return Completion{start - 1, []string{table[names[0]]}}
	}
	return Completion{start, names}
}
