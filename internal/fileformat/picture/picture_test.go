package picture

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"image/png"
	"testing"
)

var box = image.Pt(400, 200)

func photo(tb testing.TB, width, height int) []byte {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, image.NewGray(image.Rect(0, 0, width, height)), nil); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func TestAPictureKeepsItsShapeAndNothingElse(t *testing.T) {
	for size, want := range map[image.Point]image.Point{{1000, 1000}: {200, 200}, {1600, 200}: {400, 50}, {30, 20}: {30, 20}, {4000, 1}: {400, 1}} {
		out, err := Fit(append(photo(t, size.X, size.Y), "<script>"...), box)
		if err != nil {
			t.Fatal(err)
		}
		got, err := png.DecodeConfig(bytes.NewReader(out))
		if err != nil || image.Pt(got.Width, got.Height) != want || bytes.Contains(out, []byte("<script>")) {
			t.Errorf("%v became %d × %d, want %v; error %v", size, got.Width, got.Height, want, err)
		}
	}
}

func TestWhatIsNoPictureOrTooLargeIsRefused(t *testing.T) {
	whole := photo(t, 300, 300)
	for name, refused := range map[string]struct {
		file []byte
		want error
	}{
		"SVG":                 {[]byte(`<svg xmlns="http://www.w3.org/2000/svg"/>`), errUnreadable},
		"cut short":           {whole[:len(whole)/2], errUnreadable},
		"a huge claimed size": {[]byte("GIF89a\xff\xff\xff\xff\x00\x00\x00"), errTooManyPixels},
		"a huge file":         {append(whole, make([]byte, MaxBytes)...), errTooManyBytes},
	} {
		if _, err := Fit(refused.file, box); !errors.Is(err, refused.want) {
			t.Errorf("%s: got %v, want %v", name, err, refused.want)
		}
	}
}

func FuzzFit(f *testing.F) {
	f.Add(photo(f, 8, 8))
	f.Fuzz(func(t *testing.T, file []byte) {
		out, err := Fit(file, box)
		if err != nil {
			return
		}
		if got, err := png.DecodeConfig(bytes.NewReader(out)); err != nil || got.Width > box.X || got.Height > box.Y {
			t.Errorf("wrote %d × %d, error %v", got.Width, got.Height, err)
		}
	})
}
