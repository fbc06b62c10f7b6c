package ical

import (
	"encoding/base64"
	"io"
	"mime/quotedprintable"
	"regexp"
	"strings"

	"dayloom/internal/fileformat/textfile"
)

// Programs that grew up with vCalendar 1.0, and many phones, still encode their text.
var (
	quotedPrintable = regexp.MustCompile(`(?i)^[^:]*;(?:ENCODING=)?"?QUOTED-PRINTABLE`)
	base64Encoded   = regexp.MustCompile(`(?i)^[^:]*;ENCODING="?(?:BASE64|B)"?[;:]`)
	koreanCharset   = regexp.MustCompile(`(?i)^[^:]*;CHARSET="?(?:EUC-?KR|KS_C_5601|CP949|MS949)`)
	westernCharset  = regexp.MustCompile(`(?i)^[^:]*;CHARSET="?(?:ISO-8859-1|WINDOWS-1252)`)
)

// decoded is the value of a property that names an encoding. It reports false if there is none, or the value is not in it.
func (p property) decoded() (string, bool) {
	var decoder func(io.Reader) io.Reader
	switch {
	case !strings.HasPrefix(p.content[len(p.name):], ";"):
		return "", false
	case quotedPrintable.MatchString(p.content):
		decoder = func(r io.Reader) io.Reader { return quotedprintable.NewReader(r) }
	case base64Encoded.MatchString(p.content):
		decoder = func(r io.Reader) io.Reader { return base64.NewDecoder(base64.StdEncoding, r) }
	default:
		return "", false
	}
	data, err := io.ReadAll(decoder(strings.NewReader(p.rawValue())))
	if err != nil {
		return "", false
	}
	var codePage textfile.Encoding
	switch {
	case koreanCharset.MatchString(p.content):
		codePage = textfile.CP949
	case westernCharset.MatchString(p.content):
		codePage = textfile.Windows1252
	}
	return textfile.Decode(data, codePage).Content, true
}
