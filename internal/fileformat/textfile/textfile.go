// Package textfile turns the bytes of an uploaded file into text, whichever encoding and line ends it was saved with.
package textfile

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// MaxBytes is the size of the largest file that may be uploaded.
const MaxBytes = 20 << 20

// ErrTooLarge refuses a file of more than MaxBytes.
var ErrTooLarge = fault.New(fault.TooLarge, "FILE_TOO_LARGE", i18n.N("textfile.too_large", MaxBytes>>20))

// Encoding is the name of a character encoding, fit to show.
type Encoding string

const (
	UTF8        Encoding = "UTF-8"
	UTF16LE     Encoding = "UTF-16LE"
	UTF16BE     Encoding = "UTF-16BE"
	UTF32LE     Encoding = "UTF-32LE"
	UTF32BE     Encoding = "UTF-32BE"
	Windows1252 Encoding = "Windows-1252"
	CP949       Encoding = "CP949"
	MacRoman    Encoding = "Mac Roman"
)

// CodePages are the encodings that a file cannot declare, and so those that a person may have to choose among.
var CodePages = []Encoding{Windows1252, CP949, MacRoman}

var decoders = map[Encoding]encoding.Encoding{
	UTF16LE:     utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM),
	UTF16BE:     utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM),
	UTF32LE:     utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
	UTF32BE:     utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	Windows1252: charmap.Windows1252,
	CP949:       korean.EUCKR,
	MacRoman:    charmap.Macintosh,
}

// Text is a decoded file.
type Text struct {
	Content  string // lines end in \n; what could not be decoded is U+FFFD or invalid UTF-8
	Encoding Encoding
	Guess    i18n.Text // set if the encoding is a guess: a warning with a word to check it by
}

// Decode reads data as Unicode if it is, and else in codePage. An empty codePage is guessed.
func Decode(data []byte, codePage Encoding) Text {
	text := Text{Encoding: unicodeForm(data)}
	isGuess := text.Encoding == "" && codePage == ""
	if text.Encoding == "" {
		text.Encoding = cmp.Or(codePage, guessCodePage(data))
	}
	if decoder, isKnown := decoders[text.Encoding]; isKnown {
		data, _ = decoder.NewDecoder().Bytes(data) // These decoders mark what is wrong, and never fail.
	}
	text.Content = Tidy(data)
	if isGuess {
		line, word := firstForeignWord(text.Content)
		text.Guess = i18n.T("textfile.guessed", "encoding", string(text.Encoding), "line", strconv.Itoa(line), "word", Excerpt(word))
	}
	return text
}

var tidier = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// Tidy ends lines with \n and drops byte-order marks, of which joined files have several, and DOS's end-of-file mark.
func Tidy(data []byte) string { return strings.TrimRight(tidier.Replace(string(data)), "\x1a\x00") }

// unicodeForm is empty for a file in a code page.
func unicodeForm(data []byte) Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	var zeros [2]int // at even and at odd places; ASCII in UTF-16 has one in each pair
	head := data[:min(len(data), 1024)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return UTF32LE
	case starts("\x00\x00\xfe\xff"):
		return UTF32BE
	case starts("\xff\xfe"):
		return UTF16LE
	case starts("\xfe\xff"):
		return UTF16BE
	case zeros[1] > len(head)/8 && zeros[1] > 2*zeros[0]:
		return UTF16LE
	case zeros[0] > len(head)/8 && zeros[0] > 2*zeros[1]:
		return UTF16BE
	case starts("\xef\xbb\xbf") || utf8.Valid(data) || isDamagedUTF8(data):
		return UTF8
	}
	return ""
}

// isDamagedUTF8 looks for a line that is UTF-8 beyond ASCII, as in a file to which rows were added in another encoding.
// Short Korean text in CP949 can pass for UTF-8 by chance, so such a file is judged as a whole.
func isDamagedUTF8(data []byte) bool {
	if guessCodePage(data) == CP949 {
		if decoded, _ := korean.EUCKR.NewDecoder().Bytes(data); !bytes.ContainsRune(decoded, utf8.RuneError) {
			return false
		}
	}
	for line := range bytes.Lines(data) {
		if utf8.Valid(line) && utf8.RuneCount(line) < len(line) {
			return true
		}
	}
	return false
}

// guessCodePage counts byte pairs that are everyday Hangul in CP949. In Windows-1252 they would be an accented capital
// before another accented letter, which is rare.
func guessCodePage(data []byte) Encoding {
	hangul, other := 0, 0
	for i := 0; i < len(data); i++ {
		switch b := data[i]; {
		case b < utf8.RuneSelf:
		case 0xB0 <= b && b <= 0xC8 && i+1 < len(data) && data[i+1] >= 0xA1:
			hangul += 2
			i++
		default:
			other++
		}
	}
	if hangul > other {
		return CP949
	}
	return Windows1252
}

func firstForeignWord(text string) (line int, word string) {
	at := strings.IndexFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
	if at < 0 {
		return 1, ""
	}
	const breaks = " \t\n,;:\""
	word = text[strings.LastIndexAny(text[:at], breaks)+1:]
	if end := strings.IndexAny(word, breaks); end >= 0 {
		word = word[:end]
	}
	return LineAt(text, at), word
}

// LineAt is the number, from 1, of the line that holds the byte at offset.
func LineAt(text string, offset int) int { return strings.Count(text[:offset], "\n") + 1 }

// Excerpt makes text from a file short and printable enough to quote in a message.
func Excerpt(text string) string {
	const limit = 60
	var runes []rune
	for _, r := range text {
		if len(runes) == limit {
			return string(runes) + "…"
		}
		if !unicode.IsPrint(r) {
			r = ' '
		}
		runes = append(runes, r)
	}
	return string(runes)
}
