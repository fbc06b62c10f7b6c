package demo

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"

	"dayloom/internal/palette"
)

// giveLogo draws a flower with so many petals on a disc of the club's colour.
func (st *stage) giveLogo(petals float64) {
	const radius = 384 // Scaling it down smooths its edges.
	brand := palette.Parse(st.owner.Club.BrandColor)
	logo := image.NewNRGBA(image.Rect(-radius, -radius, radius, radius))
	for y := -radius; y < radius; y++ {
		for x := -radius; x < radius; x++ {
			distance, angle := math.Hypot(float64(x), float64(y))/radius, math.Atan2(float64(x), float64(-y))
			switch {
			case distance > 0.16 && distance < 0.52+0.2*math.Cos(petals*angle):
				logo.Set(x, y, color.White)
			case distance < 1:
				logo.Set(x, y, color.NRGBA{R: brand.R, G: brand.G, B: brand.B, A: math.MaxUint8})
			}
		}
	}
	var file bytes.Buffer
	st.do(func() error { return png.Encode(&file, logo) })
	st.do(func() error { return st.Clubs.SetLogo(st.ctx, st.owner, file.Bytes()) })
}
