package accountpages

import (
	"cmp"
	"errors"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/views/accountview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type secondFactorPages struct {
	*site.Site
	accounts *account.Service
}

func (p secondFactorPages) mount(r site.Routes) {
	r.User.GET(account.SecondFactorPath, func(c echo.Context) error { return p.show(c, nil) })
	r.User.POST(account.SecondFactorPath, p.begin)
	r.User.POST(account.SecondFactorPath+"/confirm", p.confirm)
	r.User.POST(account.SecondFactorPath+"/codes", p.renewCodes)
	r.User.POST(account.SecondFactorPath+"/off", p.turnOff)
}

func (p secondFactorPages) show(c echo.Context, refusal error) (err error) {
	ctx, session := c.Request().Context(), request.Session(c)
	page := accountview.SecondFactor{MustVerifyFirst: p.accounts.MustVerifyFirst(session.User)}
	if session.User.HasSecondFactor {
		page.CodesLeft, err = p.accounts.RecoveryCodesLeft(ctx, session.User.ID)
	} else {
		page.Pairing, err = p.accounts.BegunPairing(ctx, session)
	}
	if err != nil && !errors.Is(err, account.ErrNotBegun) {
		return err
	}
	view := func(f ui.Form) templ.Component { return accountview.SecondFactorPage(page, f) }
	if refusal != nil {
		return p.Reject(c, refusal, view)
	}
	return p.Page(c, view(site.QueryForm(c)))
}

func (p secondFactorPages) begin(c echo.Context) error {
	if _, err := p.accounts.BeginSecondFactor(c.Request().Context(), request.Session(c), c.FormValue("password"), request.Client(c)); err != nil {
		return p.show(c, err)
	}
	return p.Redirect(c, ui.WithNext(account.SecondFactorPath, c.FormValue("next")))
}

func (p secondFactorPages) confirm(c echo.Context) error {
	session := request.Session(c)
	codes, err := p.accounts.ConfirmSecondFactor(c.Request().Context(), session, c.FormValue("code"))
	if err != nil {
		return p.show(c, err)
	}
	session.User.HasSecondFactor = true // So that this page's menu already has the roles that were withheld.
	request.SetSession(c, session)
	return p.showCodes(c, codes)
}

// showCodes does not redirect, since the codes would have to wait somewhere to be shown.
func (p secondFactorPages) showCodes(c echo.Context, codes []string) error {
	site.TookEffect(c, account.SecondFactorPath)
	return p.Page(c, accountview.RecoveryCodes(codes, site.LocalPath(cmp.Or(c.FormValue("next"), "/account"))))
}

func proofOf(c echo.Context) account.Proof {
	return account.Proof{Password: c.FormValue("password"), Code: c.FormValue("code")}
}

func (p secondFactorPages) renewCodes(c echo.Context) error {
	codes, err := p.accounts.RenewRecoveryCodes(c.Request().Context(), request.Session(c), proofOf(c), request.Client(c))
	if err != nil {
		return p.show(c, err)
	}
	return p.showCodes(c, codes)
}

func (p secondFactorPages) turnOff(c echo.Context) error {
	if err := p.accounts.TurnOffSecondFactor(c.Request().Context(), request.Session(c), proofOf(c), request.Client(c)); err != nil {
		return p.show(c, err)
	}
	return p.Done(c, account.SecondFactorPath, "second_factor.turned_off")
}
