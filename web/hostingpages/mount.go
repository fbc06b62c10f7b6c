// Package hostingpages serves the admin's pages for the site's health, its backups and its mail server.
package hostingpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/hosting"
	"dayloom/views/hostingview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type pages struct {
	*site.Site
	hosting *hosting.Service
}

func Mount(s *site.Site, r site.Routes, use site.Services) {
	p := pages{s, use.Hosting}
	r.Admin.GET("/health", p.health)
	r.Admin.GET("/backups", func(c echo.Context) error { return p.backups(c, nil) })
	r.Admin.POST("/backups", p.backUp)
	r.Admin.POST("/backups/latest", p.download)
	r.Admin.GET("/mail", func(c echo.Context) error { return p.mail(c, nil) })
	r.Admin.POST("/mail", p.setUpMail)
	r.Admin.POST("/mail/trial", p.tryMail)
	r.Admin.POST("/mail/off", p.turnMailOff)
}

func (p pages) health(c echo.Context) error {
	findings, err := p.hosting.Health(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	return p.Page(c, hostingview.Health(findings))
}
