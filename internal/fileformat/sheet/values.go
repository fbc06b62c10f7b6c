package sheet

import (
	"net/mail"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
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

//nolint:misspell // Some of these are Spanish.
var rolesByWord = vocabulary(map[Role]string{
	RoleMember: `member, student, player, customer, client, 회원, 일반, 일반 회원, 정회원, 멤버, 학생, 수강생, 고객,
		miembro, socio, socia, socio/a, alumno, alumna, alumno/a, cliente, jugador, jugadora`,
	RoleCoach: `coach, trainer, instructor, teacher, tutor, 코치, 강사, 트레이너, 선생님, 교사,
		entrenador, entrenadora, entrenador/a, instructora, monitor, monitora, profesor, profesora`,
	RoleStaff: `staff, admin, administrator, manager, employee, reception, front desk, 직원, 스태프, 스탭, 운영진, 관리자, 매니저,
		personal, empleado, empleada, administrador, administradora, recepción, gerente`,
	RoleOwner: `owner, 소유자, 대표, 오너, 원장, propietario, propietaria, propietario/a, dueño, dueña`,
})

// cellError is what a spreadsheet program shows for a formula that failed, such as #REF! or #¿NOMBRE?.
var cellError = regexp.MustCompile(`^#([¡¿]?[A-Z/0]+[!?]|N/[AD]|#+)$`)

func isBlank(text string) bool {
	return slices.Contains([]string{"", "-", "--", "–", "—", "n/a", "null", `\n`, "none", "없음", "ninguno", "ninguna"}, strings.ToLower(text))
}

// parseEmail also takes an address as it is copied from a mail program or a link.
func parseEmail(text string) (string, bool) {
	const maxLength = 254
	if !strings.Contains(text, "@") {
		return "", false
	}
	parsed, err := mail.ParseAddress(strings.TrimRight(strings.TrimPrefix(strings.ToLower(text), "mailto:"), ";,"))
	if err != nil {
		return "", false
	}
	address := parsed.Address
	bare, err := mail.ParseAddress(address) // A quoted one does not survive losing its quotes.
	hasDomain := strings.Contains(address[strings.LastIndex(address, "@"):], ".")
	return address, err == nil && bare.Address == address && hasDomain && len(address) <= maxLength
}

var (
	creditsUnit = regexp.MustCompile(`(?i)\s*(credits?|tokens?|cr[eé]ditos?|크레딧|회|개)$`)

	// A thousand in one country is a one with decimals in the next.
	doubtfulNumber = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	wholeNumber    = regexp.MustCompile(`^(?:(\d+|\d{1,3}(?:[ '’]\d{3})+)(?:[.,]0+)?` +
		`|([1-9]\d{0,2}(?:,\d{3})+)(?:\.0+)?|([1-9]\d{0,2}(?:\.\d{3})+)(?:,0+)?)$`)
	groupMarks = strings.NewReplacer(" ", "", "'", "", "’", "", ",", "", ".", "")
)

func parseCredits(text string) (credits int, problemKey string) {
	text = strings.TrimPrefix(creditsUnit.ReplaceAllString(norm.NFKC.String(text), ""), "+")
	if doubtfulNumber.MatchString(text) {
		return 0, "sheet.doubtful_number"
	}
	match := wholeNumber.FindStringSubmatch(text)
	if match == nil {
		return 0, "sheet.bad_credits"
	}
	credits, err := strconv.Atoi(groupMarks.Replace(strings.Join(match[1:], "")))
	return credits, unless(err == nil && credits <= MaxCredits, "sheet.bad_credits")
}
