package eval

import (
	"fmt"
	"maps"
	"slices"
)

// scope holds the variables of the top level, of one call, or of one turn of a loop.
type scope struct {
	parent *scope
	vars   map[string]binding
	bytes  int
	// loopName and loopValue are the one variable of a loop's scope, which has no vars.
	loopName  string
	loopValue Value
	// captured is set once a function has been made inside this scope.
	captured bool
}

type binding struct {
	value Value
	bytes int
}

func newScope(parent *scope) *scope { return &scope{parent: parent, vars: map[string]binding{}} }

// inLoop returns a scope for one turn, so that each function made in a loop keeps its own item.
func (s *scope) inLoop(name string, item Value) *scope {
	return &scope{parent: s, loopName: name, loopValue: item}
}

// set assigns in the innermost call, or to a loop variable on the way. It returns the growth in bytes.
func (s *scope) set(name string, v Value) int {
	for ; s.vars == nil; s = s.parent {
		if s.loopName == name {
			s.loopValue = v
			return 0
		}
	}
	b := binding{v, bytesOf(v)}
	growth := b.bytes - s.vars[name].bytes
	s.vars[name] = b
	s.bytes += growth
	return growth
}

func (r *run) lookup(from *scope, name string) (Value, error) {
	for s := from; s != nil; s = s.parent {
		if s.vars == nil && s.loopName == name {
			return s.loopValue, nil
		}
		if b, ok := s.vars[name]; ok {
			return b.value, nil
		}
	}
	if entry, ok := r.builtins[name]; ok {
		if entry.Constant != nil {
			return entry.Constant, nil
		}
		return &entry.Builtin, nil
	}
	known := append(slices.Collect(maps.Keys(r.builtins)), "empty", "true", "false")
	for s := from; s != nil; s = s.parent {
		known = append(slices.AppendSeq(known, maps.Keys(s.vars)), s.loopName)
	}
	slices.Sort(known)
	hint := suggest(name, known)
	if name == "range" {
		hint = "a range is written a..b, and includes both ends"
	} else if hint == "" {
		hint = fmt.Sprintf("assign it first, or make it an indeterminate with: symbol %.40s", name)
	}
	return nil, Hint(fmt.Errorf("unknown name %.100s", name), hint)
}
