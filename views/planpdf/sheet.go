package planpdf

import (
	_ "embed"
	"errors"
	"strings"

	"github.com/signintech/gopdf"
)

// The fonts stay on disk, in the binary, until a PDF is asked for. Only the glyphs that it uses go into it.
var (
	//go:embed fonts/Pretendard-Regular.ttf
	regularFont []byte
	//go:embed fonts/Pretendard-SemiBold.ttf
	boldFont []byte
)

// Measures are in points, on A4.
const (
	left    = 48.0
	right   = 547.0
	top     = 52.0
	bottom  = 780.0
	leading = 1.45
)

type color struct{ r, g, b uint8 }

var (
	ink    = color{0x1c, 0x23, 0x21}
	soft   = color{0x56, 0x5f, 0x5b}
	accent = color{0x0f, 0x6b, 0x5c}
	wash   = color{0xdf, 0xf1, 0xec}
	rule   = color{0xd5, 0xd8, 0xd3}
)

type style struct {
	font  string
	size  float64
	color color
}

var (
	titleStyle   = style{"bold", 22, ink}
	headingStyle = style{"bold", 11, accent}
	strongStyle  = style{"bold", 9.5, ink}
	bodyStyle    = style{"regular", 9.5, ink}
	noteStyle    = style{"regular", 8.5, soft}
)

func (s style) height(lines int) float64 { return float64(lines) * s.size * leading }

// sheet writes down the page. It keeps its first error, so that drawing reads as a plain list.
type sheet struct {
	pdf gopdf.GoPdf
	y   float64
	err error
}

func newSheet(title string) *sheet {
	s := &sheet{}
	s.pdf.Start(gopdf.Config{PageSize: *gopdf.PageSizeA4})
	s.pdf.SetInfo(gopdf.PdfInfo{Title: title, Creator: "Dayloom"})
	option := gopdf.TtfOption{OnGlyphNotFoundSubstitute: func(rune) rune { return '□' }}
	s.err = errors.Join(s.pdf.AddTTFFontDataWithOption("regular", regularFont, option), s.pdf.AddTTFFontDataWithOption("bold", boldFont, option))
	s.newPage()
	return s
}

func (s *sheet) keep(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *sheet) newPage() {
	s.pdf.AddPage()
	s.y = top
}

// need starts a new page unless this much room is left, and reports whether it did.
func (s *sheet) need(height float64) bool {
	isFull := s.y+height > bottom
	if isFull {
		s.newPage()
	}
	return isFull
}

func (s *sheet) width(st style, text string) float64 {
	s.keep(s.pdf.SetFont(st.font, "", st.size))
	width, err := s.pdf.MeasureTextWidth(text)
	s.keep(err)
	return width
}

// wrap breaks between words, and inside a word only if it is longer than a line.
func (s *sheet) wrap(st style, text string, width float64) []string {
	var lines []string
	line := ""
	for _, word := range strings.Fields(text) {
		if line != "" && s.width(st, line+" "+word) <= width {
			line += " " + word
			continue
		}
		if line != "" {
			lines = append(lines, line)
		}
		line = ""
		for _, r := range word {
			if s.width(st, line+string(r)) > width {
				lines, line = append(lines, line), ""
			}
			line += string(r)
		}
	}
	return append(lines, line)
}

// put writes lines from the current height down, and leaves that height as it is.
func (s *sheet) put(st style, x float64, lines ...string) {
	s.keep(s.pdf.SetFont(st.font, "", st.size))
	s.pdf.SetFillColor(st.color.r, st.color.g, st.color.b)
	s.pdf.SetTextColor(st.color.r, st.color.g, st.color.b)
	for i, line := range lines {
		s.pdf.SetXY(x, s.y+st.height(i)+st.size)
		s.keep(s.pdf.Text(line))
	}
}

func (s *sheet) putRight(st style, text string) { s.put(st, right-s.width(st, text), text) }

// paragraph writes text between x and the right margin, and moves down past it.
func (s *sheet) paragraph(st style, x float64, text string) {
	lines := s.wrap(st, text, right-x)
	s.need(st.height(len(lines)))
	s.put(st, x, lines...)
	s.y += st.height(len(lines))
}

func (s *sheet) line() {
	s.pdf.SetStrokeColor(rule.r, rule.g, rule.b)
	s.pdf.SetLineWidth(0.5)
	s.pdf.Line(left, s.y, right, s.y)
}

// band is a heading on a tinted strip. It stays on one page with so much of what follows.
func (s *sheet) band(title, aside string, following float64) {
	const height, padding = 22, 8
	if !s.need(height+18+following) && s.y > top {
		s.y += 12
	}
	s.pdf.SetFillColor(wash.r, wash.g, wash.b)
	s.pdf.RectFromUpperLeftWithStyle(left, s.y, right-left, height, "F")
	s.y += 4
	s.put(headingStyle, left+padding, title)
	s.y += 2
	s.put(noteStyle, right-padding-s.width(noteStyle, aside), aside)
	s.y += height
}

// box is a check box on the current line.
func (s *sheet) box(x float64, isTicked bool) {
	y := s.y + 2
	s.pdf.SetStrokeColor(soft.r, soft.g, soft.b)
	s.pdf.SetLineWidth(0.7)
	s.pdf.RectFromUpperLeftWithStyle(x, y, 8, 8, "D")
	if isTicked {
		s.pdf.SetStrokeColor(accent.r, accent.g, accent.b)
		s.pdf.SetLineWidth(1.4)
		s.pdf.Line(x+1.5, y+4, x+3.5, y+6.5)
		s.pdf.Line(x+3.2, y+6.5, x+7, y+1.5)
	}
}
