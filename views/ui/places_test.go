package ui

import (
	"strings"
	"testing"
)

func TestPlacesSayASharedWordOnce(t *testing.T) {
	for titles, want := range map[string]string{
		"Court 1|Court 2|Court 10|Studio": "Court 1, 2, 10, Studio",
		"Court 1|Court 2|Court 3|Court 5": "Court 1–3, 5",
		"Court 1|Lane 1|Lane 2":           "Court 1, Lane 1, 2",
		"Main hall|Main pool":             "Main hall, Main pool",
		"201호|202호":                       "201호, 202호",
		"A|B":                             "A, B",
	} {
		if got := Places(strings.Split(titles, "|")); got != want {
			t.Errorf("%s: got %q, want %q", titles, got, want)
		}
	}
}
