// Package palette makes readable colours from whichever one a club has chosen.
package palette

import (
	"fmt"
	"math"
	"strconv"
)

// MinContrast is what WCAG AA asks of small text.
const MinContrast = 4.5

// Usual is the colour of a club that has chosen none.
const Usual = "#0f6b5c"

// Color is in sRGB.
type Color struct{ R, G, B uint8 }

var (
	White = Color{255, 255, 255}
	Black = Color{}
)

// Parse reads "#rrggbb", which has been checked already.
func Parse(hex string) Color {
	rgb, _ := strconv.ParseUint(hex[1:], 16, 24)
	return Color{uint8(rgb >> 16 & 0xff), uint8(rgb >> 8 & 0xff), uint8(rgb & 0xff)}
}

func (c Color) String() string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// linear is each sRGB level as light.
var linear = func() (levels [256]float64) {
	for i := range levels {
		if level := float64(i) / 255; level <= 0.04045 {
			levels[i] = level / 12.92
		} else {
			levels[i] = math.Pow((level+0.055)/1.055, 2.4)
		}
	}
	return levels
}()

func (c Color) luminance() float64 {
	return 0.2126*linear[c.R] + 0.7152*linear[c.G] + 0.0722*linear[c.B]
}

// Contrast runs from 1 for the same colour to 21 for black on white.
func Contrast(a, b Color) float64 {
	first, second := a.luminance(), b.luminance()
	return (max(first, second) + 0.05) / (min(first, second) + 0.05)
}

// Ink is black or white, whichever reads better on the colour. One of them always has AA contrast.
func (c Color) Ink() Color {
	if Contrast(White, c) > Contrast(Black, c) {
		return White
	}
	return Black
}

// HueGap is how far apart two colours are on the colour wheel, from 0 to 180 degrees. A grey has no hue, so it is as far
// as can be from any colour but another grey.
func HueGap(a, b Color) float64 {
	first, isFirstGrey := a.hue()
	second, isSecondGrey := b.hue()
	if isFirstGrey != isSecondGrey {
		return 180
	}
	return math.Abs(math.Remainder(first-second, 360))
}

func (c Color) hue() (degrees float64, isGrey bool) {
	const leastTint = 10 // between the strongest and the weakest of red, green and blue
	if max(c.R, c.G, c.B)-min(c.R, c.G, c.B) < leastTint {
		return 0, true
	}
	r, g, b := float64(c.R), float64(c.G), float64(c.B)
	return math.Atan2(math.Sqrt(3)*(g-b), 2*r-g-b) * 180 / math.Pi, false
}

// mix goes a share of the way to another colour.
func (c Color) mix(other Color, share float64) Color {
	level := func(from, to uint8) uint8 {
		return uint8(math.Round(float64(from) + share*(float64(to)-float64(from))))
	}
	return Color{level(c.R, other.R), level(c.G, other.G), level(c.B, other.B)}
}

// readableOn goes towards black or white only as far as it must.
func (c Color) readableOn(background Color) Color {
	const steps = 50
	for step := range steps {
		if tried := c.mix(background.Ink(), float64(step)/steps); Contrast(tried, background) >= MinContrast {
			return tried
		}
	}
	return background.Ink()
}

// Theme is the accent colours of the light or the dark style sheet.
type Theme struct {
	Accent, Hover                 Color // links, and the fill of what is chosen
	OnAccent                      Color
	Button, ButtonHover, OnButton Color
	Wash, Ink                     Color // a pale fill, and text on it
}

// The backgrounds of static/css/00-tokens.css on which an accent is hardest to read, and the dark theme's page.
var (
	lightSunken = Color{0xec, 0xee, 0xf1}
	darkRaised  = Color{0x3a, 0x3f, 0x47}
	darkPage    = Color{0x12, 0x14, 0x17}
)

// isBright is true of a colour such as yellow, which would turn to mud if it were darkened to carry white text. One that
// is too pale to show on a white page must be darkened all the same.
func (c Color) isBright() bool { return Contrast(c, Black) >= 8 && Contrast(c, White) >= 1.3 }

func (t Theme) withAccentButtons() Theme {
	t.Button, t.ButtonHover, t.OnButton = t.Accent, t.Hover, t.OnAccent
	return t
}

func Light(brand Color) Theme {
	wash := brand.mix(White, 0.88)
	accent := brand.readableOn(lightSunken).readableOn(wash)
	theme := Theme{Accent: accent, Hover: accent.mix(Black, 0.2), OnAccent: White, Wash: wash, Ink: accent.mix(Black, 0.25)}
	if !brand.isBright() {
		return theme.withAccentButtons()
	}
	theme.Button, theme.ButtonHover, theme.OnButton = brand, brand.mix(Black, 0.1), Black
	return theme
}

func Dark(brand Color) Theme {
	accent := brand.readableOn(darkRaised)
	wash := darkPage.mix(accent, 0.16)
	return Theme{Accent: accent, Hover: accent.mix(White, 0.25), OnAccent: darkPage, Wash: wash, Ink: accent.mix(White, 0.4)}.withAccentButtons()
}
