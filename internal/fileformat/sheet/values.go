package sheet

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"dayloom/internal/i18n"
)

// MaxCredits is the largest balance that a row may have.
const MaxCredits = 1_000_000

// Role has the values of a club's roles. A file can name an owner; whether its uploader may make one is for the caller.
type Role string

const (
	RoleMember Role = "member"
	RoleCoach  Role = "coach"
	RoleStaff  Role = "staff"
	RoleOwner  Role = "owner"
)

// rolesByWord has only Dayloom's own names for its roles. A word such as "manager" may be anybody's job title.
var rolesByWord = vocabulary(map[Role]string{
	RoleMember: `member, 회원, socio, socia, socio/a`,
	RoleCoach:  `coach, 코치, entrenador, entrenadora, entrenador/a`,
	RoleStaff:  `staff, 운영진, personal`,
	RoleOwner:  `owner, 소유자, propietario, propietaria, propietario/a`,
})

func isRole(text string) bool { return rolesByWord[plain(text)] != "" }

// lapsedWords are what other programs call a membership that is not running.
var lapsedWords = vocabulary(map[bool]string{true: `lapsed, expired, inactive, ended, cancelled, canceled, suspended, terminated,
	former, archived, pending, pending new, frozen, paused, on hold, 만료, 만료됨, 기간 만료, 종료, 해지, 탈퇴, 정지, 휴면, 휴회, 비활성,
	baja, de baja, vencido, vencida, caducado, caducada, inactivo, inactiva, cancelado, cancelada, suspendido, suspendida, pendiente`})

func isLapsed(text string) bool { return lapsedWords[plain(text)] }

var (
	endlessWords = vocabulary(map[bool]string{true: `never, lifetime, life, no expiry, no end, unlimited, indefinite,
		무기한, 평생, 영구, 무제한, nunca, vitalicio, vitalicia, indefinido, indefinida, sin caducidad, sin vencimiento`})

	// Many programs write the year 9999 for "no end". 2958465 is Excel's count of days for the last day of it.
	endlessDate = regexp.MustCompile(`^(?:9999\D+\d\d?\D+\d\d?|9999\d{4}|\w{1,9}\W+\w{1,9}\W+9999|2958465)(?:\D|$)`)
)

func isEndless(text string) bool { return endlessWords[plain(text)] || endlessDate.MatchString(text) }

// cellError is what a spreadsheet program shows for a formula that failed, such as #REF! or #¿NOMBRE?.
var cellError = regexp.MustCompile(`^#([¡¿]?[A-Z/0]+[!?]|N/[AD]|#+)$`)

func isBlank(text string) bool {
	return slices.Contains([]string{"", "-", "--", "–", "—", "n/a", "null", `\n`, "none", "없음", "ninguno", "ninguna"}, strings.ToLower(text))
}

var creditsUnit = regexp.MustCompile(`(?i)\s*(credits?|tokens?|cr[eé]ditos?|크레딧|회|개)$`)

// parseCredits leaves 1,200 in doubt, because a file does not say which country's way it is written in.
func parseCredits(text string) (credits int, problemKey string) {
	numeral, err := i18n.ReadNumeral(creditsUnit.ReplaceAllString(text, ""))
	if err != nil {
		return 0, "sheet.bad_credits"
	}
	count, err := numeral.Scaled(0)
	switch {
	case errors.Is(err, i18n.ErrAmbiguous):
		return 0, "sheet.doubtful_number"
	case err != nil || count < 0 || count > MaxCredits:
		return 0, "sheet.bad_credits"
	}
	return int(count), ""
}
