// Package static embeds the style sheets, scripts, icons and font, and serves them under names that change with their content.
package static

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"regexp"
	"strings"
)

//go:embed app css js embed icons third_party favicon.svg
var files embed.FS

// Prefix is where assets are served.
const Prefix = "/static/"

// sources gives the files, in order, that make up each asset.
var sources = map[string][]string{
	"app.css":        {"css/*.css"},
	"app.js":         {"third_party/htmx.min.js", "js/*.js"},
	"embed.css":      {"css/0*.css", "css/button.css", "css/calendar*.css", "css/empty.css"},
	"embed-frame.js": {"embed/frame.js", "js/zone.js", "js/courts.js"},
	"embed-host.js":  {"embed/host.js"},
	"worker.js":      {"app/worker.js"},
	"icon-192.png":   {"app/icon-192.png"},
	"icon-512.png":   {"app/icon-512.png"},
	Font:             {"third_party/inter.woff2"},
	"favicon.svg":    {"favicon.svg"},
}

type asset struct {
	hashedName     string
	plain, gzipped []byte
}

var assets = buildAssets()

var commentsAndIndents = regexp.MustCompile(`(?ms)/\*.*?\*/|^ +`)

// Font is the one asset that another names. The style sheet gets its hashed name.
const Font = "inter.woff2"

func buildAssets() map[string]*asset {
	_ = mime.AddExtensionType(path.Ext(Font), "font/woff2") // A small container has no table of types.
	fontName := hashedName(Font, concatenate(sources[Font]))
	built := map[string]*asset{}
	writer, _ := gzip.NewWriterLevel(nil, gzip.BestCompression) // Nothing can fail on the way to a buffer.
	for name, patterns := range sources {
		a := &asset{plain: concatenate(patterns)}
		if path.Ext(name) == ".css" {
			a.plain = commentsAndIndents.ReplaceAll(a.plain, nil)
			a.plain = bytes.ReplaceAll(a.plain, []byte(Font), []byte(fontName))
		}
		a.hashedName = hashedName(name, a.plain)
		var gzipped bytes.Buffer
		writer.Reset(&gzipped)
		_, _ = writer.Write(a.plain)
		_ = writer.Close()
		a.gzipped = gzipped.Bytes()
		built[name], built[a.hashedName] = a, a
	}
	return built
}

func hashedName(name string, content []byte) string {
	extension := path.Ext(name)
	return fmt.Sprintf("%s.%.5x%s", strings.TrimSuffix(name, extension), sha256.Sum256(content), extension)
}

func concatenate(patterns []string) []byte {
	var all [][]byte
	for _, pattern := range patterns {
		paths, _ := fs.Glob(files, pattern)
		if len(paths) == 0 {
			panic("no embedded file matches " + pattern)
		}
		for _, p := range paths {
			content, _ := files.ReadFile(p)
			all = append(all, content)
		}
	}
	return bytes.Join(all, []byte("\n"))
}

// URL is the address of an asset, which browsers may keep for good.
func URL(name string) string { return Prefix + assets[name].hashedName }

// Serve answers with an asset by its hashed name, or by its plain one where the address must never change.
func Serve(w http.ResponseWriter, r *http.Request, name string) bool {
	a, exists := assets[name]
	if !exists {
		return false
	}
	header, body := w.Header(), a.plain
	header.Set("Content-Type", mime.TypeByExtension(path.Ext(name)))
	header.Set("Vary", "Accept-Encoding")
	header.Set("Cache-Control", "public, max-age=3600")
	if name == a.hashedName {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	if strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		header.Set("Content-Encoding", "gzip")
		body = a.gzipped
	}
	_, _ = w.Write(body)
	return true
}

var icons = readIcons()

func readIcons() map[string]string {
	shapes := regexp.MustCompile(`(?s)<svg.*?>(.*)</svg>`)
	paths, _ := fs.Glob(files, "icons/*.svg")
	read := make(map[string]string, len(paths))
	for _, p := range paths {
		content, _ := files.ReadFile(p)
		read[strings.TrimSuffix(path.Base(p), ".svg")] = strings.Join(strings.Fields(string(shapes.FindSubmatch(content)[1])), " ")
	}
	return read
}

// Icon returns the shapes inside a Lucide icon's svg element.
func Icon(name string) (string, bool) {
	shapes, exists := icons[name]
	return shapes, exists
}
