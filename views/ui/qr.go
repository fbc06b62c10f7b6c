package ui

import (
	"context"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/a-h/templ"
	"github.com/yeqown/go-qrcode/v2"
)

// QR draws text as a QR code, black on white in both themes so that cameras can read it.
func QR(text, label string) templ.Component {
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		code, err := qrcode.NewWith(text, qrcode.WithErrorCorrectionLevel(qrcode.ErrorCorrectionMedium))
		if err != nil {
			return err
		}
		return code.Save(qrSVG{w, label})
	})
}

type qrSVG struct {
	out   io.Writer
	label string
}

func (q qrSVG) Write(matrix qrcode.Matrix) error {
	const quietZone = 4
	var modules strings.Builder
	matrix.Iterate(qrcode.IterDirection_ROW, func(x, y int, value qrcode.QRValue) {
		if value.IsSet() {
			fmt.Fprintf(&modules, "M%d %dh1v1h-1z", x+quietZone, y+quietZone)
		}
	})
	_, err := fmt.Fprintf(q.out,
		`<svg class="qr" viewBox="0 0 %[1]d %[1]d" role="img" aria-label="%[2]s" shape-rendering="crispEdges">`+
			`<rect width="100%%" height="100%%" fill="#fff"/><path d="%[3]s"/></svg>`,
		matrix.Width()+2*quietZone, html.EscapeString(q.label), modules.String())
	return err
}

func (qrSVG) Close() error { return nil }
