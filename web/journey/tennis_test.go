package journey_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"strings"
	"testing"

	"dayloom/internal/testkit/browser"

	. "dayloom/internal/testkit/apptest"
)

// tennisClub begins on Monday 4 January 2027, at 10:00 in Madrid.
type tennisClub struct {
	*site
	ana, bea *browser.Tab // members, on their phones
}

func TestATennisClubInMadrid(t *testing.T) {
	c := &tennisClub{site: setUp(t, setup{language: "es", kind: "sports", name: "Tenis Retiro", zone: "Europe/Madrid", currency: "eur"})}
	c.setsItsPrices()
	c.addsSixCourts()
	c.sellsTheClubYear()
	c.sharesOutThePeak()
	c.aMemberHasACourtInTwoTaps()
	c.doublesNamePartnersAndAGuest()
	c.theSecretaryBooksForACaller()
	c.aParentBooksTwoChildrenOnACourse()
	c.aCoachOffersLessons()
	c.rainClosesTheOutdoorCourts()
	c.showsItsOwnFace()
	c.writesToAllMembers()
	c.theTreasurerClosesTheMonth()
	c.billsInAugust()
	c.CheckInvariants()
}

func (c *tennisClub) setsItsPrices() {
	o := c.owner
	for _, court := range []struct{ name, visitor, visitorPeak, memberPeak string }{{"Exterior", "12", "18", "6"}, {"Cubierta", "16", "22", "9"}} {
		o.Go("Dinero", "Precios", "Añadir un precio")
		o.Fill("name", court.name, "price_in_cents", court.visitor)
		o.Click("Más condiciones")
		o.Click("Impuesto")
		o.Fill("guest_fee_in_cents", "4", "tax_percent", "21")
		o.Go("Guardar", court.name, "Otros precios para socios, horas punta o temporadas")
		o.Fill("member_price", "0", "start_time", "18:00", "end_time", "22:00")
		o.Fill("member_peak_price", court.memberPeak, "visitor_peak_price", court.visitorPeak)
		o.Go("Guardar")
	}
}

func (c *tennisClub) addsSixCourts() {
	o := c.owner
	o.Go("Hoy", "Añadir pista o sala")
	o.Fill("name", "Pista", "business_hours[0].start_time", "08:00", "business_hours[0].end_time", "22:00")
	o.Tick("is_hireable", "true")
	o.Tick("setting", "outdoor")
	o.Choose("hire_product_id", "Exterior")
	for number := 1; number <= 6; number++ {
		o.Fill("title", fmt.Sprint("Pista ", number))
		if number == 5 {
			o.Tick("setting", "indoor")
			o.Choose("hire_product_id", "Cubierta")
		}
		o.Go("Guardar y añadir otra")
	}
	visitor := c.phone()
	visitor.Sees("Tenis Retiro", "12,00")
	visitor.Go("Reservar pista")
	visitor.Sees("Pista 6", "Cubierta", "21:00", "22")
}

func (c *tennisClub) sellsTheClubYear() {
	o := c.owner
	o.Go("Ajustes", "Recibos")
	o.Fill("legal_name", "Club de Tenis Retiro", "bank_details", "ES00 0000 0000 00")
	o.Go("Guardar", "Dinero", "Precios", "Añadir una cuota")
	o.Fill("name", "Cuota familiar", "price_in_cents", "365")
	o.Tick("billing_cycle", "yearly")
	o.Click("Qué incluye")
	o.Tick("covers_dependants", "true")
	o.Click("Cuotas, temporada y pausas")
	o.Fill("bill_days_ahead", "25", "year_starts_on", "09-01")
	o.Go("Guardar")

	c.ana, c.bea = c.phone(), c.phone()
	for name, member := range map[string]*browser.Tab{"Ana": c.ana, "Bea": c.bea} {
		member.Go("Tienda", "Inicia sesión para comprar", "Crear una cuenta")
		signUp(member, name, strings.ToLower(name)+"@example.org")
		member.Go("Comprar")
		member.Sees("240,00", "ES00 0000 0000 00")
		o.Go("Personas", name, "Transferencia")
	}
}

func (c *tennisClub) sharesOutThePeak() {
	o := c.owner
	o.Go("Ajustes", "Reservas")
	o.Click("Reparto de las pistas")
	o.Go("Limitar las horas o reservas por persona", "Añadir un cupo")
	o.Fill("max_minutes", "120", "per", "week", "start_time", "18:00", "end_time", "22:00")
	o.Go("Guardar")
}

// tapCell opens the sheet for a day of the first week, from the grid.
func tapCell(tab *browser.Tab, day, court, hour int) {
	tab.GoOn(fmt.Sprintf(`main a[href*="date=2027-01-%02d"]`, day))
	tab.ClickOn(fmt.Sprintf(`tr.on-hour[data-hour="%d"] a[aria-label*="Pista %d"]`, hour, court))
	tab.Until(`document.querySelector("dialog[open] #hire-total")`)
}

const bookInSheet = "#hire-total button.primary"

func (c *tennisClub) aMemberHasACourtInTwoTaps() {
	c.ana.Go("Reservar pista")
	tapCell(c.ana, 5, 1, 18)
	c.ana.Sees("6,00")
	c.ana.GoOn(bookInSheet)
	c.inbox(c.ana, "Pista 1")
}

func (c *tennisClub) doublesNamePartnersAndAGuest() {
	ana := c.ana
	ana.Go("Reservar pista")
	tapCell(ana, 6, 5, 19)
	ana.Click("Añadir compañeros o invitados")
	ana.Fill("search", "Bea")
	ana.Tick("partner_ids", "Bea")
	ana.Fill("guests", "Gus")
	ana.Sees("13,00")
	ana.GoOn(bookInSheet)
	c.inbox(c.bea, "Pista 5")

	ana.Go("Reservar pista")
	tapCell(ana, 7, 2, 20)
	ana.Until(`!document.querySelector("` + bookInSheet + `")`)
	ana.Sees("2 h")
}

func (c *tennisClub) theSecretaryBooksForACaller() {
	o := c.owner
	o.Go("Calendario")
	tapCell(o, 5, 2, 11)
	o.Fill("caller", "Bea")
	o.ClickOn("#callers a")
	o.Sees("Otra persona")
	o.GoOn(bookInSheet)
	c.inbox(c.bea, "Pista 2")
}

func (c *tennisClub) aParentBooksTwoChildrenOnACourse() {
	o, bea := c.owner, c.bea
	o.Go("Calendario", "Eventos", "Nuevo evento")
	o.Fill("title", "Escuela infantil", "date", "2027-01-12", "start", "17:00", "frequency", "weekly", "ends", "count", "count", "10")
	o.Fill("registration_type", "PER_SERIES", "typed_price", "90")
	o.Tick("resource_ids", "Pista 3")
	o.Click("Descripción y más opciones")
	o.Fill("min_age", "7", "max_age", "10")
	o.Go("Guardar")

	bea.Open(c.club + "?date=2027-01-12")
	bea.Go("Escuela infantil")
	course := bea.URL()
	for name, born := range map[string]string{"Leo": "2018-05-01", "Mia": "2019-02-01"} {
		bea.Open(c.URL + "/family")
		bea.Fill("name", name, "birth_date", born)
		bea.Go("Añadir a un menor")
	}
	bea.Open(course)
	bea.Tick("user_ids", "Leo", "Mia")
	bea.Sees("180,00")
	bea.Submit()
	o.Go("Personas", "Bea", "Tarjeta")
}

func (c *tennisClub) aCoachOffersLessons() {
	o := c.owner
	o.Go("Personas")
	o.Click("Invitar a alguien")
	o.Fill("email", "carlos@example.org", "role", "coach")
	o.GoOn(`form:has([name="role"]) button`)
	carlos := c.accept("Carlos", "carlos@example.org")
	carlos.Go("Eventos", "Ofrecer clases particulares")
	carlos.Fill("title", "Clase con Carlos", "date", "2027-01-07", "start", "16:00", "end", "20:00", "lesson_min", "60", "typed_price", "30")
	carlos.Tick("resource_ids", "Pista 6")
	carlos.Go("Guardar")

	c.ana.Open(c.club + "?date=2027-01-07")
	c.ana.Sees("16:00–17:00", "19:00–20:00")
	c.ana.Go("17:00–18:00")
	c.ana.Submit()
	c.ana.Go("Cancelar mi reserva")
	c.inbox(carlos, "Ana")
	Equal(c.t, "the coach's notices", strings.Count(browser.Eval[string](carlos, `document.querySelector("main").innerText`), "17:00–18:00"), 2)
}

func (c *tennisClub) rainClosesTheOutdoorCourts() {
	o := c.owner
	o.Go("Calendario")
	o.GoOn(`main a[href*="date=2027-01-05"]`)
	o.Go("Cerrar temporalmente")
	o.Fill("title", "Lluvia", "start", "15:00")
	o.Tick("resource_ids", "Pista 1", "Pista 2", "Pista 3", "Pista 4")
	o.Go("Ver qué se cancela")
	o.Sees("Ana")
	o.Go("Continuar y guardar")
	c.inbox(c.ana, "Lluvia")
	c.bea.Open(c.URL + "/bookings")
	c.bea.Sees("Pista 2")
}

func (c *tennisClub) showsItsOwnFace() {
	var logo bytes.Buffer
	c.Must(png.Encode(&logo, image.NewGray(image.Rect(0, 0, 64, 64))))
	o := c.owner
	o.Go("Ajustes", "Logo y datos")
	o.Attach(`[name="file"]`, c.file("logo.png", logo.Bytes()))
	o.Go("Subir el logo")
	o.Fill("brand_color", "#d9480f")
	o.Go("Guardar")

	c.ana.Open(c.URL + "/embed/club?view=courts&lang=es")
	c.ana.Until(`document.querySelector(".logo").naturalWidth === 64 && document.documentElement.style.cssText.includes("#d9480f")`)
	c.ana.CheckAccessibility()
}

func (c *tennisClub) writesToAllMembers() {
	o := c.owner
	o.Go("Personas", "Comunicados", "Nuevo comunicado")
	o.Tick("audience", "members")
	o.Fill("subject", "Asamblea de socios", "body", "El sábado a las 12.")
	o.Submit()
	o.Submit()
	mail := c.lastMail("ana@example.org")
	Equal(c.t, "the mail has the subject, in the club's colour", strings.Contains(mail.Subject, "Asamblea de socios") && strings.Contains(mail.Parts["text/html"], "#d9480f"), true)
}

func (c *tennisClub) theTreasurerClosesTheMonth() {
	o := c.owner
	o.Go("Dinero", "Informes", "Contabilidad")
	o.Sees("480,00", "180,00", "Ana", "13,00")
}

func (c *tennisClub) billsInAugust() {
	c.RunUpkeep("2027-08-10T03:00:00Z")
	mail := c.lastMail("ana@example.org").Parts["text/plain"]
	Equal(c.t, "the bill has the fee and the account", strings.Contains(mail, "365,00") && strings.Contains(mail, "ES00 0000 0000 00"), true)
}
