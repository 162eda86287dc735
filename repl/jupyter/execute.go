package jupyter

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/sigcalc/sigcalc/eval"
)

func (s *server) execute(ctx context.Context, r request) (content, error) {
	asked := executeRequest{StoreHistory: true, StopOnError: true}
	if err := json.Unmarshal(r.content, &asked); err != nil {
		return nil, err
	}
	ctx, stop := s.cellContext(ctx)
	defer stop()
	publish := func(kind string, body content) {
		if !asked.Silent {
			s.publish(r, kind, body)
		}
	}
	if asked.StoreHistory && !asked.Silent {
		s.count++
	}
	publish("execute_input", executeInput{asked.Code, s.count})

	reply := executeReply{outcome: succeeded(), Count: s.count, Payload: []page{}, UserExpressions: map[string]expressionResult{}}
	if help, ok := s.helpPage(asked.Code); ok {
		reply.Payload = append(reply.Payload, help)
		return reply, nil
	}
	if err := s.runCell(ctx, asked, newCellOutput(publish)); err != nil {
		reply.outcome = failed(err)
		publish("error", reply.failure)
		if asked.StopOnError && !asked.Silent {
			s.overtaken = s.waitingRequests()
		}
		return reply, nil
	}
	for _, name := range slices.Sorted(maps.Keys(asked.UserExpressions)) {
		reply.UserExpressions[name] = s.evaluate(ctx, asked.UserExpressions[name])
	}
	return reply, nil
}

// cellContext returns a context that ends at an interrupt or at the timeout.
func (s *server) cellContext(ctx context.Context) (context.Context, context.CancelFunc) {
	var stop context.CancelFunc
	if s.Timeout > 0 {
		ctx, stop = context.WithTimeout(ctx, s.Timeout)
	} else {
		ctx, stop = context.WithCancel(ctx)
	}
	s.stopCell.Store(&stop)
	return ctx, stop
}

func (s *server) runCell(ctx context.Context, asked executeRequest, out *cellOutput) error {
	defer out.close()
	display := func(ctx context.Context, v eval.Value) error {
		if asked.Silent {
			return nil
		}
		if err := s.Interpreter.Set("_", v); err != nil {
			return err
		}
		return s.show(ctx, out, v)
	}
	s.Interpreter.Apply(eval.Output(&out.stdout), eval.Warnings(&out.stderr), eval.Progress(out.progress), eval.Display(display))
	return s.Interpreter.Run(ctx, fmt.Sprintf("In[%d]", s.count), asked.Code)
}

// evaluate returns the value of an expression that a front end wants beside the reply.
func (s *server) evaluate(ctx context.Context, code string) expressionResult {
	ignore := func(context.Context, eval.Value) error { return nil }
	s.Interpreter.Apply(eval.Output(io.Discard), eval.Warnings(io.Discard), eval.Display(ignore))
	v, err := s.Interpreter.Eval(ctx, code)
	var data bundle
	if err == nil {
		data, err = s.bundle(ctx, v)
	}
	if err != nil {
		return expressionResult{failed(err), displayData{Data: bundle{}}}
	}
	return expressionResult{succeeded(), displayData{Data: data}}
}

// waitingRequests takes the requests that were sent before a failure became known.
// "Run all" sends its cells one by one, so some may still be on their way.
func (s *server) waitingRequests() []request {
	const longestGap = 50 * time.Millisecond
	var waiting []request
	for {
		select {
		case r, isOpen := <-s.inbox:
			if !isOpen {
				return waiting
			}
			waiting = append(waiting, r)
		case <-time.After(longestGap):
			return waiting
		}
	}
}

// describe lays out an error as at the prompt: with its source line, hint and call stack.
func describe(err error) *failure {
	f := &failure{Name: "Error", Message: err.Error(), Traceback: []string{err.Error()}}
	var positioned *eval.Error
	if errors.As(err, &positioned) {
		f.Message = positioned.Message
		f.Traceback = strings.Split(positioned.Report(), "\n")
	}
	if errors.Is(err, context.Canceled) {
		f.Name = "KeyboardInterrupt" // the name that front ends know
	}
	return f
}
