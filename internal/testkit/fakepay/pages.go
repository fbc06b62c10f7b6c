package fakepay

import (
	"html/template"
	"io"
	"net/http"
	"strings"
)

var checkoutPage = template.Must(template.New("").Parse(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Test checkout</title>
<main>
  <h1>{{.Name}}</h1>
  <p id="amount">{{.Amount}} {{.Currency}}</p>
  {{if .IsOpen}}<form method="post"><button id="pay">Pay</button></form>{{else}}<p>This checkout is closed.</p>{{end}}
  {{with .CancelURL}}<a id="back" href="{{.}}">Back</a>{{end}}
</main>`))

func (s *Server) checkoutURL(c *checkout) string { return s.URL + "/pay/" + c.id }
func (s *Server) portalURL(c *customer) string   { return s.URL + "/portal/" + c.id }

// PortalOwner is the address of the customer whose invoices and cards a portal link shows, or "" for any other link.
func (s *Server) PortalOwner(url string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if owner := find(s.customers, func(c *customer) bool { return s.portalURL(c) == url }); owner != nil {
		return owner.email
	}
	return ""
}

// showCheckout is the hosted page. Its button is #pay, and its way back is #back.
func (s *Server) showCheckout(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := s.checkout(r.PathValue("id"))
	if c == nil {
		http.NotFound(w, r)
		return
	}
	_ = checkoutPage.Execute(w, struct { // The browser may have gone.
		Name, Currency, CancelURL string
		Amount                    int64
		IsOpen                    bool
	}{c.name, c.price.currency, c.cancelURL, c.price.amount, c.isOpen()})
}

func (s *Server) submitCheckout(w http.ResponseWriter, r *http.Request) {
	var next string
	s.locked(func() {
		if c := s.checkout(r.PathValue("id")); c != nil && s.mayComplete(c) {
			s.complete(c)
			next = strings.NewReplacer("{CHECKOUT_ID}", c.id, "{CHECKOUT_SESSION_ID}", c.id).Replace(c.successURL)
		}
	})
	if next == "" {
		http.Error(w, "This checkout is closed.", http.StatusGone)
		return
	}
	s.postQueued()
	http.Redirect(w, r, next, http.StatusSeeOther)
}

func showPortal(w http.ResponseWriter, _ *http.Request) {
	_, _ = io.WriteString(w, `<!doctype html><html lang="en"><title>Test portal</title><h1>Customer portal</h1>`)
}
