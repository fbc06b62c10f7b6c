package ui

import (
	"math"
	"strconv"

	"dayloom/internal/calendar"
)

// minContrast is what WCAG AA asks of small text.
const minContrast = 4.5

// ColorStyle sets --bg and --fg from validated colours. Text that could not be read on its background gives way to
// black or white. With neither colour, the theme's stay.
func ColorStyle(colors calendar.Colors) string {
	if colors.Background == "" {
		if colors.Text == "" {
			return ""
		}
		colors.Background = "#ffffff"
	}
	background := luminance(colors.Background)
	if colors.Text == "" || contrast(luminance(colors.Text), background) < minContrast {
		colors.Text = "#000000"
		if contrast(1, background) > contrast(0, background) {
			colors.Text = "#ffffff"
		}
	}
	return "--bg:" + colors.Background + ";--fg:" + colors.Text + ";"
}

func contrast(a, b float64) float64 { return (max(a, b) + 0.05) / (min(a, b) + 0.05) }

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

func luminance(hex string) float64 {
	rgb, _ := strconv.ParseUint(hex[1:], 16, 24)
	return 0.2126*linear[rgb>>16&0xff] + 0.7152*linear[rgb>>8&0xff] + 0.0722*linear[rgb&0xff]
}
