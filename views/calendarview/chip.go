package calendarview

import (
	"context"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/span"
	"dayloom/views/ui"
)

// chip is one entry as it appears on one date.
type chip struct {
	entry  *calendar.Entry
	date   span.Date
	style  string
	isCopy bool // it also appears on an earlier resource, so a list leaves this one out
}

// chipLook is a chip's colours. A class that has its title's shows its room's on its edge.
type chipLook struct {
	colors calendar.Colors
	room   string
}

func (look chipLook) style() string {
	if look.room == "" {
		return ui.ColorStyle(look.colors)
	}
	return "--room:" + look.room + ";" + ui.ColorStyle(look.colors)
}

func (c *Calendar) colorStyle(e *calendar.Entry) string {
	look := chipLook{colors: e.Colors}
	if !c.isPersonal {
		look.colors = c.classes.Colors(e, c.Facilities)
	}
	if !c.isPersonal && isClass(e) && e.Colors.Background == "" {
		look.room = roomColors(e, c.Facilities).Background
	}
	return remembered(&c.wording.colors, look, look.style)
}

func (c *Calendar) cssClasses(k chip) string {
	classes := "chip"
	switch {
	case c.isPersonal:
		classes += " " + c.Notes[k.entry.ID].Class
	case k.entry.IsClosure:
		classes += " is-closure"
	case k.entry.Type == calendar.Block || k.entry.Unavailable && k.entry.Taken == 0:
		classes += " is-block"
	case k.entry.Type == calendar.CoachingSlot && !k.entry.IsBlocking:
		classes += " is-open-slot"
	}
	if c.Marks.On(k.entry) != "" {
		classes += " is-mine"
	}
	if k.entry.EndsAt.Before(c.Now) && !c.isPersonal {
		classes += " is-over"
	}
	if k.isCopy {
		classes += " is-copy"
	}
	return classes
}

const longestPlaces = 24

// where names the coach, and then the resources, or counts those if they are many.
func (c *Calendar) where(ctx context.Context, e *calendar.Entry) string {
	switch {
	case c.isPersonal:
		return c.Notes[e.ID].Where
	case len(e.ResourceIDs) != 1:
		return c.wordWhere(ctx, e)
	}
	key := [2]uuid.UUID{e.ResourceIDs[0]}
	if e.CoachID != nil {
		key[1] = *e.CoachID
	}
	return remembered(&c.wording.where, key, func() string { return c.wordWhere(ctx, e) })
}

func (c *Calendar) wordWhere(ctx context.Context, e *calendar.Entry) string {
	var parts []string
	for i := range c.Facilities.Resources {
		if r := &c.Facilities.Resources[i]; r.IsActive && slices.Contains(e.ResourceIDs, r.ID) {
			parts = append(parts, r.Title)
		}
	}
	places := ui.Places(parts)
	if len(parts) > 3 && len(places) > longestPlaces {
		places = parts[0] + " +" + ui.L(ctx).Number(len(parts)-1)
	}
	coach := c.Facilities.CoachName(e.CoachID)
	if coach != "" && len(c.Facilities.Resources) == 1 { // The only room goes without saying.
		return coach
	}
	return ui.Details(coach, places)
}

// state is the one thing that the reader most wants to know: their own status, or the places left.
func (c *Calendar) state(ctx context.Context, e *calendar.Entry) string {
	left := e.PlacesLeft()
	switch status := c.Marks.On(e); {
	case c.isPersonal:
		return c.Notes[e.ID].State
	case status != "":
		return ui.T(ctx, "status."+strings.ToLower(string(status)))
	case e.HasNoCoach && e.EndsAt.After(c.Now):
		return ui.T(ctx, "event.no_coach")
	case e.Unavailable && e.EndsAt.After(c.Now):
		return ui.T(ctx, "calendar.unavailable")
	case left == nil || e.IsHire || e.EndsAt.Before(c.Now):
		return ""
	case *left <= 0:
		return ui.T(ctx, "calendar.full")
	}
	return remembered(&c.wording.placesLeft, *left, func() string { return ui.N(ctx, "calendar.places_left", *left) })
}

// moveURL is empty unless the reader may drag the chip. The rest of an overnight event moves by its first part.
func (c *Calendar) moveURL(k chip) string {
	e := k.entry
	if !calendar.MayManage(c.Actor, e.Type, e.CoachID) || e.AllDay || !e.StartsAt.After(c.Now) || span.DateOf(e.StartsAt.In(c.Zone)) != k.date {
		return ""
	}
	return club.Path(c.Actor.Club) + "/events/" + e.EventID.String() + "/move?occurrence_id=" + e.ID.String() + "&view=" + string(c.View) + "&tz=" + url.QueryEscape(c.Zone.String())
}

// href is empty for a closure that a visitor sees, which has no page for them.
func (c *Calendar) href(e *calendar.Entry) string {
	if c.isPersonal {
		return c.Notes[e.ID].Href
	}
	if e.Reserved && !c.Actor.Is(club.Member) {
		return ""
	}
	path := calendar.OccurrencePath(c.Actor.Club, e.ID)
	if lang := c.params.Get("lang"); c.Embedded && lang != "" {
		path += "?lang=" + url.QueryEscape(lang)
	}
	return path
}

func (c *Calendar) minutes(e *calendar.Entry) string {
	return strconv.Itoa(int(e.Span().Duration() / time.Minute))
}
