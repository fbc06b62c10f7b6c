package palette

import "testing"

func TestEveryColourGivesReadablePages(t *testing.T) {
	type theme struct {
		Theme
		backgrounds []Color
		softInk     Color
	}
	for rgb := range 16 * 16 * 16 {
		brand := Color{uint8(rgb >> 8 & 15 * 17), uint8(rgb >> 4 & 15 * 17), uint8(rgb & 15 * 17)}
		pairs := [][2]Color{{brand.Ink(), brand}}
		for _, of := range []theme{
			{Light(brand), []Color{White, lightSunken}, Parse("#555c67")},
			{Dark(brand), []Color{darkPage, darkRaised}, Parse("#a9b0ba")},
		} {
			pairs = append(pairs, [2]Color{of.OnAccent, of.Accent}, [2]Color{of.OnAccent, of.Hover}, [2]Color{of.Ink, of.Wash}, [2]Color{of.softInk, of.Wash})
			pairs = append(pairs, [2]Color{of.OnButton, of.Button}, [2]Color{of.OnButton, of.ButtonHover})
			for _, background := range append(of.backgrounds, of.Wash) {
				pairs = append(pairs, [2]Color{of.Accent, background})
			}
		}
		for _, pair := range pairs {
			if contrast := Contrast(pair[0], pair[1]); contrast < MinContrast {
				t.Fatalf("from %v, %v on %v has a contrast of %.2f", brand, pair[0], pair[1], contrast)
			}
		}
	}
}

func TestAReadableColourIsKept(t *testing.T) {
	if navy := Parse("#14377d"); Light(navy).Accent != navy {
		t.Errorf("navy became %v", Light(navy).Accent)
	}
}

func TestAYellowClubHasYellowButtons(t *testing.T) {
	if yellow := Parse("#f5b400"); Light(yellow).Button != yellow {
		t.Errorf("yellow became %v", Light(yellow).Button)
	}
}
