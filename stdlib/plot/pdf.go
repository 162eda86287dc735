package plot

import (
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outlinedPDF draws text beyond ASCII, which the library's PDF writer garbles, as the outlines of its glyphs.
type outlinedPDF struct{ vg.CanvasWriterTo }

func (c outlinedPDF) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.CanvasWriterTo.FillString(face, at, text)
		return
	}
	const em = 1024
	point := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(face.Font.Size / (64 * em)))
	}
	var outline vg.Path
	var buffer sfnt.Buffer
	for _, r := range text {
		glyph, _ := face.Face.GlyphIndex(&buffer, r) // 0 is the box for a missing glyph
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, fixed.I(em), nil)
		var last vg.Point
		for _, s := range segments {
			a, b := point(s.Args[0]), point(s.Args[1])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				outline.Move(a)
			case sfnt.SegmentOpLineTo:
				outline.Line(a)
			default: // the fonts have quadratic curves, and PDF has cubic ones
				outline.CubeTo(last.Add(a.Sub(last).Scale(2.0/3)), b.Add(a.Sub(b).Scale(2.0/3)), b)
				a = b
			}
			last = a
		}
		at.X += face.Width(string(r))
	}
	c.Fill(outline)
}
