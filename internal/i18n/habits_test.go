package i18n

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/span"
)

func TestAStudiosWordsHaveNoCourtsAndKeepTheirPlaceholders(t *testing.T) {
	foreign := regexp.MustCompile(`(?i)\b(court|league|coach|pista|liga|entrenador)|코트|리그|코치`)
	for key, message := range catalog {
		if strings.HasPrefix(key, "club_") { // These describe every kind of club.
			continue
		}
		for _, l := range Locales {
			usual := message[l.Code].Other
			own := l.WithWordsOf("studio").reword(usual)
			if !slices.Equal(placeholders(own), placeholders(usual)) || foreign.MatchString(strings.ReplaceAll(own, "{coach}", "")) {
				t.Errorf("%s becomes %q", key, own)
			}
		}
	}
}

func TestWhatPeopleTypedIsNotReworded(t *testing.T) {
	if got := English.WithWordsOf("studio").T("home.hello", "name", "Courtney the coach"); !strings.Contains(got, "Courtney the coach") {
		t.Errorf("got %q", got)
	}
}

func TestHoursOnTheTwelveHourClock(t *testing.T) {
	for hours, want := range map[[2]span.TimeOfDay]string{
		{17*60 + 30, 19 * 60}: "5:30–7:00 PM",
		{11 * 60, 12 * 60}:    "11:00 AM–12:00 PM",
		{0, 24 * 60}:          "12:00 AM–12:00 AM",
		{23 * 60, 22 * 60}:    "11:00 PM–10:00 PM",
	} {
		if got := English.WithTwelveHours(true).Hours(hours[0], hours[1]); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheMonthComesFirstInTheUnitedStates(t *testing.T) {
	day := span.DateOf(time.Date(2027, time.June, 21, 0, 0, 0, 0, time.UTC))
	us := English.WithHabitsOfBrowser("en-US,en").WithWordsOf("studio")
	for _, pair := range [][2]string{
		{us.Date(day), "Mon, Jun 21, 2027"},
		{us.DateLong(day), "Monday, June 21, 2027"},
		{us.DateRange(day, day.AddDays(6)), "Jun 21 – Jun 27, 2027"},
		{us.InLanguageOf(For("es")).DayMonthYear(day), "21 jun 2027"},
		{English.WithHabitsOfBrowser("en-AU").Date(day), "Mon 21 Jun 2027"},
		{English.WithHabitsOfZone("America/Chicago").DayMonth(day), "Jun 21"},
		{English.WithHabitsOfZone("America/Lima").DayMonth(day), "21 Jun"},
	} {
		if pair[0] != pair[1] {
			t.Errorf("got %q, want %q", pair[0], pair[1])
		}
	}
}
