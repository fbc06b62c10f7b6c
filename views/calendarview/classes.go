package calendarview

import (
	"context"
	"hash/crc32"
	"slices"

	"dayloom/internal/calendar"
	"dayloom/internal/palette"
	"dayloom/views/ui"
)

// classColors are for classes to which the club has given none.
var classColors = []calendar.Colors{
	{Background: "#d9e8fd", Text: "#173a6b"},
	{Background: "#fde3cf", Text: "#6e3208"},
	{Background: "#d7f0d9", Text: "#174d1f"},
	{Background: "#ecdffb", Text: "#46237a"},
	{Background: "#fbf0bf", Text: "#574500"},
	{Background: "#cdeff3", Text: "#0b4a53"},
	{Background: "#fcdcdf", Text: "#7a1c26"},
	{Background: "#f8c6ec", Text: "#66134f"},
	{Background: "#c3c8fa", Text: "#232770"},
	{Background: "#e0c9ab", Text: "#472f12"},
	{Background: "#b0ead4", Text: "#06402d"},
	{Background: "#dcedaa", Text: "#344208"},
	{Background: "#c6d2dc", Text: "#203644"},
	{Background: "#ffbba6", Text: "#6b1f0a"},
	{Background: "#a6d5f8", Text: "#08385c"},
	{Background: "#deb6e3", Text: "#4a1d51"},
}

// The first colours are the easiest to tell apart, and are used up before the rest, which are deeper.
const clearestColors = 8

// Classes are the titles of what can be booked on a page, each with its colours.
type Classes struct {
	titles []string
	colors map[string]calendar.Colors
}

func isClass(e *calendar.Entry) bool { return e.Type != calendar.Block && !e.IsHire && !e.Reserved }

// Two colours whose hues are nearer than this, in degrees, look like one.
const leastHueGap = 20

// ClassesOf takes a colour from each title, so that a class keeps it from week to week. It passes over any that looks like
// another class's, whether that was given or the club chose it, while one is left that does not.
func ClassesOf(entries []calendar.Entry) Classes {
	classes := Classes{colors: map[string]calendar.Colors{}}
	var plainTitles, chosen []string
	for i := range entries {
		e := &entries[i]
		if !isClass(e) {
			continue
		}
		classes.titles = append(classes.titles, e.Title)
		if e.Colors.Background == "" {
			plainTitles = append(plainTitles, e.Title)
		} else {
			chosen = append(chosen, e.Colors.Background)
		}
	}
	classes.titles = sortedSet(classes.titles)
	gaps := newHueGaps()
	for _, background := range sortedSet(chosen) {
		gaps.take(background)
	}
	give := func(title string, at int) {
		classes.colors[title] = classColors[at]
		gaps.take(classColors[at].Background)
	}
	// All who can have their own colour get it first, so that one class which cannot does not displace a second.
	var displaced []string
	for _, title := range sortedSet(plainTitles) {
		if own := numberOf(title) % clearestColors; gaps[own] >= leastHueGap {
			give(title, own)
		} else {
			displaced = append(displaced, title)
		}
	}
	for _, title := range displaced {
		give(title, gaps.bestLeft(title))
	}
	return classes
}

func numberOf(title string) int { return int(crc32.ChecksumIEEE([]byte(title)) >> 1) }

func sortedSet(texts []string) []string {
	slices.Sort(texts)
	return slices.Compact(texts)
}

// hueGaps has, for each of classColors, how far it is from the nearest colour in use.
type hueGaps []float64

func newHueGaps() hueGaps { return slices.Repeat(hueGaps{180}, len(classColors)) }

func (gaps hueGaps) take(background string) {
	taken := palette.Parse(background)
	for i, colors := range classColors {
		gaps[i] = min(gaps[i], palette.HueGap(taken, palette.Parse(colors.Background)))
	}
}

// bestLeft is the colour that stands out most, among the clearest while one of those will do. Once all are in use, they
// come round again.
func (gaps hueGaps) bestLeft(title string) int {
	if widest := slices.Max(gaps[:clearestColors]); widest >= leastHueGap {
		return slices.Index(gaps, widest)
	}
	if widest := slices.Max(gaps); widest > 0 {
		return slices.Index(gaps, widest)
	}
	return numberOf(title) % len(classColors)
}

// Colors are the event's own. Failing those, a class has its title's and a hire its court's.
func (classes Classes) Colors(e *calendar.Entry, f calendar.Facilities) calendar.Colors {
	switch {
	case e.Type == calendar.Block:
		return e.Colors
	case isClass(e):
		return e.Colors.Over(classes.colors[e.Title])
	}
	return e.Colors.Over(roomColors(e, f))
}

func roomColors(e *calendar.Entry, f calendar.Facilities) calendar.Colors {
	for _, id := range e.ResourceIDs {
		if resource := f.Resource(id); resource != nil {
			return resource.Colors()
		}
	}
	return calendar.Colors{}
}

// Show takes the page's entries, and keeps those of the class that ?class= names.
func (c *Calendar) Show(entries []calendar.Entry) {
	c.Entries, c.classes = entries, ClassesOf(entries)
	if title := c.params.Get("class"); title != "" {
		c.Entries = slices.DeleteFunc(entries, func(e calendar.Entry) bool { return !isClass(&e) || e.Title != title })
	}
}

func (c *Calendar) classOptions(ctx context.Context) []ui.Option {
	titles := slices.Clone(c.classes.titles)
	if chosen := c.params.Get("class"); chosen != "" && !slices.Contains(titles, chosen) {
		titles = append(titles, chosen)
	}
	options := make([]ui.Option, len(titles))
	for i, title := range titles {
		options[i] = ui.Option{Value: title, Label: title}
	}
	return ui.WithBlank(ui.T(ctx, "calendar.all_classes"), options)
}
