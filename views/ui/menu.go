package ui

import (
	"slices"
	"strings"

	"dayloom/internal/club"
)

// page is a tab of a menu entry. One of a club's has its path under the club's, and shows from its role upwards, where
// the club uses its feature.
type page struct {
	icon    string
	label   string
	path    string
	inClub  bool
	role    club.Role
	feature club.Feature
}

// entry is a line of the menu. It leads to the first of its pages, which have the others as their tabs.
type entry struct {
	icon  string
	label string
	pages []page
}

// These are in the dock as well as in the menu.
var (
	todayPage    = page{icon: "house", label: "menu.home", path: "/"}
	inboxPage    = page{icon: "inbox", label: "menu.inbox", path: "/inbox"}
	planPage     = page{icon: "target", label: "menu.plan", path: "/plans"}
	bookingsPage = page{icon: "ticket", label: "menu.bookings", path: "/bookings"}
	calendarPage = page{icon: "calendar-days", label: "menu.calendar", inClub: true}
	hirePage     = page{icon: "layout-grid", label: "menu.hire", path: "/hire", inClub: true, feature: club.Hire}
	eventsPage   = page{icon: "list", label: "menu.events", path: "/events", inClub: true, role: club.Coach}
	peoplePage   = page{icon: "users", label: "menu.people", path: "/people", inClub: true, role: club.Staff}
)

var (
	homePage = page{label: "menu.club_home", path: "/home", inClub: true}
	shopPage = page{label: "menu.shop", path: "/shop", inClub: true, feature: club.Shop}
)

var workEntries = []entry{
	{"users", "menu.people", []page{
		peoplePage,
		{label: "announcement.title", path: "/announcements", inClub: true, role: club.Staff},
		{label: "assignment.all", path: "/assignments", inClub: true, role: club.Coach, feature: club.Plans},
	}},
	{"wallet", "menu.money", []page{
		{label: "menu.orders", path: "/orders", inClub: true, role: club.Coach},
		{label: "menu.products", path: "/products", inClub: true, role: club.Coach},
		{label: "menu.reports", path: "/reports", inClub: true, role: club.Staff},
	}},
	{"settings", "menu.settings", []page{
		{label: "menu.general", path: "/settings/general", inClub: true, role: club.Owner},
		{label: "face.title", path: "/settings/face", inClub: true, role: club.Owner},
		{label: "club.features", path: "/settings/parts", inClub: true, role: club.Owner},
		{label: "menu.rules", path: "/settings/rules", inClub: true, role: club.Staff},
		{label: "menu.resources", path: "/resources", inClub: true, role: club.Staff},
		{label: "paperwork.title", path: "/settings/paperwork", inClub: true, role: club.Staff},
		{label: "menu.payments", path: "/settings/payments", inClub: true, role: club.Owner},
		{label: "books.settings", path: "/settings/books", inClub: true, role: club.Owner},
		{label: "menu.embed", path: "/settings/embed", inClub: true, role: club.Staff},
		{label: "menu.imports", path: "/imports", inClub: true, role: club.Staff},
		{label: "audit.title", path: "/settings/changes", inClub: true, role: club.Owner},
	}},
}

var (
	bookingsEntry = entry{"ticket", "menu.bookings", []page{
		bookingsPage,
		{label: "menu.my_calendar", path: "/calendar"},
		{label: "menu.sync", path: "/sync"},
	}}
	planEntry = entry{"target", "menu.plan", []page{
		planPage,
		{label: "assignment.mine", path: "/assignments"},
		{label: "gym.title", path: "/training"},
		{label: "menu.routines", path: "/routines"},
	}}
	adminEntry   = entry{"shield", "menu.admin", []page{{label: "menu.admin", path: "/admin"}}}
	accountEntry = entry{"circle-user", "account.title", []page{
		{label: "account.title", path: "/account"},
		{label: "menu.membership", path: "/me", inClub: true, role: club.Member},
		{label: "menu.purchases", path: "/purchases"},
		{label: "family.title", path: "/family"},
	}}
)

func (p page) alone() entry { return entry{p.icon, p.label, []page{p}} }

// isCurrent also holds for the pages below. Today and a club's calendar have all the rest below them, of which only a
// date's pages belong to the calendar.
func (p page) isCurrent(v *Viewer) bool {
	below := p.path + "/"
	if v.Club != nil && p.path == club.Path(v.Club.Club) {
		below += "o/"
	}
	return v.path() == p.path || strings.HasPrefix(v.path(), below)
}

func (e entry) isCurrent(v *Viewer) bool {
	return slices.ContainsFunc(e.pages, func(p page) bool { return p.isCurrent(v) })
}

// path is the page's, with the club's present short name if it was reached by an earlier one.
func (v *Viewer) path() string {
	rest, isInClub := strings.CutPrefix(v.URL.Path, "/c/")
	if !isInClub || v.Club == nil {
		return v.URL.Path
	}
	_, below, _ := strings.Cut(rest, "/")
	return strings.TrimSuffix(club.Path(v.Club.Club)+"/"+below, "/")
}

// usable keeps the pages that the viewer may use, with their full paths.
func (v *Viewer) usable(pages ...page) (kept []page) {
	open := v.openClub()
	for _, p := range pages {
		if p.inClub {
			if open == nil || !open.Is(p.role) || p.feature != "" && !club.Has(open.Club, p.feature) {
				continue
			}
			p.path = club.Path(open.Club) + p.path
		}
		kept = append(kept, p)
	}
	return kept
}

// offered keeps the entries that have a usable page. One that is left with a single page goes by that page's name.
func (v *Viewer) offered(entries ...entry) (kept []entry) {
	for _, e := range entries {
		if e.pages = v.usable(e.pages...); len(e.pages) == 1 {
			e.label = e.pages[0].label
		}
		if len(e.pages) > 0 {
			kept = append(kept, e)
		}
	}
	return kept
}

// bookingPages are in the order in which the club's people use them.
func (v *Viewer) bookingPages() []page {
	if open := v.openClub(); open != nil && open.Club.Kind == string(club.Sports) {
		return []page{hirePage, calendarPage}
	}
	return []page{calendarPage, hirePage}
}

// clubEntry is where one books, or where those who work there run the calendar.
func (v *Viewer) clubEntry() entry {
	label := "menu.book"
	if open := v.openClub(); open != nil && open.Is(club.Coach) {
		label = "menu.calendar"
	}
	return entry{"calendar-days", label, append(v.bookingPages(), eventsPage, shopPage, homePage)}
}

// UsesPlans is false for somebody who has no plan, and whose clubs all do without them.
func (v *Viewer) UsesPlans() bool {
	hasPlans := func(actor club.Actor) bool { return club.Has(actor.Club, club.Plans) }
	if len(v.Clubs) == 0 {
		return v.Host == nil || club.Has(*v.Host, club.Plans) || v.User.ActivePlanID != nil
	}
	return slices.ContainsFunc(v.Clubs, hasPlans) || v.User.ActivePlanID != nil
}

// menuGroups are the club's entries, the viewer's own, and those at the foot of the menu.
func (v *Viewer) menuGroups() [][]entry {
	own := []entry{bookingsEntry}
	if v.UsesPlans() || planEntry.isCurrent(v) {
		own = append(own, planEntry)
	}
	foot := []entry{accountEntry}
	if v.User.IsAdmin {
		foot = []entry{adminEntry, accountEntry}
	}
	return [][]entry{
		v.offered(append([]entry{todayPage.alone(), v.clubEntry()}, workEntries...)...),
		v.offered(append(own, inboxPage.alone())...),
		v.offered(foot...),
	}
}

// tabs are those of the entry that has this very page. Most pages below one have a way back instead.
func (v *Viewer) tabs(alsoBelow bool) []page {
	if !v.SignedIn() {
		return nil
	}
	for _, e := range slices.Concat(v.menuGroups()...) {
		if len(e.pages) > 1 && slices.ContainsFunc(e.pages, func(p page) bool { return p.path == v.path() || alsoBelow && p.isCurrent(v) }) {
			return e.pages
		}
	}
	return nil
}

// currentTab is the label of the tab that is showing, or empty.
func (v *Viewer) currentTab() string {
	tabs := v.tabs(false)
	if !v.SignedIn() {
		tabs = v.visitorPages()
	}
	for _, p := range tabs {
		if p.path == v.path() {
			return p.label
		}
	}
	return ""
}

// visitorPages are a club's public pages.
func (v *Viewer) visitorPages() []page {
	return v.usable(slices.Concat([]page{homePage}, v.bookingPages(), []page{shopPage})...)
}

// dockPages are what the viewer does most in their club, which a phone always shows.
func (v *Viewer) dockPages() []page {
	open := v.openClub()
	if open == nil {
		if v.UsesPlans() {
			return []page{todayPage, bookingsPage, planPage, inboxPage}
		}
		return []page{todayPage, bookingsPage, inboxPage}
	}
	second := bookingsPage
	switch {
	case open.Is(club.Staff):
		second = peoplePage
	case open.Is(club.Coach):
		second = eventsPage
	case club.Has(open.Club, club.Plans):
		second = planPage
	}
	return slices.Concat([]page{todayPage}, v.usable(v.bookingPages()...)[:1], v.usable(second, inboxPage))
}

// openClub is the club whose links the menu shows.
func (v *Viewer) openClub() *club.Actor {
	switch {
	case v.Club != nil:
		return v.Club
	case len(v.Clubs) == 1:
		return &v.Clubs[0]
	case v.Host != nil:
		return &club.Actor{Club: *v.Host, User: v.User}
	}
	return nil
}

func (v *Viewer) otherClubs() (others []club.Club) {
	for _, actor := range v.Clubs {
		if open := v.openClub(); open == nil || open.Club.ID != actor.Club.ID {
			others = append(others, actor.Club)
		}
	}
	return others
}
