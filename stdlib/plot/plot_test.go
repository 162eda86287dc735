package plot_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/eval/testenv"
	"github.com/sigcalc/sigcalc/stdlib"
	"github.com/sigcalc/sigcalc/stdlib/plot"
)

// studio is an interpreter that draws into a folder.
type studio struct {
	*eval.Interpreter
	t        *testing.T
	dir      string
	warnings *strings.Builder
}

func newStudio(t *testing.T) studio {
	dir, warnings := t.TempDir(), &strings.Builder{}
	return studio{eval.New(stdlib.Math(), stdlib.Files(dir), plot.Files(dir), eval.Warnings(warnings)), t, dir, warnings}
}

func (s studio) eval(code string, args ...any) eval.Value {
	v, err := s.Eval(s.t.Context(), fmt.Sprintf(code, args...))
	require.NoError(s.t, err)
	return v
}

func (s studio) read(name string) []byte {
	content, err := os.ReadFile(filepath.Join(s.dir, name))
	require.NoError(s.t, err)
	return content
}

// look returns a file as a viewer shows it.
func (s studio) look(name string) image.Image {
	content := s.read(name)
	viewer := map[string][]string{".pdf": {"pdftoppm", "-png", "-r", "150", "-"}, ".svg": {"rsvg-convert", "-d", "150", "-p", "150"}}[filepath.Ext(name)]
	if viewer != nil {
		command := exec.CommandContext(s.t.Context(), testenv.Program(s.t, viewer[0]), viewer[1:]...)
		command.Stdin = bytes.NewReader(content)
		var err error
		content, err = command.Output()
		require.NoError(s.t, err)
	}
	picture, err := png.Decode(bytes.NewReader(content))
	require.NoError(s.t, err)
	return picture
}

// darkPoints returns those within an area, in a fixed order.
func darkPoints(picture image.Image, area image.Rectangle) (dark []image.Point) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if color.GrayModel.Convert(picture.At(x, y)).(color.Gray).Y < 0xC0 {
				dark = append(dark, image.Pt(x, y))
			}
		}
	}
	return dark
}

func eachFormat(t *testing.T, test func(s studio, name string)) {
	for _, name := range []string{"p.png", "p.pdf", "p.svg"} {
		t.Run(name, func(t *testing.T) { test(newStudio(t), name) })
	}
}

func TestEachSymbolIsDrawnAsItself(t *testing.T) {
	titleArea := image.Rect(300, 5, 700, 48)
	eachFormat(t, func(s studio, name string) {
		shapes := map[string]rune{}
		for _, symbol := range "∅⧢⊗⟨⟩Ψ•□x" {
			s.eval(`plot([1, 2], [1, 2], %q, title="%c")`, name, symbol)
			dark := darkPoints(s.look(name), titleArea)
			assert.Greater(s.t, len(dark), 15, "%c", symbol)
			assert.NotContains(s.t, shapes, fmt.Sprint(dark), "%c", symbol)
			shapes[fmt.Sprint(dark)] = symbol
		}
		assert.Empty(s.t, s.warnings.String())
	})
}

func TestAMissingGlyphIsABoxAndAWarning(t *testing.T) {
	s := newStudio(t)
	s.eval(`plot([1, 2], [1, 2], "box.png", title="a□"); plot([1, 2], [1, 2], "han.svg", title="a中")`)
	assert.Empty(t, s.warnings.String())
	assert.Contains(t, string(s.read("han.svg")), `fill-opacity="1" xml:space="preserve">a中</text>`)

	s.eval(`plot([1, 2], [1, 2], "han.png", title="a中")`)
	assert.Contains(t, s.warnings.String(), "plot: the fonts lack 中 (U+4E2D), so boxes are drawn")
	assert.True(t, bytes.Equal(s.read("box.png"), s.read("han.png")))
	s.eval(`heatmap([[1, 2],], "han.pdf", x=["文", "中文"])`)
	assert.Contains(t, s.warnings.String(), "heatmap: the fonts lack 中 (U+4E2D), 文 (U+6587), so")
}

func TestTextStaysOnTheSheet(t *testing.T) {
	const blankEdge = 8 // pixels; the margin is 17
	eachFormat(t, func(s studio, name string) {
		for _, text := range []string{"⟨∅, S⟩ WWWWWWWWWWWW", strings.Repeat("W⊗", 150)} {
			for _, figure := range []string{
				`plot([1e9, 1e9 + 1], [[k, -1e30*k] for k in 1..3], file, labels=[text, "", text], title=text, xlabel=text, ylabel=text)`,
				`plot([0, 123456789], [[k, k] for k in 1..70], file, labels=[text for k in 1..70])`,
				`plot([0, 1e-100], [1, 2], file)`,
				`heatmap([[1, 2], [3, 4e40]], file, x=[text, text], y=[text, 1], title=text, xlabel=text, ylabel=text)`,
			} {
				s.eval("text = %q; file = %q; %s", text, name, figure)
				picture := s.look(name)
				for _, p := range darkPoints(picture, picture.Bounds().Inset(1)) {
					require.True(s.t, p.In(picture.Bounds().Inset(blankEdge)), "%v in %s", p, figure)
				}
			}
		}
	})
}

func TestAnSVGNeedsNoFont(t *testing.T) {
	s := newStudio(t)
	s.eval(`plot([1, 2], [1, 2], "p.svg", labels=["a⧢",])`)
	svg := string(s.read("p.svg"))
	assert.Contains(t, svg, `<path id="glyph-29e2" d="M`)
	assert.Equal(t, strings.Count(svg, "<text "), strings.Count(svg, `fill-opacity="0" xml:space`), "text that shows")
	assert.Equal(t, 1, strings.Count(svg, "</svg>"))
}

func TestPointsLieAtTheirTicks(t *testing.T) {
	s := newStudio(t)
	s.eval(`plot([1, 10, 1000], [-20, 40, 10], "p.svg", logx=true)`)
	svg := string(s.read("p.svg"))
	numbers := func(pattern string) (found []float64) {
		match := regexp.MustCompile(pattern).FindStringSubmatch(svg)
		require.NotNil(t, match, pattern)
		for _, text := range match[1:] {
			x, err := strconv.ParseFloat(text, 64)
			require.NoError(t, err)
			found = append(found, x)
		}
		return found
	}
	const sheetHeight, halfDigit = 311.81, 3 // points
	middleOf := func(label string) (x, y float64) {
		found := numbers(`translate\(([\d.]+), ([\d.]+)\).*textLength="([\d.]+)".*>` + label + `</text>`)
		return found[0] + found[2]/2, sheetHeight - found[1] + halfDigit
	}
	curve := numbers(`d="M([\d.]+),([\d.]+)L([\d.]+),([\d.]+)L([\d.]+),([\d.]+)"`)
	for i, labels := range [][2]string{{"1", "-20"}, {"10", "40"}, {"1000", "10"}} {
		x, _ := middleOf(labels[0])
		assert.InDelta(t, x, curve[2*i], 0.1, labels[0])
		if labels[1] != "10" { // the other axis has that label too
			_, y := middleOf(labels[1])
			assert.InDelta(t, y, curve[2*i+1], 0.1, labels[1])
		}
	}
	assert.InDelta(t, (curve[1]+curve[3])/2, curve[5], 0.1)
}

func TestAHeatMapHasItsFirstRowAtTheBottom(t *testing.T) {
	s := newStudio(t)
	s.eval(`heatmap([[1, 2], [3, 4]], "p.png")`)
	picture := s.look("p.png")
	brightness := func(x, y int) uint8 { return color.GrayModel.Convert(picture.At(x, y)).(color.Gray).Y }
	assert.IsIncreasing(t, []uint8{brightness(250, 450), brightness(700, 450), brightness(250, 150), brightness(700, 150)})
}

func TestWithoutAFileTheValueIsAPicture(t *testing.T) {
	s := newStudio(t)
	for _, c := range []struct{ call, file, prints string }{
		{`plot(1..3, [1..3, fn(x) = x^2], title="Ψ"%s)`, "p.svg", "a plot of 2 series: a notebook shows it"},
		{`heatmap([1..100 for i in 1..60]%s)`, "p.png", "a heat map of 60 × 100 cells: a notebook shows it"},
	} {
		picture := s.eval("p = "+c.call+"; p", "")
		assert.Contains(t, picture.String(), c.prints)
		s.eval(c.call, fmt.Sprintf(", file=%q", c.file))
		s.eval(`save(p, "other.pdf"); save(p, "saved_%s")`, c.file)
		assert.True(t, bytes.Equal(s.read(c.file), s.read("saved_"+c.file)))
		assert.True(t, bytes.HasPrefix(s.read("other.pdf"), []byte("%PDF-")))
	}
	_, err := s.Eval(t.Context(), `save(p, "p.json")`)
	assert.ErrorContains(t, err, "must end in .svg, .png or .pdf")
}

func TestPicturesNeedNoFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	in := eval.New(plot.Pictures())
	_, err := in.Eval(t.Context(), `plot([1, 2], [3, 4])`)
	require.NoError(t, err)
	_, err = in.Eval(t.Context(), `plot([1, 2], [3, 4], "p.svg")`)
	assert.ErrorContains(t, err, "files are not allowed")
	assert.NoFileExists(t, "p.svg")
}
