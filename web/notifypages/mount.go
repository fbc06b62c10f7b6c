// Package notifypages serves the inbox, and the settings for push and mail.
package notifypages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	inboxPages{s, use.Notices}.mount(r)
	channelPages{s, use.Notices}.mount(r)
}
