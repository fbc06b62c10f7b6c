package calendarview

import (
	"fmt"
	"slices"
	"testing"

	"dayloom/internal/calendar"
	"dayloom/internal/palette"
)

func TestAGivenColourIsLikeNoneThatTheClubChose(t *testing.T) {
	chosen := []string{"#dbe8fb", "#b91c1c"}
	for seed := range 50 {
		var entries []calendar.Entry
		for _, background := range chosen {
			entries = append(entries, calendar.Entry{Title: background, Type: calendar.Bookable, Colors: calendar.Colors{Background: background}})
		}
		for i := range 6 {
			entries = append(entries, calendar.Entry{Title: fmt.Sprint("Class ", seed, "-", i), Type: calendar.Bookable})
		}
		classes := ClassesOf(entries)
		for i := range entries {
			for j := range i {
				a, b := classes.Colors(&entries[i], calendar.Facilities{}), classes.Colors(&entries[j], calendar.Facilities{})
				if palette.HueGap(palette.Parse(a.Background), palette.Parse(b.Background)) < leastHueGap {
					t.Fatalf("%s is %s, and %s is %s", entries[i].Title, a.Background, entries[j].Title, b.Background)
				}
			}
		}
	}
}

func TestNoColourIsGivenTwiceWhileOneIsLeft(t *testing.T) {
	var entries []calendar.Entry
	for i := range classColors {
		entries = append(entries, calendar.Entry{Title: fmt.Sprint("Class ", i), Type: calendar.Bookable})
	}
	classes := ClassesOf(entries)
	for _, colors := range classColors {
		if !slices.ContainsFunc(entries, func(e calendar.Entry) bool { return classes.colors[e.Title] == colors }) {
			t.Errorf("no class is %s", colors.Background)
		}
	}
}
