package ui

import (
	"fmt"

	"github.com/a-h/templ"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/palette"
)

// ColorStyle sets --bg and --fg from validated colours. Text that could not be read on its background gives way to
// black or white. With neither colour, the theme's stay.
func ColorStyle(colors calendar.Colors) string {
	if colors.Background == "" {
		if colors.Text == "" {
			return ""
		}
		colors.Background = "#ffffff"
	}
	background := palette.Parse(colors.Background)
	if colors.Text == "" || palette.Contrast(palette.Parse(colors.Text), background) < palette.MinContrast {
		colors.Text = background.Ink().String()
	}
	return "--bg:" + colors.Background + ";--fg:" + colors.Text + ";"
}

// Branded replaces the style sheet's accent colours with the club's. It goes on the root element.
func Branded(c *club.Club) templ.Attributes {
	if c == nil || c.BrandColor == "" {
		return nil
	}
	brand := palette.Parse(c.BrandColor)
	light, dark := palette.Light(brand), palette.Dark(brand)
	token := func(name string, light, dark palette.Color) string {
		return fmt.Sprintf("--%s:light-dark(%v,%v);", name, light, dark)
	}
	style := fmt.Sprintf("--brand:%v;--on-brand:%v;", brand, brand.Ink()) +
		token("accent", light.Accent, dark.Accent) +
		token("accent-hover", light.Hover, dark.Hover) +
		token("on-accent", light.OnAccent, dark.OnAccent) +
		token("button", light.Button, dark.Button) +
		token("button-hover", light.ButtonHover, dark.ButtonHover) +
		token("on-button", light.OnButton, dark.OnButton) +
		token("accent-wash", light.Wash, dark.Wash) +
		token("accent-ink", light.Ink, dark.Ink)
	return templ.Attributes{"style": style}
}
