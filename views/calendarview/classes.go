package calendarview

import (
	"context"
	"hash/crc32"
	"slices"

	"dayloom/internal/calendar"
	"dayloom/views/ui"
)

// classColors are for classes to which the club has given none. Neighbours differ most, since a class whose own colour
// is taken gets the next.
var classColors = []calendar.Colors{
	{Background: "#d9e8fd", Text: "#173a6b"},
	{Background: "#fde3cf", Text: "#6e3208"},
	{Background: "#d7f0d9", Text: "#174d1f"},
	{Background: "#ecdffb", Text: "#46237a"},
	{Background: "#fbf0bf", Text: "#574500"},
	{Background: "#cdeff3", Text: "#0b4a53"},
	{Background: "#fcdcdf", Text: "#7a1c26"},
	{Background: "#e4efc4", Text: "#3b4a0b"},
	{Background: "#dcdefc", Text: "#2a2f80"},
	{Background: "#ecdfd0", Text: "#533a1c"},
	{Background: "#c9f0e1", Text: "#0a4d37"},
	{Background: "#fadaf1", Text: "#701a58"},
	{Background: "#d9e2e9", Text: "#28404f"},
	{Background: "#ffd6c9", Text: "#7a2710"},
	{Background: "#c5e3fb", Text: "#0b416b"},
	{Background: "#e6d3e8", Text: "#55245c"},
}

// The first colours are the easiest to tell apart, and are used up before the rest.
const clearestColors = 8

// Classes are the titles of what can be booked on a page, each with its colours.
type Classes struct {
	titles []string
	colors map[string]calendar.Colors
}

func isClass(e *calendar.Entry) bool { return e.Type != calendar.Block && !e.IsHire && !e.Reserved }

// ClassesOf takes a colour from each title, so that a class keeps it from week to week, and gives no two the same
// while any is left.
func ClassesOf(entries []calendar.Entry) Classes {
	classes := Classes{colors: map[string]calendar.Colors{}}
	for i := range entries {
		if e := &entries[i]; isClass(e) {
			classes.titles = append(classes.titles, e.Title)
		}
	}
	slices.Sort(classes.titles)
	classes.titles = slices.Compact(classes.titles)
	isTaken := make([]bool, len(classColors))
	for n, title := range classes.titles {
		choices := len(classColors)
		if n < clearestColors {
			choices = clearestColors
		}
		at := int(crc32.ChecksumIEEE([]byte(title))>>1) % choices
		for n < choices && isTaken[at] {
			at = (at + 1) % choices
		}
		classes.colors[title], isTaken[at] = classColors[at], true
	}
	return classes
}

// Colors are the event's own, or else its room's, or else its title's.
func (classes Classes) Colors(e *calendar.Entry, f calendar.Facilities) calendar.Colors {
	colors := e.Colors
	if e.Type == calendar.Block {
		return colors
	}
	for _, id := range e.ResourceIDs {
		if resource := f.Resource(id); resource != nil {
			colors = colors.Over(resource.Colors())
			break
		}
	}
	if colors == (calendar.Colors{}) && isClass(e) {
		return classes.colors[e.Title]
	}
	return colors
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
