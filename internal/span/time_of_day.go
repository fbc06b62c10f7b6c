package span

import (
	"fmt"
	"time"
)

// TimeOfDay is a wall-clock time in minutes after midnight, from 00:00 to 24:00.
type TimeOfDay int

// EndOfDay is 24:00, which only the end of a range may be.
const EndOfDay TimeOfDay = 24 * 60

// TimeOfDayOf is the time that t shows in its own location.
func TimeOfDayOf(t time.Time) TimeOfDay { return TimeOfDay(t.Hour()*60 + t.Minute()) }

// ParseTimeOfDay reads HH:MM. It also takes H:MM, and HH:MM:00 as browsers and databases write it.
func ParseTimeOfDay(text string) (TimeOfDay, error) {
	if text == "24:00" || text == "24:00:00" {
		return EndOfDay, nil
	}
	for _, layout := range []string{"15:04", "15:04:00"} {
		if t, err := time.Parse(layout, text); err == nil {
			return TimeOfDayOf(t), nil
		}
	}
	return 0, fmt.Errorf("%q is not a time of day in the form HH:MM", text)
}

func (t TimeOfDay) Duration() time.Duration      { return time.Duration(t) * time.Minute }
func (t TimeOfDay) String() string               { return fmt.Sprintf("%02d:%02d", t/60, t%60) }
func (t TimeOfDay) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

func (t *TimeOfDay) UnmarshalText(text []byte) (err error) {
	*t, err = ParseTimeOfDay(string(text))
	return err
}
