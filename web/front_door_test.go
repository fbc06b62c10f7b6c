package web_test

import (
	"regexp"
	"strings"
	"testing"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

const menuEntries = "#menu .menu-link"

func TestTheMenuIsShortAndReachesEveryPage(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	w.Exec("UPDATE users SET is_admin = true WHERE id = $1", c.Owner.ID)
	ana := c.Member("Ana")
	Equal(t, "a member's menu", ana.Open("/").Texts(menuEntries), []string{"Today", "Book", "My bookings", "My plan", "Inbox", "Ana", "Sign out"})
	Equal(t, "an owner's entries", len(c.Owner.Open("/").Texts(menuEntries)), 11)

	c.Owner.MakePlan(Evenings(60)) // The entry then leads on to the plan.
	reached := map[string]bool{}
	for _, link := range c.Owner.Open("/").Find("a.menu-link").EachIter() {
		for _, tab := range c.Owner.Open(link.AttrOr("href", "")).Find(".page-tabs a").EachIter() {
			reached[strings.TrimPrefix(tab.AttrOr("href", ""), c.Path)] = true
		}
	}
	for _, path := range strings.Fields(`/hire /shop /me /events /resources /products /orders /reports /imports /calendar /routines /purchases /sync /family /announcements`) {
		Equal(t, "a tab for "+path, reached[path], true)
	}
}

func TestAStudioNeverMeetsCourtsLeaguesOrPlans(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API, JSON{"kind": "studio", "parts": []string{}}).Want(200)
	cleo, ana := c.Add(club.Coach, "Cleo"), c.Member("Ana")
	price := AddProduct(c, "CALENDAR_EVENT", 1500)
	AddTier(c, "monthly", 0)
	date := c.Event(WeeklyClass("Hatha", "2027-01-05T18:00:00Z", 3).With(JSON{"coach_id": cleo.ID, "product_id": price})).Dates()[0]
	ana.Book(date)

	foreign := regexp.MustCompile(`(?i).{0,40}\b(courts?|leagues?|coach\w*|hir(e|es|ing)|study|plans?)\b.{0,40}`)
	for _, p := range []*Person{w.Visitor(), ana, cleo, c.Owner} {
		seen, toSee := map[string]bool{c.Path + "/settings/parts": true}, []string{"/"} // That page is where they are turned on.
		for len(toSee) > 0 {
			path := toSee[0]
			if toSee = toSee[1:]; seen[path] {
				continue
			}
			seen[path] = true
			page := p.Open(path)
			if found := foreign.FindString(strings.Join(page.Texts("body"), "")); found != "" {
				t.Errorf("%s says %q", path, found)
			}
			for _, link := range page.Find(`a[href^="/"]:not([href*="."]):not([href*="export"]):not([href*="download"]):not([href^="/api"])`).EachIter() {
				next, _, _ := strings.Cut(link.AttrOr("href", ""), "?")
				toSee = append(toSee, next)
			}
		}
	}
	w.Visitor().Open("/").Shows("Teachers", "Cleo", "Hatha", "$15.00")
	Equal(t, "the phone's bar", ana.Open("/").Texts(".dock a span:first-of-type"), []string{"Today", "Calendar", "My bookings", "Inbox"})

	c.Owner.Open(c.Path+"/settings/parts").Press("Save", Fields("kind", "sports", "parts", "hire"))
	Equal(t, "with courts", ana.Open("/").Texts(".dock a span:first-of-type"), []string{"Today", "Book a court", "My bookings", "Inbox"})
}

func TestTheClubsFaceIsOnItsPagesAndItsMail(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	c := w.Club("home")
	w.Club("away")
	about := "# Since 1974\nCome and **play**.\n<script>alert(1)</script> [x](javascript:alert(1)) ![map](https://example.org/m.png)"
	c.Owner.API("PATCH", c.API, JSON{"brand_color": "#FFD400", "about": about, "address": "1 High Street", "phone": "+34 600 111 222"}).Want(200)
	c.Owner.API("PATCH", c.API, JSON{"brand_color": "red;x"}).Want(400)
	c.Owner.Open(c.Path+"/settings/face").Upload(c.Path+"/settings/logo", "logo.svg", []byte("<svg/>")).Shows("not a picture")
	c.GiveLogo()
	c.Owner.Open(c.Path+"/settings/general").Press("Save", nil) // The other forms leave the face alone.

	date := c.Event(Class("Yoga", "2027-01-05T18:00:00Z").With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})).Dates()[0]
	ana, visitor := c.Member("Ana"), w.Visitor()
	ana.Book(date)
	home := visitor.Open(c.Path+"/home").Shows("1 High Street", "<script>alert(1)</script>")
	Equal(t, "formatting", home.Texts(".formatted h2, .formatted strong"), []string{"Since 1974", "play"})
	Equal(t, "what must not be there", home.Find(`.formatted script, .formatted img, .formatted [href^="javascript"]`).Length(), 0)
	signUp := visitor.Open(c.PageOf(date)).Follow("Sign up to book").Shows("Yoga", "$15.00")
	receipt := ana.Open("/orders/" + LatestOrder(ana).ID).Shows("1 High Street")
	for name, page := range map[string]*Page{"home": home, "sign-up": signUp, "receipt": receipt, "embed": visitor.Open("/embed/home")} {
		Equal(t, name+" has the colour", strings.Contains(page.Find("html").AttrOr("style", ""), "--brand:#ffd400"), true)
		visitor.Request("GET", page.Find("img.logo").AttrOr("src", "/none"), nil).Want(200)
	}
	Equal(t, "the link's preview", home.Find(`[property="og:image"], [property="og:description"][content^="Since 1974 Come and play."]`).Length(), 2)

	mail := LastMail(w, smtp, ana.Email)
	for _, part := range []string{"#ffd400", "/c/home/logo.png", "1 High Street"} {
		Equal(t, "the mail has "+part, strings.Contains(mail.Parts["text/html"], part), true)
	}

	c.Owner.Open(c.Path+"/settings/face").Press("Remove the logo", nil)
	visitor.Request("GET", c.Path+"/logo.png", nil).Want(404)
}

func TestTimesFollowTheReadersHabit(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home", "America/New_York")
	date := c.Event(Class("Yoga", "2027-01-05T22:30:00Z")).Dates()[0]
	wantNoZoneID := func(page *Page) {
		t.Helper()
		Equal(t, "a zone's id is in sight", strings.Contains(page.Texts("body")[0], "New_York"), false)
	}
	for language, want := range map[string]string{"en-US,en": "5:30 PM", "en-GB": "17:30", "en": "17:30", "es-US": "5:30 p. m.", "ko-KR": "17:30"} {
		visitor := w.Visitor()
		visitor.Header.Set("Accept-Language", language)
		for _, path := range []string{c.Path, "/embed/home"} {
			wantNoZoneID(visitor.Open(path).Shows(want))
		}
		wantNoZoneID(visitor.Open(c.PageOf(date)))
	}
	wantNoZoneID(c.Owner.Open(c.Path + "/settings/general").Shows("New York"))
}

func TestClassesDifferInColourAndCanBePickedOut(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	inRoom := OnCourts(c.Court("Studio", JSON{"background_color": "#e9e1fb"}))
	for i, title := range strings.Fields("Hatha Yin Flow Power Nidra Barre Pilates Restore") {
		c.Event(Class(title, "2027-01-0"+string(rune('5'+i%4))+[]string{"T07:00:00Z", "T19:00:00Z"}[i/4]).With(inRoom))
	}
	week, colours := w.Visitor().Open(c.Path), map[string]bool{}
	for _, chip := range week.Find(".chip").EachIter() {
		_, colour, _ := strings.Cut(chip.AttrOr("style", ""), "--bg:")
		colours[colour] = true
	}
	Equal(t, "colours", len(colours), 8)
	Equal(t, "edges in the room's colour", week.Find(`.chip[style*="--room:#e9e1fb"]`).Length(), 8)
	Equal(t, "the hours that are not folded", week.Texts(".axis span"), []string{"07:00", "19:00"})
	Equal(t, "one class", c.Member("Ana").Open(c.Path+"?class=Yin").Texts(".chip b"), []string{"Yin"})
}

func TestANewOwnerIsLedToTheClubsFace(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	w.Visitor().Open(c.Path + "/home").Hides("Tell them who you are")
	c.Owner.Open(c.Path + "/home").Shows("Tell them who you are")
	c.Owner.Open("/").Follow("Add your logo and colour").Press("Save", Fields("brand_color", "#d9480f", "about", "By the river."))
	Equal(t, "the steps that are done", c.Owner.Open("/").Texts(".is-done a"), []string{"Add your logo and colour"})
	c.Owner.Open(c.Path + "/home").Hides("Tell them who you are")
}
