package courtview

import (
	"html"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/i18n"
	"dayloom/internal/pricing"
)

// offer is the price on a free cell.
type offer struct {
	text      string
	amount    int64
	isOffSale bool
}

type offerKey struct {
	product *sqlc.Product
	minutes int
}

// table is the grid's body as HTML. A busy club has hundreds of cells and asks for them every few seconds, so they are
// written by hand, and courts that share a price share its quote.
type table struct {
	*Grid
	l        *i18n.Locale
	html     strings.Builder
	titles   []string  // of the courts, escaped
	hrefs    [2]string // what comes before and after a free cell's query
	amounts  map[int64]string
	cheapest map[*sqlc.Product]int64 // for the usual length
	widest   int                     // the longest price, in characters
}

func (g *Grid) table(l *i18n.Locale) *table {
	t := &table{Grid: g, l: l, amounts: map[int64]string{}, cheapest: map[*sqlc.Product]int64{}}
	t.hrefs = [2]string{`<a href="` + club.Path(g.Actor.Club) + "/hire/confirm?", html.EscapeString(g.carried()) + `"` + g.target()}
	for i := range g.Day.Courts {
		t.titles = append(t.titles, html.EscapeString(g.Day.Courts[i].Title))
	}
	offers := make([]map[offerKey]offer, len(g.rows))
	for i, r := range g.rows {
		offers[i] = t.offersIn(r)
	}
	t.html.Grow(g.Size())
	for i, r := range g.rows {
		t.writeRow(r, offers[i])
	}
	return t
}

// target leads out of the embed's frame, in which no other page may show.
func (g *Grid) target() string {
	if g.Embedded {
		return ` target="_blank"`
	}
	return ""
}

func (t *table) offersIn(r row) map[offerKey]offer {
	offers := map[offerKey]offer{}
	for _, c := range r.cells {
		court := &t.Day.Courts[c.court]
		key := offerKey{court.Product, c.minutes}
		if _, isKnown := offers[key]; isKnown || c.minutes == 0 || court.Product == nil {
			continue
		}
		quote := t.Prices.Quote(court, r.start, c.minutes)
		offers[key] = offer{t.word(quote), quote.Amount, quote.IsOffSale}
		t.widest = max(t.widest, utf8.RuneCountInString(offers[key].text))
		if least, isKnown := t.cheapest[court.Product]; c.minutes == t.minutes && (!isKnown || quote.Amount < least) {
			t.cheapest[court.Product] = quote.Amount
		}
	}
	return offers
}

func (t *table) word(quote pricing.Result) string {
	if quote.PaysWith != pricing.Money {
		return quote.Total(t.l)
	}
	if quote.Currency != t.Actor.Club.Currency {
		return t.l.ShortMoney(quote.Amount, quote.Currency)
	}
	if t.amounts[quote.Amount] == "" {
		t.amounts[quote.Amount] = t.l.ShortMoney(quote.Amount, quote.Currency)
	}
	return t.amounts[quote.Amount]
}

func (t *table) write(parts ...string) {
	for _, part := range parts {
		t.html.WriteString(part)
	}
}

func (t *table) writeRow(r row, offers map[offerKey]offer) {
	clock := t.l.Clock(r.start, t.Actor.Zone())
	wall := r.start.In(t.Actor.Zone())
	t.write(`<tr data-hour="`, strconv.Itoa(wall.Hour()), `"`)
	if wall.Minute() == 0 {
		t.write(` class="on-hour"`)
	}
	if first, rest, hasHalves := strings.Cut(clock, " "); hasHalves { // On a phone, "AM" takes a line of its own.
		t.write(`><th scope="row"><span>`, first, "</span> <span>", rest, "</span></th>")
	} else {
		t.write(`><th scope="row">`, clock, "</th>")
	}
	for _, c := range r.cells {
		t.write("<td")
		if c.rows > 1 {
			t.write(` rowspan="`, strconv.Itoa(c.rows), `"`)
		}
		price := offers[offerKey{t.Day.Courts[c.court].Product, c.minutes}]
		switch {
		case c.minutes > 0 && !price.isOffSale:
			t.writeFree(c, clock, price)
		case c.occupant != nil:
			t.writeTaken(c.occupant.SeenBy(t.Actor))
		case c.isClosed:
			t.write(` class="is-closed"><span class="sr-only">`, t.l.T("hire.not_open"), "</span>")
		default:
			t.write(`><span class="sr-only">`, t.l.T("calendar.unavailable"), "</span>")
		}
		t.write("</td>")
	}
	t.write("</tr>")
}

// writeFree shows the time on a court that has no price.
func (t *table) writeFree(c cell, clock string, price offer) {
	t.write(` class="free`)
	if c.minutes == t.minutes && price.amount > t.cheapest[t.Day.Courts[c.court].Product] {
		t.write(" peak")
	}
	t.write(`">`, t.hrefs[0], c.query, t.hrefs[1], ` aria-label="`, t.titles[c.court], ", ", clock)
	if price.text == "" {
		t.write(`">`, clock, "</a>")
		return
	}
	text := html.EscapeString(price.text)
	if c.minutes == t.minutes {
		t.write(", ", text, `">`, text, "</a>")
		return
	}
	length := t.l.Duration(time.Duration(c.minutes) * time.Minute)
	t.write(", ", text, " ", length, `">`, text, " <small>", length, "</small></a>")
}

func (t *table) writeTaken(entry calendar.Entry) {
	class, text := "taken", entry.TitleIn(t.l)
	isMine := t.Marks.On(&entry) != ""
	switch {
	case isMine && (entry.IsHire || entry.Reserved):
		class, text = "taken mine", t.l.T("hire.yours")
	case isMine:
		class = "taken mine"
	case entry.IsClosure:
		class = "taken closure"
	case entry.Reserved:
		text = t.l.T("hire.taken")
	}
	t.write(` class="`, class, `">`)
	if entry.Reserved && !isMine {
		t.write("<div><span>", html.EscapeString(text), "</span></div>")
		return
	}
	t.write(`<a href="`, calendar.OccurrencePath(t.Actor.Club, entry.ID), `"`, t.target(), "><span>", html.EscapeString(text), "</span></a>")
}
