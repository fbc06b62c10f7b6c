package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"dayloom/internal/notify"
	"dayloom/static"
	"dayloom/views/accountview"
	"dayloom/web/request"
)

// channelPages are the ways by which notices leave the app: Web Push to the installed app, and turning mail off.
type channelPages struct {
	*site
	notices *notify.Service
}

func (p channelPages) mount(r pageRoutes) {
	r.anyone.GET("/sw.js", func(c echo.Context) error { return serveAsset(c, "worker.js") })
	r.anyone.GET("/manifest.webmanifest", serveManifest)
	r.signed.GET("/unsubscribe/:token", p.askToUnsubscribe)
	r.signed.POST("/unsubscribe/:token", p.unsubscribe)
	r.user.GET("/account/push", p.devices)
	r.user.POST("/account/push", p.addDevice)
	r.user.POST("/account/push/:id/delete", p.removeDevice)
}

type manifest struct {
	Name       string         `json:"name"`
	StartURL   string         `json:"start_url"`
	Display    string         `json:"display"`
	Background string         `json:"background_color"`
	Icons      []manifestIcon `json:"icons"`
}

type manifestIcon struct {
	Source string `json:"src"`
	Sizes  string `json:"sizes"`
	Type   string `json:"type"`
}

func serveManifest(c echo.Context) error {
	c.Response().Header().Set(echo.HeaderContentType, "application/manifest+json")
	c.Response().Header().Set(echo.HeaderCacheControl, "public, max-age=3600")
	return c.JSON(http.StatusOK, manifest{"Dayloom", "/", "standalone", "#f7f7f4", []manifestIcon{
		{static.URL("icon-192.png"), "192x192", "image/png"}, {static.URL("icon-512.png"), "512x512", "image/png"},
	}})
}

func (p channelPages) askToUnsubscribe(c echo.Context) error {
	mailing, err := p.notices.MailingOf(c.Param("token"))
	if err != nil {
		return err
	}
	return p.page(c, accountview.Unsubscribe(mailing.Topic, false))
}

// unsubscribe does not redirect, which RFC 8058 forbids.
func (p channelPages) unsubscribe(c echo.Context) error {
	mailing, err := p.notices.Unsubscribe(c.Request().Context(), c.Param("token"))
	if err != nil {
		return err
	}
	return p.page(c, accountview.Unsubscribe(mailing.Topic, true))
}

func (p channelPages) devices(c echo.Context) error {
	devices, err := p.notices.Devices(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return p.page(c, accountview.PushPage(devices, p.notices.PushKey()))
}

func (p channelPages) addDevice(c echo.Context) error {
	subscription, err := bind[notify.Subscription](c)
	if err == nil {
		err = p.notices.AddDevice(c.Request().Context(), request.User(c), subscription)
	}
	return p.finish(c, err, "/account/push", "common.saved")
}

func (p channelPages) removeDevice(c echo.Context) error {
	return p.finish(c, p.notices.RemoveDevice(c.Request().Context(), request.User(c).ID, request.ID(c, "id")), "/account/push", "common.saved")
}
