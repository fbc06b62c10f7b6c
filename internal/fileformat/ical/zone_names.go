package ical

import (
	"path"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"dayloom/internal/span"
)

// commonZoneNames has a zone for each set of clock rules in wide use, and for most cities in Windows' display names.
// The best known come first, since the first that fits is taken.
const commonZoneNames = `
America/New_York America/Chicago America/Denver America/Los_Angeles Europe/London Europe/Berlin Europe/Athens
Asia/Seoul Asia/Shanghai Asia/Kolkata Australia/Sydney America/Sao_Paulo America/Mexico_City America/Bogota
Pacific/Auckland Europe/Moscow Asia/Dubai Asia/Bangkok Asia/Tokyo Asia/Singapore Europe/Madrid Europe/Paris UTC

America/Phoenix America/Anchorage America/Adak America/Halifax America/St_Johns America/Toronto America/Vancouver
America/Regina America/Tijuana America/Mazatlan America/Chihuahua America/Monterrey America/Cancun America/Guatemala
America/Havana America/Port-au-Prince America/Puerto_Rico America/Caracas America/Lima America/La_Paz America/Manaus
America/Cuiaba America/Asuncion America/Santiago America/Punta_Arenas America/Argentina/Buenos_Aires America/Montevideo
America/Cayenne America/Fortaleza America/Miquelon America/Nuuk America/Noronha
Atlantic/Azores Atlantic/Canary Atlantic/Cape_Verde Atlantic/Reykjavik

Europe/Dublin Europe/Lisbon Europe/Amsterdam Europe/Brussels Europe/Copenhagen Europe/Rome Europe/Stockholm
Europe/Vienna Europe/Zurich Europe/Belgrade Europe/Budapest Europe/Prague Europe/Sarajevo Europe/Warsaw
Europe/Bucharest Europe/Chisinau Europe/Helsinki Europe/Kyiv Europe/Kaliningrad Europe/Istanbul Europe/Minsk
Europe/Samara Europe/Volgograd
Africa/Casablanca Africa/Monrovia Africa/Lagos Africa/Cairo Africa/Harare Africa/Johannesburg Africa/Khartoum
Africa/Tripoli Africa/Windhoek Africa/Nairobi Indian/Mauritius

Asia/Amman Asia/Beirut Asia/Damascus Asia/Gaza Asia/Jerusalem Asia/Baghdad Asia/Kuwait Asia/Riyadh Asia/Tehran
Asia/Muscat Asia/Baku Asia/Tbilisi Asia/Yerevan Asia/Kabul Asia/Karachi Asia/Tashkent Asia/Yekaterinburg Asia/Colombo
Asia/Kathmandu Asia/Almaty Asia/Dhaka Asia/Omsk Asia/Yangon Asia/Jakarta Asia/Krasnoyarsk Asia/Novosibirsk
Asia/Hong_Kong Asia/Kuala_Lumpur Asia/Manila Asia/Taipei Asia/Irkutsk Asia/Ulaanbaatar Asia/Pyongyang Asia/Yakutsk
Asia/Vladivostok Asia/Magadan Asia/Kamchatka

Australia/Perth Australia/Eucla Australia/Adelaide Australia/Darwin Australia/Brisbane Australia/Hobart
Australia/Melbourne Australia/Lord_Howe Pacific/Guam Pacific/Noumea Pacific/Norfolk Pacific/Fiji Pacific/Chatham
Pacific/Tongatapu Pacific/Kiritimati Pacific/Pago_Pago Pacific/Honolulu Pacific/Marquesas Pacific/Gambier
Pacific/Pitcairn Pacific/Easter Etc/GMT+12`

// placeNames are words in zones' display names that are not the city of an IANA zone.
var placeNames = []struct{ words, zone string }{
	{"arizona", "America/Phoenix"},
	{"saskatchewan", "America/Regina"},
	{"baja california", "America/Tijuana"},
	{"ciudad de mexico", "America/Mexico_City"},
	{"central america", "America/Guatemala"},
	{"eastern time", "America/New_York"},
	{"hora del este", "America/New_York"},
	{"indiana", "America/New_York"},
	{"central time", "America/Chicago"},
	{"mountain time", "America/Denver"},
	{"pacific time", "America/Los_Angeles"},
	{"hora del pacifico", "America/Los_Angeles"},
	{"atlantic time", "America/Halifax"},
	{"alaska", "America/Anchorage"},
	{"hawaii", "Pacific/Honolulu"},
	{"newfoundland", "America/St_Johns"},
	{"brasilia", "America/Sao_Paulo"},
	{"greenland", "America/Nuuk"},
	{"romance", "Europe/Madrid"},
	{"central european", "Europe/Berlin"},
	{"west central africa", "Africa/Lagos"},
	{"new delhi", "Asia/Kolkata"},
	{"beijing", "Asia/Shanghai"},
	{"korea", "Asia/Seoul"},
	{"kst", "Asia/Seoul"},
	{"서울", "Asia/Seoul"},
	{"대한민국", "Asia/Seoul"},
	{"coordinated universal time", "UTC"},
	{"tzone microsoft utc", "UTC"},
}

var commonZones = sync.OnceValue(func() []*time.Location {
	var found []*time.Location
	for name := range strings.FieldsSeq(commonZoneNames) {
		found = append(found, span.Zone(name))
	}
	return found
})

var zonesByCity = sync.OnceValue(func() map[string]*time.Location {
	cities := map[string]*time.Location{}
	for _, zone := range commonZones() {
		if name := zone.String(); strings.Contains(name, "/") && !strings.HasPrefix(name, "Etc/") {
			cities[strings.Join(plainWords(path.Base(name)), " ")] = zone
		}
	}
	return cities
})

// zonesNamedIn lists the zones of the places in a name such as "(UTC+01:00) Brussels, Copenhagen, Madrid, Paris".
func zonesNamedIn(name string) []*time.Location {
	const maxCityWords, maxWords = 3, 30
	var found []*time.Location
	words := plainWords(name)
	words = words[:min(len(words), maxWords)]
	for i := range words {
		for end := i + 1; end <= min(i+maxCityWords, len(words)); end++ {
			if zone := zonesByCity()[strings.Join(words[i:end], " ")]; zone != nil {
				found = append(found, zone)
			}
		}
	}
	text := " " + strings.Join(words, " ") + " "
	for _, place := range placeNames {
		if strings.Contains(text, " "+place.words+" ") {
			found = append(found, span.Zone(place.zone))
		}
	}
	return slices.Compact(found)
}

// plainWords are in lower case and without accents.
func plainWords(text string) []string {
	text = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
	return strings.FieldsFunc(norm.NFC.String(text), func(r rune) bool { return !unicode.IsLetter(r) })
}
