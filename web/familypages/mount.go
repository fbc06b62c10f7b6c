// Package familypages serves a guardian's dependants, and the invitations to a family.
package familypages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	familyPages{s, use.Family, use.Notices}.mount(r)
	invitationPages{s, use.Family}.mount(r)
}
