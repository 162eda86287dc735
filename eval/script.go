package eval

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/lang"
)

// run is one evaluation.
//
// Its meter books memory like a stack: each expression gives back what it
// used, and books its result; each variable stays booked while its scope lives.
type run struct {
	*Interpreter
	m         *budget.Meter
	importing []string
	warned    map[lang.Pos]string
}

// parseBytes is about the most memory that one byte of source takes while it is parsed.
const parseBytes = 300

func limitError(limit, format string, n int) error {
	return &budget.Error{Limit: limit, Message: fmt.Sprintf(format, n)}
}

func (r *run) parse(name, text string) (*lang.Script, error) {
	if limit := cmp.Or(r.limits.SourceBytes, DefaultSourceBytes); len(text) > limit {
		return nil, Hint(limitError("source size", "the script is longer than the source size limit of %d bytes", limit),
			"read bulk data from a file with read_path or load")
	}
	if len(text) > 1<<14 && !r.m.Fits("parsing this script", parseBytes*float64(len(text))) {
		return nil, r.m.Err()
	}
	if r.parser == nil {
		r.parser = lang.NewParser()
	}
	return r.parser.Parse(r.m.Context(), name, text)
}

// topLevel runs statements and displays the expressions among them, except a last one that is kept.
func (r *run) topLevel(stmts []lang.Stmt, keepLast bool) (Value, error) {
	for i, stmt := range stmts {
		expr, ok := stmt.(*lang.ExprStmt)
		if !ok {
			if _, _, err := r.exec(r.globals, stmt); err != nil {
				return nil, err
			}
			continue
		}
		held := r.m.Held()
		v, err := r.eval(r.globals, expr.Value)
		if err == nil {
			v, err = r.callIfBare(expr.Pos, v)
		}
		if err != nil || keepLast && i == len(stmts)-1 {
			return v, err
		}
		if _, none := v.(None); !none {
			if err := r.display(r.m.Context(), v); err != nil {
				return nil, errorAt(expr.Pos, "", err)
			}
		}
		r.m.ReleaseTo(held)
	}
	return None{}, nil
}

func (r *run) callIfBare(at lang.Pos, v Value) (Value, error) {
	if b, ok := v.(*Builtin); ok && b.Bare {
		return r.call(at, b, nil)
	}
	return v, nil
}

func (r *run) override(script *lang.Script, o Override) error {
	if !lang.IsName(o.Name) {
		return fmt.Errorf("%w %q: it is not a name", ErrOverride, o.Name)
	}
	parsed, err := r.parse("<set "+o.Name+">", o.Name+"="+o.Code)
	if err != nil {
		e := errorAt(lang.Pos{}, "", err)
		e.cause = errors.Join(err, ErrOverride)
		return e
	}
	if _, ok := parsed.Stmts[0].(*lang.Assign); !ok || len(parsed.Stmts) != 1 {
		return fmt.Errorf("%w %s: its value must be one expression", ErrOverride, o.Name)
	}
	var assigned []string
	for i, stmt := range script.Stmts {
		if assign, ok := stmt.(*lang.Assign); ok {
			if assigned = append(assigned, assign.Name); assign.Name == o.Name {
				script.Stmts[i] = parsed.Stmts[0]
				return nil
			}
		}
	}
	if !script.Reads[o.Name] {
		return Hint(fmt.Errorf("%w %s: the script neither assigns nor reads it", ErrOverride, o.Name), suggest(o.Name, assigned))
	}
	script.Stmts = slices.Insert(script.Stmts, 0, parsed.Stmts[0])
	return nil
}

// importScript runs another script as if it stood in place of the statement.
func (r *run) importScript(stmt *lang.Import) error {
	if r.load == nil {
		return errors.New("import needs access to files, which this interpreter does not have")
	}
	name, text, err := r.load(r.m.Context(), stmt.File(), stmt.Path)
	if err != nil {
		return err
	}
	if first := slices.Index(r.importing, name); first >= 0 {
		return fmt.Errorf("import cycle: %s → %s", strings.Join(r.importing[first:], " → "), name)
	}
	if err := r.enterCall(); err != nil {
		return err
	}
	r.importing = append(r.importing, name)
	defer func() { r.importing, r.calls = r.importing[:len(r.importing)-1], r.calls-1 }()

	script, err := r.parse(name, text)
	if err == nil {
		_, err = r.topLevel(script.Stmts, false)
	}
	if err == nil {
		return nil
	}
	e := errorAt(stmt.Pos, "", err)
	e.Stack = append(e.Stack, Frame{"import", stmt.Pos})
	return e
}
