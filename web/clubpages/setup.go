package clubpages

import (
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"
	"golang.org/x/text/currency"
	"golang.org/x/text/language"

	"dayloom/internal/club"
	"dayloom/internal/demo"
	"dayloom/views/clubview"
	"dayloom/views/ui"
	"dayloom/web/site"
)

type setupPages struct {
	*site.Site
	clubs *club.Service
	demo  *demo.Loader
}

func (p setupPages) mount(r site.Routes) {
	setup := r.Anyone.Under("/setup/:token").With(p.requireToken)
	setup.GET("", p.form)
	setup.POST("", p.submit)
	setup.POST("/demo", p.loadDemo)
}

func (p setupPages) requireToken(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if err := p.clubs.CheckSetup(c.Request().Context(), c.Param("token")); err != nil {
			return err
		}
		return next(c)
	}
}

func setupPath(c echo.Context) string { return "/setup/" + c.Param("token") }

// suggestedSettings are a new club's, in the currency of the country that the browser's language suggests.
func suggestedSettings(c echo.Context) club.Settings {
	settings := club.DefaultSettings()
	if tags, _, _ := language.ParseAcceptLanguage(c.Request().Header.Get("Accept-Language")); len(tags) > 0 {
		if unit, confidence := currency.FromTag(tags[0]); confidence != language.No {
			settings.Currency = strings.ToLower(unit.String())
		}
	}
	return settings
}

func (p setupPages) form(c echo.Context) error {
	return p.Page(c, clubview.Setup(site.FormOf(club.Setup{Club: suggestedSettings(c)}), setupPath(c)))
}

func (p setupPages) submit(c echo.Context) error {
	var owner club.Actor
	in, err := site.Bind[club.Setup](c)
	if err == nil {
		in.SignUp = site.FromBrowser(c, in.SignUp)
		owner, err = p.clubs.SetUp(c.Request().Context(), c.Param("token"), in)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return clubview.Setup(f, setupPath(c)) })
	}
	if err := p.SignIn(c, owner.User); err != nil {
		return err
	}
	return p.Done(c, "/", "club.created")
}

func (p setupPages) loadDemo(c echo.Context) error {
	signIns, err := p.demo.Load(c.Request().Context())
	if err != nil {
		return err
	}
	return p.Page(c, clubview.DemoLoaded(signIns, setupPath(c)))
}
