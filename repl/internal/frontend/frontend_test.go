package frontend_test

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/repl/internal/frontend"
	"github.com/sigcalc/sigcalc/stdlib"
)

func newAssistant(t *testing.T) *frontend.Assistant {
	in := eval.New(stdlib.Math())
	require.NoError(t, in.Run(t.Context(), "t", "κ_max = 1; fn double(x) = 2*x; signature = sig; norm = 3"))
	require.NoError(t, in.Run(t.Context(), "t", "r = record(value=1, inner=record(rank=2, rate=3)); p = with_time([1, 2])"))
	files := fstest.MapFS{"data/prices.csv": {}, "data/prix é.csv": {}, "data/.hidden": {}, `say "a".txt`: {}, "bad\n": {}}
	assistant := frontend.NewAssistant(in)
	assistant.ReadDir = func(folder string) ([]fs.DirEntry, error) { return files.ReadDir(path.Clean(folder)) }
	return assistant
}

// atCursor takes the "|" out of a text, and returns where it was.
func atCursor(text string) ([]rune, int) {
	before, after, _ := strings.Cut(text, "|")
	return []rune(before + after), len([]rune(before))
}

func TestCompletion(t *testing.T) {
	assistant := newAssistant(t)
	for text, want := range map[string][]string{
		"half_sh|(1, 2)":               {"half_shuffle(1, 2)"},
		"1 ⧢ κ_|":                      {"1 ⧢ κ_max"},
		"psi|":                         {"psi", "psi_inv"},
		"whil|":                        {"while"},
		"esig(fbm(0.1), leve|":         {"esig(fbm(0.1), level="},
		"signature([0, 1],\n  leve|)":  {"signature([0, 1],\n  level=)"},
		`esig(bm(), method=")", leve|`: {`esig(bm(), method=")", level=`},
		"esig( # (\nleve|":             {"esig( # (\nlevel="},
		"esig(bm(), 2) + leve|":        nil,
		"xs += sort(A[:, 1], by|":      {"xs += sort(A[:, 1], by="},
		"a if c els|":                  {"a if c else"},
		"1 |2":                         nil,
		`1 \shuf| 2`:                   {"1 ⧢ 2"},
		`\s|`:                          {`\shuffle`, `\sigma`},
		"1 + r.|":                      {"1 + r.inner", "1 + r.value"},
		"r.inner.ran|":                 {"r.inner.rank"},
		"p.x|":                         {"p.x1", "p.x2"},
		"1..κ_|":                       {"1..κ_max"},
		"r.value.|":                    nil,
		"double(r).v|":                 nil,
		`load("|`:                      {`load("data/`, `load("say \"a\".txt`},
		`load("say \"|`:                {`load("say \"a\".txt`},
		`∅; load("data/|")`:            {`∅; load("data/prices.csv")`, `∅; load("data/prix é.csv")`},
		`load("data/.|`:                {`load("data/.hidden`},
		`load("nowhere/ps|`:            nil,
		"# \"\nwhil|":                  {"# \"\nwhile"},
		`\x|`:                          nil,
	} {
		input, cursor := atCursor(text)
		completion := assistant.Complete(input, cursor)
		var got []string
		for _, choice := range completion.Choices {
			got = append(got, string(slices.Concat(input[:completion.Start], []rune(choice), input[cursor:])))
		}
		assert.Equal(t, want, got, text)
	}
}

func TestReadiness(t *testing.T) {
	assistant := newAssistant(t)
	for want, inputs := range map[frontend.Readiness][]string{
		frontend.Whole:      {"", "# (", "psi(1 2)", "fn f(x) {\nreturn x }", "unknown + 1", "a, b = A[:, 1] if x in xs else y", "x +=\n1"},
		frontend.Unfinished: {"psi(1", "1 +", "fn f(x) {", "[1,\n2,", "x +=", "a, b =", "a if c else", "(a if c", "x not in", "A[:,"},
		frontend.Faulty:     {"1 + )", "x = = 1", "(1]", "a if c", "xs[1:"},
	} {
		for _, input := range inputs {
			assert.Equal(t, want, assistant.Check(t.Context(), input), input)
		}
	}
}

func TestPromptsAndAnswersAreTakenOut(t *testing.T) {
	assistant := newAssistant(t)
	for text, want := range map[string]string{
		"> psi(1 2)":                              "psi(1 2)",
		"  > x = 1\n>\n  > x\n":                   "x = 1\n\nx\n",
		"> a\n(1\n… 9 terms in all\n> b":          "a\n\n\nb",
		"a\n> b\n2":                               "a\nb\n",
		"> f(1,\n… 2)\n3":                         "f(1,\n2)\n",
		"> if a {\n  b\n}\nelse { c }\nelsewhere": "if a {\n  b\n}\nelse { c }\n",
		"(a\n> b)\nc":                             "(a\n> b)\nc",
		"> (a\n> b)":                              "(a\n> b)",
	} {
		assert.Equal(t, want, assistant.WithoutPrompts(t.Context(), text), text)
	}
}

func TestHelp(t *testing.T) {
	assistant := newAssistant(t)
	for text, want := range map[string]string{
		"1 + ps|i(1 2)":     "psi(p)",
		"lie(psi(1 2), |":   "lie(p, q)",
		"lie(psi(unknown|)": "psi(p)",
		"double(|":          "double(x)",
		"κ_max|":            "κ_max: number",
		"norm|":             "norm: number",
		"unknown|":          "",
		"|":                 "",
	} {
		topic, found := assistant.Help(atCursor(text))
		assert.Equal(t, want != "", found, text)
		assert.Contains(t, topic.Heading, want, text)
	}
	topic, _ := assistant.Help(atCursor("psi_inv|"))
	assert.Contains(t, topic.Text, "inverse of psi")
	assert.Equal(t, []string{"psi_inv(1 2)", "1 2 - 2 1"}, []string{topic.Example, topic.Result})
}

func TestAnyCursorInAnyInputIsAnswered(t *testing.T) {
	assistant, r := newAssistant(t), rand.New(rand.NewPCG(1, 2))
	pieces := []string{"psi", "(", ")", `"`, `\`, "#", "\n", "κ", "s", " "}
	for range 500 {
		var input []rune
		for range r.IntN(6) {
			input = append(input, []rune(pieces[r.IntN(len(pieces))])...)
		}
		cursor := r.IntN(len(input)+5) - 2
		start := assistant.Complete(input, cursor).Start
		assert.True(t, 0 <= start && start <= len(input), "%q at %d", string(input), cursor)
		assert.NotPanics(t, func() { assistant.Help(input, cursor) })
	}
}

// drawing is a host's picture.
type drawing string

func (drawing) String() string    { return "a drawing" }
func (drawing) Type() string      { return "drawing" }
func (drawing) MediaType() string { return "image/svg+xml" }

func (d drawing) WritePicture(w io.Writer) error {
	_, err := io.WriteString(w, string(d))
	return err
}

func TestRendering(t *testing.T) {
	in := eval.New(stdlib.Math())
	require.NoError(t, errors.Join(in.Set("small", drawing("<svg/>")), in.Set("large", drawing("<svg></svg>"))))
	renderer := frontend.Renderer{MaxBytes: 40, MaxLines: 3, MaxPictureBytes: 10, LaTeX: stdlib.LaTeX.Write}
	whole := func(text string) frontend.Excerpt { return frontend.Excerpt{Text: text} }
	for code, want := range map[string]frontend.Rendering{
		"1/2":          {Text: whole("1/2"), LaTeX: `\frac{1}{2}`},
		`"1/2"`:        {Text: whole("1/2")},
		"psi":          {Text: whole("psi(p)")},
		"e1/2 + e2/3":  {Text: whole("1/2*e1 + 1/3*e2")}, // its LaTeX is too long
		"(e1 + e2)^5":  {Text: frontend.Excerpt{Text: "1 1 1 1 1 + 1 1 1 1 2 + 1 1 1 2 1", Extent: "32 terms"}},
		"1000..2000":   {Text: frontend.Excerpt{Text: "[1000, 1001, 1002, 1003, 1004, 1005", Extent: "1001 items"}},
		"10^50":        {Text: frontend.Excerpt{Text: "1" + strings.Repeat("0", 39) + "…", Extent: "51 characters"}},
		`"a\nb\nc\nd"`: {Text: frontend.Excerpt{Text: "a\nb\nc", Extent: "7 characters"}},
		"small":        {Text: whole("a drawing"), Picture: []byte("<svg/>"), MediaType: "image/svg+xml"},
		"large":        {Text: whole("a drawing")},
	} {
		v, err := in.Eval(t.Context(), code)
		require.NoError(t, err)
		got, err := renderer.Render(t.Context(), v)
		require.NoError(t, err)
		assert.Equal(t, want, got, code)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := renderer.Render(cancelled, eval.Int(1))
	assert.ErrorIs(t, err, context.Canceled)
}

func TestNoTerminalLibraryIsLinked(t *testing.T) {
	dependencies, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	require.NoError(t, err)
	assert.Contains(t, string(dependencies), "sigcalc/eval")
	assert.NotRegexp(t, "readline|golang.org/x/term", string(dependencies))
}
