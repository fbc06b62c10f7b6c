package hosting_test

import (
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"dayloom/internal/hosting"
	"dayloom/internal/i18n"
	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

func wantFinding(w *World, subject hosting.Subject, verdict hosting.Verdict, part string) {
	w.T.Helper()
	for _, finding := range w.Hosting.Examine(w.T.Context()) {
		if finding.Subject != subject {
			continue
		}
		text := finding.Text(i18n.English)
		if finding.Verdict != verdict || !strings.Contains(text, part) {
			w.T.Errorf("%s is %s (%s), want %s with %q", subject, finding.Verdict, text, verdict, part)
		}
		return
	}
	w.T.Errorf("nothing is said about %s", subject)
}

func TestWhatIsNotSetUpIsOnlyAdvice(t *testing.T) {
	t.Parallel()
	page := New(t).Admin("Ada").Open("/admin").Follow("Health").Shows("Nothing is broken.", "--domain")
	Equal(t, "subjects", page.Texts("main li b"),
		[]string{"Database", "Disk", "Base address", "Certificate", "Mail", "Backups", "Failed jobs", "Payment webhooks"})
}

func TestTheAddressAndAProxysCertificate(t *testing.T) {
	t.Parallel()
	w := New(t)
	proxy, stranger := httptest.NewUnstartedServer(w.Router()), httptest.NewTLSServer(http.NotFoundHandler())
	proxy.Config.ErrorLog = log.New(io.Discard, "", 0)
	proxy.StartTLS()
	defer proxy.Close()
	defer stranger.Close()
	w.Hosting.BaseURL = proxy.URL
	wantFinding(w, hosting.Certificate, hosting.Broken, "Browsers will refuse it")
	w.Hosting.Transport = proxy.Client().Transport
	wantFinding(w, hosting.Address, hosting.Fine, proxy.URL)
	wantFinding(w, hosting.Certificate, hosting.Fine, "valid until")
	w.Clock.Set(proxy.Certificate().NotAfter.AddDate(0, 0, -3))
	wantFinding(w, hosting.Certificate, hosting.Broken, "has not been renewed")

	w.Hosting.BaseURL, w.Hosting.Domain = stranger.URL, "club.test"
	wantFinding(w, hosting.Address, hosting.Broken, "404")
	wantFinding(w, hosting.Certificate, hosting.Broken, "None is stored for club.test")
}

func TestAJobIsBrokenOnlyOnceItHasRunOut(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Exec("INSERT INTO river_job (kind, args, max_attempts, state, finalized_at) VALUES ('send_mail', '{}', 1, 'cancelled', now())")
	wantFinding(w, hosting.Jobs, hosting.Advice, "1 job has failed")
	w.Exec("UPDATE river_job SET state = 'discarded'")
	wantFinding(w, hosting.Jobs, hosting.Broken, "try it again")
	w.Admin("Ada").Open("/admin/health").Shows("Something is broken.")
}

func TestWebhooks(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	wantFinding(k.World, hosting.Webhooks, hosting.Advice, "none from Stripe")
	refuse := func() { k.Visitor().API("POST", "/webhooks/stripe/home", JSON{}).Want(http.StatusBadRequest) }
	refuse()
	wantFinding(k.World, hosting.Webhooks, hosting.Broken, "wrong signature")
	k.PayFor(k.Home.Member("Ana").Book(k.Date).CheckoutURL)
	wantFinding(k.World, hosting.Webhooks, hosting.Fine, "was accepted")
	refuse()
	k.Connect(k.Home)
	wantFinding(k.World, hosting.Webhooks, hosting.Advice, "none from Stripe")
	wantFinding(On(t, k.DatabaseURL, Env("DAYLOOM_SECRET", "another")), hosting.Webhooks, hosting.Broken, "another DAYLOOM_SECRET")
}
