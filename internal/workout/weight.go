package workout

import (
	"math"
	"strconv"
	"strings"

	"dayloom/internal/i18n"
)

// Unit is what a person's plates are marked in.
type Unit string

const (
	Kilograms Unit = "kg"
	Pounds    Unit = "lb"
)

var Units = []Unit{Kilograms, Pounds}

func (u Unit) grams() float64 {
	if u == Pounds {
		return 453.59237
	}
	return 1000
}

// Symbol is "kg" or "lb".
func (u Unit) Symbol() string {
	if u == Pounds {
		return string(Pounds)
	}
	return string(Kilograms)
}

// Weight is in grams, which is fine enough for a weight in pounds to read back as it was typed.
type Weight int

func WeightOf(amount float64, unit Unit) Weight { return Weight(math.Round(amount * unit.grams())) }

// In is rounded to hundredths.
func (w Weight) In(unit Unit) float64 { return math.Round(float64(w)/unit.grams()*100) / 100 }

// Kilograms is exact, and nil for no weight.
func (w Weight) Kilograms() *float64 {
	if w == 0 {
		return nil
	}
	return new(float64(w) / 1000)
}

// Text is "62.5 kg".
func (w Weight) Text(l *i18n.Locale, unit Unit) string {
	return Decimal(l, w.In(unit)) + " " + unit.Symbol()
}

// Decimal writes a number with the decimals that it needs, and without grouping, so that it can be typed back.
func Decimal(l *i18n.Locale, n float64) string {
	text := strconv.FormatFloat(n, 'f', -1, 64)
	if l == i18n.Spanish {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}

// smallestStep is, in unit, the gap between the weights near amount that a gym really has.
func smallestStep(equipment Equipment, unit Unit, amount float64) float64 {
	const lightDumbbell = 10
	switch {
	case unit == Pounds && equipment == Dumbbells && amount < lightDumbbell:
		return 2.5
	case unit == Pounds:
		return 5
	case equipment == Kettlebell:
		return 4
	case equipment != Dumbbells:
		return 2.5
	case math.Mod(amount, 2.5) == 0 && math.Mod(amount, 2) != 0 && amount != 5: // This rack goes up in steps of 2.5.
		return 2.5
	case amount < lightDumbbell:
		return 1
	}
	return 2
}

// emptyBar is the least that a barbell can be loaded to. It is 0 for other equipment.
func emptyBar(equipment Equipment, unit Unit) Weight {
	switch {
	case equipment != Barbell:
		return 0
	case unit == Pounds:
		return WeightOf(45, unit)
	}
	return WeightOf(20, unit)
}

// heavier is the next real weight.
func (w Weight) heavier(equipment Equipment, unit Unit) Weight {
	step := smallestStep(equipment, unit, w.In(unit))
	return WeightOf((math.Floor(w.In(unit)/step)+1)*step, unit)
}

// times is the real weight nearest to a share of w. It is never nothing.
func (w Weight) times(share float64, equipment Equipment, unit Unit) Weight {
	step := smallestStep(equipment, unit, w.In(unit))
	return WeightOf(max(math.Round(w.In(unit)*share/step), 1)*step, unit)
}

// OneRepMax estimates, by Epley's formula, what could be lifted once by someone who lifts w so many times.
func (w Weight) OneRepMax(reps int) Weight {
	if reps <= 1 {
		return w * Weight(reps)
	}
	return w * Weight(30+reps) / 30
}
