package ui

import (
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

var dailyItems = []menuItem{
	{Icon: "house", label: "menu.home", path: "/"},
	{Icon: "inbox", label: "menu.inbox", path: "/inbox"},
}

var personalItems = []menuItem{
	{Icon: "calendar-range", label: "menu.my_calendar", path: "/calendar"},
	{Icon: "target", label: "menu.plan", path: "/plans"},
	{Icon: "repeat", label: "menu.routines", path: "/routines"},
	{Icon: "ticket", label: "menu.bookings", path: "/bookings"},
	{Icon: "receipt", label: "menu.purchases", path: "/purchases"},
	{Icon: "refresh-cw", label: "menu.sync", path: "/sync"},
}

var clubItems = []menuItem{
	{Icon: "calendar-days", label: "menu.calendar"},
	{Icon: "timer", label: "menu.hire", path: "/hire"},
	{Icon: "shopping-bag", label: "menu.shop", path: "/shop"},
	{Icon: "id-card", label: "menu.membership", path: "/me", role: club.Member},
}

var manageItems = []menuItem{
	{Icon: "list", label: "menu.events", path: "/events", role: club.Coach},
	{Icon: "users", label: "menu.people", path: "/people", role: club.Staff},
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
	{label: "menu.payments", path: "/settings/payments", role: club.Owner},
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

// isCurrent also holds for pages below the item, except below the home page and a club's calendar, which have all the rest.
func (item menuItem) isCurrent(v *Viewer) bool {
	isRoot := item.path == "/" || v.Club != nil && item.path == club.Path(v.Club.Club)
	return v.URL.Path == item.path || !isRoot && strings.HasPrefix(v.URL.Path, item.path+"/")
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
