package calendarview

import (
	"context"
	"net/url"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/span"
	"dayloom/views/ui"
)

// Calendar is everything that one page of the calendar shows.
type Calendar struct {
	Query
	Actor      club.Actor
	Facilities calendar.Facilities
	Entries    []calendar.Entry
	Marks      booking.Marks
	Now        time.Time
	Embedded   bool
	Notes      map[uuid.UUID]Note // by entry, on a personal calendar

	classes    Classes
	isPersonal bool
	own        map[uuid.UUID]*calendar.Entry
	drawing    *Drawing
	gaps       *[]chip // set while a Drawing is made
	wording    wording
	scratch    []byte // for the chips that are being written
}

func (c *Calendar) title(ctx context.Context) string {
	switch c.View {
	case Day:
		return ui.L(ctx).Date(c.Date)
	case Month:
		return ui.L(ctx).MonthYear(c.Date)
	default:
		return ui.L(ctx).DateRange(c.Days())
	}
}

func (c *Calendar) mayCreate() bool { return c.Actor.Is(club.Coach) }

// NewEventLabel names what the actor can add, which for a coach is only a slot.
func NewEventLabel(ctx context.Context, actor club.Actor) string {
	if actor.Is(club.Staff) {
		return ui.T(ctx, "event.new")
	}
	return ui.T(ctx, "event.new_slot")
}

// newEventURL is the event form for a date. Dragging adds the time and the resource.
func (c *Calendar) newEventURL() string {
	params := url.Values{"date": {max(c.Date, c.firstOpenDay()).String()}}
	if c.Zone.String() != c.Actor.Club.Timezone {
		params.Set("tz", c.Zone.String())
	}
	if ids := c.Filter(c.Facilities).ResourceIDs; len(ids) == 1 {
		params.Set("resource", ids[0].String())
	}
	return club.Path(c.Actor.Club) + "/events/new?" + params.Encode()
}

// firstOpenDay is today if the page shows it, so that a new event does not start in the past by default.
func (c *Calendar) firstOpenDay() span.Date {
	if _, last := c.Days(); c.Today <= last {
		return c.Today
	}
	return 0
}

// straddlesToday reports whether a week has entries both before today and from today on. A phone then starts at today.
func (c *Calendar) straddlesToday() bool {
	today := c.Today.In(c.Zone).Start
	return c.View == Week && today.After(c.Window().Start) && today.Before(c.Window().End) &&
		slices.ContainsFunc(c.Entries, func(e calendar.Entry) bool { return e.StartsAt.Before(today) }) &&
		slices.ContainsFunc(c.Entries, func(e calendar.Entry) bool { return !e.StartsAt.Before(today) })
}

// day is the entries that touch one date.
type day struct {
	date    span.Date
	entries []*calendar.Entry
}

// days shares the entries out. An all-day event keeps its own dates in every zone.
func (c *Calendar) days() []day {
	first, last := c.Days()
	days := make([]day, last.Sub(first)+1)
	for i := range days {
		days[i].date = first.AddDays(i)
	}
	for i := range c.Entries {
		entry, zone := &c.Entries[i], c.Zone
		if entry.AllDay {
			zone = span.Zone(entry.Timezone)
		}
		from, to := span.DateOf(entry.StartsAt.In(zone)), span.DateOf(entry.EndsAt.Add(-time.Second).In(zone))
		for date := max(from, first); date <= min(max(from, to), last); date++ {
			days[date-first].entries = append(days[date-first].entries, entry)
		}
	}
	return days
}

// track is a resource that has a column or a row of its own. The one with no resource gathers everything else.
type track struct {
	resource *calendar.Resource
	label    string
}

func (t track) id() string {
	if t.resource == nil {
		return ""
	}
	return t.resource.ID.String()
}

// shownResources are the active ones that pass the filter. Visitors get only those with something to see.
func (c *Calendar) shownResources() []*calendar.Resource {
	wanted, used := c.Filter(c.Facilities).ResourceIDs, map[uuid.UUID]bool{}
	for i := range c.Entries {
		for _, id := range c.Entries[i].ResourceIDs {
			used[id] = true
		}
	}
	var shown []*calendar.Resource
	for i := range c.Facilities.Resources {
		r := &c.Facilities.Resources[i]
		if r.IsActive && (wanted == nil || slices.Contains(wanted, r.ID)) && (used[r.ID] || c.Actor.Is(club.Member)) {
			shown = append(shown, r)
		}
	}
	return shown
}

// tracks returns the tracks, and a function that gives the indexes of those on which an entry appears.
func (c *Calendar) tracks(ctx context.Context) ([]track, func(*calendar.Entry) []int) {
	var tracks []track
	index := map[uuid.UUID]int{}
	for i, resource := range c.shownResources() {
		tracks, index[resource.ID] = append(tracks, track{resource, resource.Title}), i
	}
	rest := len(tracks)
	place := func(e *calendar.Entry) []int {
		var on []int
		for _, id := range e.ResourceIDs {
			if i, shown := index[id]; shown {
				on = append(on, i)
			}
		}
		slices.Sort(on)
		if on == nil {
			return []int{rest}
		}
		return on
	}
	if rest == 0 {
		return []track{{label: ui.L(ctx).DateShort(c.Date)}}, place
	}
	for i := range c.Entries {
		if place(&c.Entries[i])[0] == rest {
			return append(tracks, track{label: ui.T(ctx, "calendar.elsewhere")}), place
		}
	}
	return tracks, place
}

// open is when any of the resources is open during window. With none, that is all of it.
func (c *Calendar) open(resources []*calendar.Resource, window span.Span) []span.Span {
	if len(resources) == 0 {
		return []span.Span{window}
	}
	var open []span.Span
	for _, resource := range resources {
		open = append(open, resource.Hours.Open(window, c.Actor.Zone())...)
	}
	return span.Merge(open)
}

func (t track) resources() []*calendar.Resource {
	if t.resource == nil {
		return nil
	}
	return []*calendar.Resource{t.resource}
}

func (c *Calendar) resourceOptions(ctx context.Context) []ui.Option {
	return ResourceOptions(ctx, c.Facilities)
}

// ResourceOptions offers each type of resource, if there are several, and then each resource.
func ResourceOptions(ctx context.Context, f calendar.Facilities) []ui.Option {
	var types, resources []ui.Option
	for _, r := range f.Active() {
		resources = append(resources, ui.Option{Value: r.ID.String(), Label: r.Title})
		if option := (ui.Option{Value: r.Type.ID.String(), Label: ui.T(ctx, "calendar.all_of_type", "type", r.Type.Name)}); !slices.Contains(types, option) {
			types = append(types, option)
		}
	}
	if len(types) < 2 {
		types = nil
	}
	return ui.WithBlank(ui.T(ctx, "calendar.all_resources"), append(types, resources...))
}

func CoachOptions(coaches []club.Person) []ui.Option {
	options := make([]ui.Option, len(coaches))
	for i, coach := range coaches {
		options[i] = ui.Option{Value: coach.User.ID.String(), Label: coach.User.Name}
	}
	return options
}

// coachOptions keeps the names of staff who coach nothing on show from the public.
func (c *Calendar) coachOptions(ctx context.Context) []ui.Option {
	coaches := slices.DeleteFunc(slices.Clone(c.Facilities.Coaches), func(p club.Person) bool {
		isShown := slices.ContainsFunc(c.Entries, func(e calendar.Entry) bool { return e.CoachID != nil && *e.CoachID == p.User.ID })
		return !c.Actor.Is(club.Member) && !isShown
	})
	return ui.WithBlank(ui.T(ctx, "calendar.all_coaches"), CoachOptions(coaches))
}

// typeOptions is empty for a club that has only classes.
func (c *Calendar) typeOptions(ctx context.Context) []ui.Option {
	if !club.Has(c.Actor.Club, club.Lessons) && !c.params.Has("type") {
		return nil
	}
	return TypeOptions(ctx, c.Actor.Is(club.Member))
}

// TypeOptions leaves out blocks for those who never see one.
func TypeOptions(ctx context.Context, seesBlocks bool) []ui.Option {
	types := []calendar.EventType{calendar.Bookable, calendar.CoachingSlot}
	if seesBlocks {
		types = append(types, calendar.Block)
	}
	return ui.WithBlank(ui.T(ctx, "calendar.all_types"), ui.Options(ctx, "event_type.", types...))
}
