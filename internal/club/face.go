package club

import (
	"context"
	"crypto/sha256"
	"fmt"
	"image"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/picture"
)

const (
	maxAboutLength   = 2000
	maxAddressLength = 300
)

// logoBox is large enough for a link's preview, and for the public home on a dense screen.
var logoBox = image.Pt(512, 256)

// Face is how a club shows itself, besides its logo. All of it is public.
type Face struct {
	BrandColor string `json:"brand_color"`
	About      string `json:"about"` // in Markdown
	Address    string `json:"address"`
	Phone      string `json:"phone"`
}

func FaceOf(c Club) Face {
	return Face{BrandColor: c.BrandColor, About: c.About, Address: c.Address, Phone: c.Phone}
}

func (in Face) checked(check *fault.Check) Face {
	return Face{
		BrandColor: check.Color("brand_color", in.BrandColor),
		About:      check.Paragraphs("about", in.About, maxAboutLength),
		Address:    check.Paragraphs("address", in.Address, maxAddressLength),
		Phone:      account.CheckPhone(check, "phone", in.Phone),
	}
}

// HomePath is the club's public home.
func HomePath(c Club) string { return Path(c) + "/home" }

// Logo is a PNG file.
func (s *Service) Logo(ctx context.Context, c Club) ([]byte, error) {
	return db.Found(s.db.LogoGet(ctx, c.ID))
}

func (s *Service) SetLogo(ctx context.Context, actor Actor, file []byte) error {
	if err := actor.Require(Owner); err != nil {
		return err
	}
	logo, err := picture.Fit(file, logoBox)
	if err != nil {
		return err
	}
	version := fmt.Sprintf("%.6x", sha256.Sum256(logo))
	return fault.During("store the logo", s.db.LogoSave(ctx, sqlc.LogoSaveParams{ClubID: actor.Club.ID, Png: logo, Version: version}))
}

func (s *Service) RemoveLogo(ctx context.Context, actor Actor) error {
	if err := actor.Require(Owner); err != nil {
		return err
	}
	return fault.During("delete the logo", s.db.LogoDelete(ctx, actor.Club.ID))
}
