package jupyter_test

import (
	"encoding/base64"
	"image/png"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval"
)

func TestValuesComeAsLaTeXBesideText(t *testing.T) {
	c := start(t)
	assert.Equal(t, object{"text/plain": "1/2*e1", "text/latex": `$\displaystyle \frac{1}{2}\cdot \mathbf{1}$`}, c.result("e1/2").content["data"])
	assert.Equal(t, "e1", c.result("2*_").text("data", "text/plain"))
	assert.Equal(t, object{"text/plain": "bm(dim=2)"}, c.result("bm(2)").content["data"])

	tensor := c.result("sig([[0, 0], [1, 2]], 2)")
	assert.EqualValues(t, 4, tensor.content["execution_count"])
	assert.Contains(t, tensor.text("data", "text/latex"), `\text{tensor: dimension 2, level 2}`)
	assert.NotContains(t, tensor.text("data", "text/latex"), "tabular")

	long := c.result("(e1 + e2)^16")
	assert.Contains(t, long.text("data", "text/plain"), "… 65536 terms in all")
	assert.NotContains(t, long.content["data"], "text/latex")
}

func TestOutputKeepsItsOrder(t *testing.T) {
	_, outputs := start(t).run(`print("a"); x = decimal(float(1/3), 30); 1; print("b"); pis(1 2); print("c")`)
	var seen []string
	for _, m := range outputs {
		seen = append(seen, m.kind+" "+m.text("name"))
	}
	require.Equal(t, []string{"stream stdout", "stream stderr", "execute_result ", "stream stdout", "error "}, seen)
	assert.Contains(t, outputs[1].text("text"), "x is a float")
}

func TestErrorsHaveTheirLineHintAndCalls(t *testing.T) {
	c := start(t)
	c.run("fn f(w) = pis(w)")
	reply, outputs := c.run("f(1 2)")
	want := []any{"In[1]:1:11: unknown name pis", "    fn f(w) = pis(w)", "              ^", "hint: did you mean psi?", "in f, called at In[2]:1:1"}
	assert.Equal(t, "error", reply.text("status"))
	assert.Equal(t, "unknown name pis", reply.text("evalue"))
	assert.Equal(t, want, reply.content["traceback"])
	assert.Equal(t, want, outputs[0].content["traceback"])
}

func TestAnInterruptKeepsTheVariablesAndSkipsWaitingCells(t *testing.T) {
	c := start(t)
	c.startLoop("x = 7")
	c.send(c.shell, "execute_request", object{"code": "x = 8"})
	c.send(c.shell, "complete_request", object{"code": "ps", "cursor_pos": 2})
	c.send(c.control, "interrupt_request", object{})
	assert.Equal(t, "interrupt_reply", c.next(c.controlled).kind)
	assert.Equal(t, "KeyboardInterrupt", c.next(c.replies).text("ename"))
	assert.Equal(t, "aborted", c.next(c.replies).text("status"))
	assert.Contains(t, c.next(c.replies).content["matches"], "psi")

	c.send(c.control, "interrupt_request", object{}) // with nothing running, it must not hit the next cell
	c.next(c.controlled)
	assert.Equal(t, "7", c.result("x").text("data", "text/plain"))
}

func TestAFailureCanLetWaitingCellsRun(t *testing.T) {
	c := start(t)
	c.send(c.shell, "execute_request", object{"code": "1/0", "stop_on_error": false})
	c.send(c.shell, "execute_request", object{"code": "x = 8"})
	assert.Equal(t, "error", c.next(c.replies).text("status"))
	assert.Equal(t, "ok", c.next(c.replies).text("status"))
}

func TestTheTimeoutIsForEachCell(t *testing.T) {
	kernel := newKernel(t)
	kernel.Timeout = 500 * time.Millisecond
	c := connect(t, kernel, newConnection(t))
	assert.Contains(t, c.result("x = 7; while true { }").text("evalue"), "timeout")
	assert.Equal(t, "7", c.result("x").text("data", "text/plain"))
}

func TestShutdownStopsARunningCell(t *testing.T) {
	c := start(t)
	c.startLoop("x = 1")
	c.send(c.control, "shutdown_request", object{"restart": true})
	assert.Equal(t, object{"status": "ok", "restart": true}, c.next(c.controlled).content)
	require.NoError(t, <-c.served)
}

func TestASilentCellShowsNothingAndAnswersExpressions(t *testing.T) {
	c := start(t)
	reply := c.ask("execute_request", object{"code": "x = 3; x; print(x)", "silent": true, "user_expressions": object{"good": "2*x", "bad": "y"}})
	assert.Empty(t, c.outputsOf(reply.parent))
	assert.EqualValues(t, 0, reply.content["execution_count"])
	assert.Equal(t, "6", reply.text("user_expressions", "good", "data", "text/plain"))
	assert.Equal(t, "unknown name y", reply.text("user_expressions", "bad", "evalue"))
}

func TestAFloodOfTextIsCutButTheCellGoesOn(t *testing.T) {
	_, outputs := start(t).run(`for i in 1..100000 { print("∅∅∅∅∅∅∅∅∅∅") }; 42`)
	streams := map[string]string{}
	for _, m := range outputs {
		streams[m.text("name")] += m.text("text")
	}
	assert.True(t, strings.HasPrefix(streams["stdout"], strings.Repeat("∅∅∅∅∅∅∅∅∅∅\n", 30000)))
	assert.Less(t, len(streams["stdout"]), 1<<20+10)
	assert.Contains(t, streams["stderr"], "the rest is left out")
	assert.Equal(t, "42", outputs[len(outputs)-1].text("data", "text/plain"))
}

func TestSlowWorkShowsProgressAndWholeCharacters(t *testing.T) {
	slow := func(c *eval.Call) (eval.Value, error) {
		c.Progress("too early", 0)
		_, _ = c.Output().Write([]byte("∅"[:1]))
		time.Sleep(1100 * time.Millisecond)
		_, _ = c.Output().Write([]byte("∅"[1:]))
		c.Progress("sampling", 0.5)
		return nil, nil
	}
	_, outputs := start(t, eval.Builtins(eval.Builtin{Name: "slow", Func: slow})).run("slow()")
	require.Len(t, outputs, 3)
	assert.Equal(t, "∅", outputs[0].text("text"))
	assert.Equal(t, "sampling, 50%", outputs[1].text("data", "text/plain"))
	assert.Equal(t, "update_display_data", outputs[2].kind)
	assert.Equal(t, outputs[1].content["transient"], outputs[2].content["transient"])
	assert.Empty(t, outputs[2].text("data", "text/plain"))
}

func TestCursorsCountCharacters(t *testing.T) {
	c := start(t)
	completion := c.ask("complete_request", object{"code": "𝔼 = ∅ ⧢ gshuffle_p + 1", "cursor_pos": 18}).content
	assert.Equal(t, []any{"gshuffle_pow"}, completion["matches"])
	assert.EqualValues(t, 8, completion["cursor_start"])
	assert.EqualValues(t, 18, completion["cursor_end"])
	assert.Equal(t, []any{}, c.ask("complete_request", object{"code": "zzz", "cursor_pos": 99}).content["matches"])

	help := c.ask("inspect_request", object{"code": "∅ + psi(1 2", "cursor_pos": 11})
	assert.True(t, strings.HasPrefix(help.text("data", "text/plain"), "psi(p)\n\n"))
	assert.Equal(t, false, c.ask("inspect_request", object{"code": "zzz", "cursor_pos": -1}).content["found"])
}

func TestPicturesAreShownInline(t *testing.T) {
	c := start(t)
	small := c.result("plot([1, 2], [3, 4])")
	assert.Equal(t, "display_data", small.kind)
	assert.True(t, strings.HasSuffix(small.text("data", "image/svg+xml"), "</svg>\n"))

	_, outputs := c.run("[plot(1..n, 1..n) for n in [2, 6000]]")
	require.Len(t, outputs, 2)
	_, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(outputs[1].text("data", "image/png"))))
	assert.NoError(t, err)
}
