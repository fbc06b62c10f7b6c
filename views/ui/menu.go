package ui

import (
	"slices"
	"strings"

	"dayloom/internal/club"
)

// menuItem is a link in the menu. A club's items have paths under the club's, and show from role upwards.
type menuItem struct {
	Icon  string
	label string
	path  string
	role  club.Role
}

// These are in the dock as well as in the menu.
var (
	homeItem     = menuItem{Icon: "house", label: "menu.home", path: "/"}
	inboxItem    = menuItem{Icon: "inbox", label: "menu.inbox", path: "/inbox"}
	planItem     = menuItem{Icon: "target", label: "menu.plan", path: "/plans"}
	calendarItem = menuItem{Icon: "calendar-days", label: "menu.calendar"}
	eventsItem   = menuItem{Icon: "list", label: "menu.events", path: "/events", role: club.Coach}
	peopleItem   = menuItem{Icon: "users", label: "menu.people", path: "/people", role: club.Staff}
)

var dailyItems = []menuItem{homeItem, inboxItem}

var personalItems = []menuItem{
	{Icon: "calendar-range", label: "menu.my_calendar", path: "/calendar"},
	planItem,
	{Icon: "clipboard-list", label: "assignment.mine", path: "/assignments"},
	{Icon: "flame", label: "gym.title", path: "/training"},
	{Icon: "repeat", label: "menu.routines", path: "/routines"},
	{Icon: "ticket", label: "menu.bookings", path: "/bookings"},
	{Icon: "users", label: "family.title", path: "/family"},
	{Icon: "receipt", label: "menu.purchases", path: "/purchases"},
	{Icon: "refresh-cw", label: "menu.sync", path: "/sync"},
}

var clubItems = []menuItem{
	calendarItem,
	{Icon: "timer", label: "menu.hire", path: "/hire"},
	{Icon: "shopping-bag", label: "menu.shop", path: "/shop"},
	{Icon: "id-card", label: "menu.membership", path: "/me", role: club.Member},
}

var manageItems = []menuItem{
	eventsItem,
	peopleItem,
	{Icon: "clipboard-list", label: "assignment.all", path: "/assignments", role: club.Coach},
	{Icon: "layout-grid", label: "menu.resources", path: "/resources", role: club.Staff},
	{Icon: "tag", label: "menu.products", path: "/products", role: club.Coach},
	{Icon: "wallet", label: "menu.orders", path: "/orders", role: club.Coach},
	{Icon: "chart-column", label: "menu.reports", path: "/reports", role: club.Staff},
	{Icon: "arrow-down-up", label: "menu.imports", path: "/imports", role: club.Staff},
	{Icon: "settings", label: "menu.settings", path: "/settings", role: club.Staff},
}

// settingsItems are the tabs of a club's settings.
var settingsItems = []menuItem{
	{label: "menu.general", path: "/settings/general", role: club.Owner},
	{label: "menu.rules", path: "/settings/rules", role: club.Staff},
	{label: "paperwork.title", path: "/settings/paperwork", role: club.Staff},
	{label: "menu.payments", path: "/settings/payments", role: club.Owner},
	{label: "books.settings", path: "/settings/books", role: club.Owner},
	{label: "menu.embed", path: "/settings/embed", role: club.Staff},
}

var adminItems = []menuItem{
	{Icon: "shield", label: "menu.admin", path: "/admin"},
}

// of keeps the items that the actor may use, with their full paths.
func of(actor club.Actor, items []menuItem) []menuItem {
	var kept []menuItem
	for _, item := range items {
		if actor.Is(item.role) {
			item.path = club.Path(actor.Club) + item.path
			kept = append(kept, item)
		}
	}
	return kept
}

// isCurrent also holds for pages below the item. The home page and a club's calendar have all the rest below them, of
// which only a date's pages belong to the calendar.
func (item menuItem) isCurrent(v *Viewer) bool {
	below := item.path + "/"
	if v.Club != nil && item.path == club.Path(v.Club.Club) {
		below += "o/"
	}
	return v.URL.Path == item.path || strings.HasPrefix(v.URL.Path, below)
}

// dockItems are the few links that a phone always shows.
func (v *Viewer) dockItems() []menuItem {
	items, open := []menuItem{homeItem}, v.openClub()
	if open == nil && len(v.Clubs) > 0 {
		open = &v.Clubs[0]
	}
	switch {
	case open == nil:
		items = append(items, planItem)
	case open.Is(club.Staff):
		items = append(items, of(*open, []menuItem{calendarItem, peopleItem})...)
	case open.Is(club.Coach):
		items = append(items, of(*open, []menuItem{calendarItem, eventsItem})...)
	default:
		items = append(append(items, of(*open, []menuItem{calendarItem})...), planItem)
	}
	return append(items, inboxItem)
}

// showsPersonalItems is false for staff at work, whose menu would not fit a laptop's screen with them.
func (v *Viewer) showsPersonalItems() bool {
	open := v.openClub()
	return open == nil || !open.Is(club.Staff) || slices.ContainsFunc(personalItems, func(item menuItem) bool { return item.isCurrent(v) })
}

// openClub is the club whose links the menu shows in full.
func (v *Viewer) openClub() *club.Actor {
	if v.Club == nil && len(v.Clubs) == 1 {
		return &v.Clubs[0]
	}
	return v.Club
}

func (v *Viewer) otherClubs() []menuItem {
	var items []menuItem
	for _, actor := range v.Clubs {
		if open := v.openClub(); open == nil || open.Club.ID != actor.Club.ID {
			items = append(items, menuItem{Icon: "building-2", label: actor.Club.Name, path: club.Path(actor.Club)})
		}
	}
	return items
}
