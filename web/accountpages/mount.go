// Package accountpages serves signing in, a person's own account, and the admin's list of accounts.
package accountpages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	signInPages{s, use.Accounts, use.Clubs, use.Family, use.Calendar, use.Bookings, use.Billing}.mount(r)
	accountLinkPages{s, use.Accounts, use.Notices}.mount(r)
	accountPages{s, use.Accounts, use.Notices}.mount(r)
	secondFactorPages{s, use.Accounts}.mount(r)
	emailPages{s, use.Accounts, use.Notices}.mount(r)
	apiKeyPages{s, use.Accounts}.mount(r)
	myDataPages{s, use.Accounts, use.Exports}.mount(r)
	adminPages{s, use.Accounts}.mount(r)
}
