package eval

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/lang"
)

// signature says which arguments a function takes.
type signature struct {
	name   string
	params []param
	// rest is the number of params that go by position before "items...", or 0 with !variadic.
	rest                  int
	variadic, anyKeywords bool
}

type param struct {
	name     string
	optional bool
	fallback Value
}

// parseSignature reads [Builtin.Params].
func parseSignature(b *Builtin) signature {
	sig := signature{name: b.Name}
	for text := range strings.SplitSeq(b.Params, ",") {
		name, fallback, optional := strings.Cut(strings.TrimSpace(text), "=")
		switch {
		case name == "":
		case fallback == "...":
			sig.anyKeywords = true
		case strings.HasSuffix(name, "..."):
			sig.variadic, sig.rest = true, len(sig.params)
		default:
			sig.params = append(sig.params, param{name, optional, parseDefault(fallback)})
		}
	}
	return sig
}

func parseDefault(text string) Value {
	if r, ok := new(big.Rat).SetString(text); ok {
		return NewNumber(algebra.FromRat(r))
	}
	switch text {
	case "":
		return nil
	case "true", "false":
		return Bool(text == "true")
	}
	return String(strings.Trim(text, `"`))
}

func (s signature) index(name string) int {
	return slices.IndexFunc(s.params, func(p param) bool { return p.name == name })
}

func (s signature) names() []string {
	names := make([]string, len(s.params))
	for i, p := range s.params {
		names[i] = p.name
	}
	return names
}

// bind matches arguments to parameters. An optional one that is absent has a nil
// value. The extra arguments are those that "items..." and "name=..." take.
func (s signature) bind(at lang.Pos, args []argument) (bound, extra []argument, err error) {
	fail := func(pos lang.Pos, problem error, hint string) error {
		if !pos.IsValid() {
			pos = at
		}
		if hint == "" && len(s.params) > 0 {
			hint = "the parameters are " + strings.Join(s.names(), ", ")
		}
		return errorAt(pos, s.name+": ", Hint(problem, hint))
	}
	bound = make([]argument, len(s.params))
	for i, arg := range args {
		if arg.name != "" {
			i = s.index(arg.name)
		}
		switch {
		case arg.value == nil:
			return nil, nil, fail(arg.pos, fmt.Errorf("argument %d has no value", i+1), "")
		case arg.name == "" && s.variadic && i >= s.rest, i < 0 && s.anyKeywords:
			extra = append(extra, arg)
		case i < 0:
			return nil, nil, fail(arg.pos, fmt.Errorf("unknown keyword %s", arg.name), suggest(arg.name, s.names()))
		case i >= len(bound):
			return nil, nil, fail(arg.pos, fmt.Errorf("too many arguments: it takes at most %d", len(bound)), "")
		case bound[i].value != nil:
			return nil, nil, fail(arg.pos, fmt.Errorf("%s is given twice, by position and by keyword", arg.name), "")
		default:
			bound[i] = arg
		}
	}
	for i, p := range s.params {
		if bound[i].value == nil && !p.optional {
			return nil, nil, fail(at, fmt.Errorf("the argument %s is missing", p.name), "")
		}
	}
	return bound, extra, nil
}
