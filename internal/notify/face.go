package notify

import (
	"cmp"
	"context"
	"net/url"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/palette"
)

// face is how the club that a mail speaks for shows itself. Without one, only the colours are set.
type face struct {
	Name, LogoURL string
	Contact       string
	Brand, Button string
}

// LogoPath is empty for a club without a logo. It changes with the picture, so browsers may keep that for good.
func LogoPath(c sqlc.Club) string {
	if c.LogoVersion == "" {
		return ""
	}
	return "/c/" + c.ShortName + "/logo.png?v=" + c.LogoVersion
}

// faceOf finds the club when the mail is delivered, so that a booking pays nothing for it.
func (s *Service) faceOf(ctx context.Context, to, path string) (face, error) {
	params := sqlc.ClubGetOfMailParams{Email: to}
	if link, err := url.Parse(path); err == nil {
		switch segments := append(strings.Split(link.Path, "/"), "", ""); segments[1] {
		case "c":
			params.ShortName = segments[2]
		case "orders":
			params.OrderID, _ = uuid.Parse(segments[2])
		}
	}
	c, err := s.db.ClubGetOfMail(ctx, params)
	if err != nil && !db.NoRows(err) {
		return face{}, fault.During("find the mail's club", err)
	}
	brand := palette.Parse(cmp.Or(c.BrandColor, palette.Usual))
	f := face{Name: c.Name, Brand: brand.String(), Button: palette.Light(brand).Accent.String()}
	f.Contact = strings.TrimSpace(c.Address + "\n" + c.Phone)
	if logo := LogoPath(c); logo != "" {
		f.LogoURL = s.URL(logo)
	}
	return f, nil
}

// localeFor has the reader's language and clock, and the words of the notice's club.
func (n Notice) localeFor(reader sqlc.User) *i18n.Locale {
	c := cmp.Or(n.Club, &sqlc.Club{})
	return i18n.For(reader.Language).WithWordsOf(c.Kind).WithHabitsOfZone(cmp.Or(reader.Timezone, c.Timezone))
}
