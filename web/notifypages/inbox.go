package notifypages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/notify"
	"dayloom/views/notifyview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type inboxPages struct {
	*site.Site
	notices *notify.Service
}

func (p inboxPages) mount(r site.Routes) {
	r.User.GET("/inbox", p.inbox)
}

func (p inboxPages) inbox(c echo.Context) error {
	ctx, user := c.Request().Context(), request.User(c)
	notices, err := p.notices.Inbox(ctx, user.ID, site.PageOf(c))
	if err != nil {
		return err
	}
	if err := p.notices.MarkRead(ctx, user.ID, notices.Items); err != nil {
		return err
	}
	return p.Page(c, notifyview.Inbox(notices))
}
