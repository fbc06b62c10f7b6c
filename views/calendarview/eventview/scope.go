package eventview

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"dayloom/internal/calendar"
	"dayloom/internal/span"
)

// WholeDay is how an address asks to cancel all of a day's lessons.
const WholeDay calendar.Scope = "day"

var timeFields = []string{"date", "end_date", "start", "end", "all_day"}

// CarryChanges puts into next the fields in which typed differs from shown. A changed date moves next's by as many days,
// because the form for all dates starts from another date than that for one.
func CarryChanges(next, shown, typed url.Values, keepsTimes bool) {
	differs := func(name string) bool { return !slices.Equal(filled(shown[name]), filled(typed[name])) }
	days := daysBetween(shown.Get("date"), typed.Get("date"))
	firstDate := next.Get("date")
	for _, name := range slices.Concat(slices.Collect(maps.Keys(shown)), slices.Collect(maps.Keys(typed))) {
		// A browser sends nothing for a box that is not ticked, nor for a field that the form did not have.
		isBox := shown.Get(name) == "true" || name == "resource_ids" || name == "weekdays" && typed.Has("frequency")
		if (typed.Has(name) || isBox) && differs(name) && (keepsTimes || !slices.Contains(timeFields, name)) {
			next[name] = typed[name]
		}
	}
	if !keepsTimes {
		return
	}
	if differs("start") || differs("end") {
		next["start"], next["end"] = typed["start"], typed["end"]
	}
	first, err := span.ParseDate(firstDate)
	if err != nil {
		return
	}
	first = first.AddDays(days)
	next.Set("date", first.String())
	next.Del("end_date")
	if typed.Get("end_date") != "" {
		next.Set("end_date", first.AddDays(daysBetween(typed.Get("date"), typed.Get("end_date"))).String())
	}
	if !typed.Has("frequency") {
		for i, text := range next["weekdays"] {
			weekday, _ := strconv.Atoi(text)
			next["weekdays"][i] = strconv.Itoa((weekday + days%7 + 7) % 7)
		}
	}
}

// filled leaves out the values that mean the same as none.
func filled(values []string) []string {
	kept := slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value == "" || value == "false" })
	for i := range kept {
		kept[i] = strings.ReplaceAll(kept[i], "\r\n", "\n")
	}
	slices.Sort(kept)
	return kept
}

// daysBetween is 0 unless both are dates.
func daysBetween(from, to string) int {
	first, firstErr := span.ParseDate(from)
	last, lastErr := span.ParseDate(to)
	if firstErr != nil || lastErr != nil {
		return 0
	}
	return last.Sub(first)
}
