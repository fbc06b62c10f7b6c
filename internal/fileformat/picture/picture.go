// Package picture reads an uploaded picture and writes it anew, so that nothing but its pixels is ever served.
package picture

import (
	"bytes"
	"image"
	_ "image/gif"  // Registers the format.
	_ "image/jpeg" // Registers the format.
	"image/png"

	"golang.org/x/image/draw"
	_ "golang.org/x/image/webp" // Registers the format.

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const (
	// MaxBytes is the size of the largest upload.
	MaxBytes = 5 << 20

	// A small file can claim any size, and decoding takes up to eight bytes for each pixel.
	maxMegapixels = 13
)

var (
	errUnreadable    = fault.BadField("file", i18n.T("picture.unreadable"))
	errTooManyBytes  = fault.BadField("file", i18n.N("picture.too_many_bytes", MaxBytes>>20))
	errTooManyPixels = fault.BadField("file", i18n.N("picture.too_many_pixels", maxMegapixels))
)

// Fit takes a PNG, JPEG, GIF or WebP file, and returns a PNG of the same shape that is no larger than the box.
func Fit(file []byte, box image.Point) ([]byte, error) {
	if len(file) > MaxBytes {
		return nil, errTooManyBytes
	}
	header, _, err := image.DecodeConfig(bytes.NewReader(file))
	switch {
	case err != nil || header.Width < 1 || header.Height < 1:
		return nil, errUnreadable
	case header.Width > maxMegapixels*1_000_000/header.Height:
		return nil, errTooManyPixels
	}
	source, _, err := image.Decode(bytes.NewReader(file))
	if err != nil || source.Bounds().Empty() {
		return nil, errUnreadable
	}
	fitted := image.NewNRGBA(image.Rectangle{Max: sizeIn(source.Bounds().Size(), box)})
	draw.CatmullRom.Scale(fitted, fitted.Bounds(), source, source.Bounds(), draw.Src, nil)
	var out bytes.Buffer
	err = png.Encode(&out, fitted)
	return out.Bytes(), fault.During("write the picture", err)
}

func sizeIn(size, box image.Point) image.Point {
	scale := min(1, float64(box.X)/float64(size.X), float64(box.Y)/float64(size.Y))
	return image.Pt(max(1, int(scale*float64(size.X))), max(1, int(scale*float64(size.Y))))
}
