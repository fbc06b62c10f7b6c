package apptest

import (
	"bytes"
	"errors"
	"maps"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"

	"github.com/PuerkitoBio/goquery"

	"dayloom/internal/account"
	"dayloom/views/ui"
)

// Page is a page as a browser without scripts would have it.
type Page struct {
	*Reply
	*goquery.Document
	person *Person
}

// Open gets a page, following redirects.
func (p *Person) Open(path string) *Page {
	p.w.T.Helper()
	p.signIn()
	return p.page(p.do(p.client, http.MethodGet, path, http.Header{}, nil))
}

func (p *Person) signIn() {
	p.w.T.Helper()
	now := p.w.Clock.Now()
	if p.Email == "" || now.Before(p.signedInAt.Add(account.SessionLife)) {
		return
	}
	p.signedInAt = now
	p.Open("/signin").Submit("/signin", url.Values{"email": {p.Email}, "password": {Password}}).Want(http.StatusOK)
}

func (p *Person) page(reply *Reply) *Page {
	p.w.T.Helper()
	doc, err := goquery.NewDocumentFromReader(bytes.NewReader(reply.Body))
	p.w.Must(err)
	return &Page{reply, doc, p}
}

// Request sends a form's values with a good CSRF token, whether or not any page has that form, and follows no redirect.
func (p *Person) Request(method, path string, values url.Values) *Reply {
	p.w.T.Helper()
	form := url.Values{}
	if p.signIn(); method != http.MethodGet {
		maps.Copy(form, values)
		form.Set(ui.CSRFField, p.Open("/signin").Find("[name="+ui.CSRFField+"]").AttrOr("value", ""))
	}
	return p.do(&http.Client{Jar: p.client.Jar, CheckRedirect: stayPut}, method, path, formHeader(), []byte(form.Encode()))
}

// Resend posts a form that already has its CSRF token, in a single request.
func (p *Person) Resend(path string, form []byte) *Reply {
	p.w.T.Helper()
	return p.do(p.client, http.MethodPost, path, formHeader(), form)
}

// Post is Resend without following the redirect.
func (p *Person) Post(path string, form url.Values) *Reply {
	p.w.T.Helper()
	return p.do(&http.Client{Jar: p.client.Jar, CheckRedirect: stayPut}, http.MethodPost, path, formHeader(), []byte(form.Encode()))
}

func formHeader() http.Header {
	return http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}
}

func textOf(s *goquery.Selection) string { return strings.Join(strings.Fields(s.Text()), " ") }

// Texts is the text of each element that matches.
func (pg *Page) Texts(selector string) []string {
	return pg.Find(selector).Map(func(_ int, s *goquery.Selection) string { return textOf(s) })
}

// Shows fails the test unless the page has each text.
func (pg *Page) Shows(texts ...string) *Page {
	pg.t.Helper()
	for _, text := range texts {
		if !strings.Contains(textOf(pg.Selection), text) {
			pg.t.Fatalf("%s does not show %q: %s", pg.request, text, pg.summary())
		}
	}
	return pg
}

// Hides fails the test if any of the texts is anywhere in the page's source.
func (pg *Page) Hides(texts ...string) *Page {
	pg.t.Helper()
	for _, text := range texts {
		if bytes.Contains(pg.Body, []byte(text)) {
			pg.t.Fatalf("%s gives away %q: %s", pg.request, text, pg.summary())
		}
	}
	return pg
}

func (pg *Page) withText(selector, text string) *goquery.Selection {
	pg.t.Helper()
	found := pg.Find(selector).FilterFunction(func(_ int, s *goquery.Selection) bool {
		return strings.Contains(textOf(s)+s.AttrOr("aria-label", ""), text)
	})
	if found.Length() == 0 {
		pg.t.Fatalf("%s has no %s with %q: %s", pg.request, selector, text, pg.summary())
	}
	return found.First()
}

func (pg *Page) resolve(reference string) string {
	here, _ := url.Parse(pg.URL)
	target, _ := here.Parse(reference)
	return target.RequestURI()
}

// Follow opens the first link in the page's main part that has this text.
func (pg *Page) Follow(text string) *Page {
	pg.t.Helper()
	return pg.person.Open(pg.resolve(pg.withText("main a", text).AttrOr("href", "")))
}

// Press sends the form of the first button that has this text, with these fields changed, and agrees if it asks first.
func (pg *Page) Press(text string, changes url.Values) *Page {
	pg.t.Helper()
	next := pg.PressOnly(text, changes)
	if question := next.Find("form#question"); question.Length() > 0 {
		return next.send(question, FormValues(question))
	}
	return next
}

// PressOnly is Press that leaves a question unanswered.
func (pg *Page) PressOnly(text string, changes url.Values) *Page {
	pg.t.Helper()
	button := pg.withText("form button", text)
	values := FormValues(button.Closest("form"))
	if name, named := button.Attr("name"); named {
		values.Set(name, button.AttrOr("value", ""))
	}
	maps.Copy(values, changes)
	form := button.Closest("form").Clone()
	if action, has := button.Attr("formaction"); has {
		form.SetAttr("action", action)
	}
	return pg.send(form, values)
}

// Submit is Press for the form whose action starts like this.
func (pg *Page) Submit(action string, changes url.Values) *Page {
	pg.t.Helper()
	form := pg.Find(`form[action^="` + action + `"]`).First()
	if form.Length() == 0 {
		pg.t.Fatalf("%s has no form for %s: %s", pg.request, action, pg.summary())
	}
	values := FormValues(form)
	maps.Copy(values, changes)
	return pg.send(form, values)
}

func (pg *Page) send(form *goquery.Selection, values url.Values) *Page {
	pg.t.Helper()
	p, action := pg.person, pg.resolve(form.AttrOr("action", ""))
	if form.AttrOr("method", "get") == "get" {
		path, _, _ := strings.Cut(action, "?")
		return p.Open(path + "?" + values.Encode())
	}
	return p.page(p.do(p.client, http.MethodPost, action, formHeader(), []byte(values.Encode())))
}

// Upload sends a file through the form whose action ends like this.
func (pg *Page) Upload(action, name string, content []byte) *Page {
	pg.t.Helper()
	form := pg.Find(`form[enctype][action$="` + action + `"]`)
	return pg.sendFile(form.AttrOr("action", ""), url.Values{ui.CSRFField: FormValues(form)[ui.CSRFField]}, name, content)
}

// UploadWith sends a file and a whole form through the button that has this text and an action of its own.
func (pg *Page) UploadWith(text, name string, content []byte) *Page {
	pg.t.Helper()
	button := pg.withText("button[formaction]", text)
	return pg.sendFile(button.AttrOr("formaction", ""), FormValues(button.Closest("form")), name, content)
}

func (pg *Page) sendFile(action string, fields url.Values, name string, content []byte) *Page {
	pg.t.Helper()
	var body bytes.Buffer
	p, parts := pg.person, multipart.NewWriter(&body)
	for field, values := range fields {
		for _, value := range values {
			p.w.Must(parts.WriteField(field, value))
		}
	}
	file, err := parts.CreateFormFile("file", name)
	p.w.Must(err)
	_, err = file.Write(content)
	p.w.Must(errors.Join(err, parts.Close()))
	return p.page(p.do(p.client, http.MethodPost, action, http.Header{"Content-Type": {parts.FormDataContentType()}}, body.Bytes()))
}

// Value is what the page's forms would send under this name.
func (pg *Page) Value(name string) string { return FormValues(pg.Find("main form")).Get(name) }

// FormValues is what a browser would send for the form as it stands.
func FormValues(form *goquery.Selection) url.Values {
	values := url.Values{}
	for _, field := range form.Find("input[name], textarea[name], select[name]").EachIter() {
		name := field.AttrOr("name", "")
		switch {
		case field.Is("textarea"):
			values.Add(name, field.Text())
		case field.Is("select"):
			values.Add(name, field.Find("option[selected]").AddSelection(field.Find("option")).AttrOr("value", ""))
		case !field.Is("[type=checkbox], [type=radio], [type=file]") || field.Is("[checked]"):
			values.Add(name, field.AttrOr("value", ""))
		}
	}
	return values
}

// Fields makes form values from pairs of name and value. A name may come more than once.
func Fields(pairs ...string) url.Values {
	values := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		values.Add(pairs[i], pairs[i+1])
	}
	return values
}
