package club

import (
	"context"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/idna"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const maxEmbedSites = 20

// A site goes into a Content-Security-Policy header, so nothing but an origin may pass.
var siteHost = regexp.MustCompile(`^(\*\.)?[a-z0-9-]+(\.[a-z0-9-]+)*(:\d{1,5})?$`)

// SetEmbedSites limits which sites may frame the club's calendar; none allows all. It takes addresses as people paste
// them, and returns their origins.
func (s *Service) SetEmbedSites(ctx context.Context, actor Actor, sites []string) ([]string, error) {
	if err := actor.Require(Staff); err != nil {
		return nil, err
	}
	if len(sites) > maxEmbedSites {
		return nil, fault.BadField("sites", i18n.N("invalid.too_many", maxEmbedSites))
	}
	origins := []string{}
	for _, site := range sites {
		origin, ok := originOf(site)
		if !ok {
			return nil, fault.BadField("sites", i18n.T("club.bad_site", "site", site))
		}
		if !slices.Contains(origins, origin) {
			origins = append(origins, origin)
		}
	}
	return origins, s.db.ClubSetEmbedSites(ctx, actor.Club.ID, origins)
}

func originOf(site string) (string, bool) {
	if !strings.Contains(site, "://") {
		site = "https://" + site
	}
	u, err := url.Parse(site)
	if err != nil || u.Scheme != "https" && u.Scheme != "http" {
		return "", false
	}
	host, err := idna.ToASCII(strings.ToLower(u.Host))
	return u.Scheme + "://" + host, err == nil && siteHost.MatchString(host)
}
