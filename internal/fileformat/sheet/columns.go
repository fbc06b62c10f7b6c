package sheet

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"dayloom/internal/i18n"
)

// Field is what a column of a member list holds.
type Field string

const (
	Unused           Field = ""
	FullName         Field = "name"
	FirstName        Field = "first_name"
	LastName         Field = "last_name"
	SecondLastName   Field = "second_last_name"
	Email            Field = "email"
	RoleName         Field = "role"
	TierName         Field = "tier"
	MembershipEnd    Field = "membership_end"
	MembershipStatus Field = "membership_status"
	Credits          Field = "credits"
	GuardianEmail    Field = "guardian_email"
	GuardianName     Field = "guardian_name"
	BirthDate        Field = "birth_date"
	Phone            Field = "phone"
)

// Fields lists the choices for a column, for a form.
var Fields = []Field{
	Unused, FullName, FirstName, LastName, SecondLastName, Email, RoleName, TierName, MembershipEnd, MembershipStatus, Credits,
	GuardianEmail, GuardianName, BirthDate, Phone,
}

// Question is a column of the club's own. A header that is its label is recognised.
type Question struct {
	Field Field
	Label string
}

// Label is the field's name for people. As a header, it is recognised in every language.
func (f Field) Label(l *i18n.Locale) string {
	if f == Unused {
		return l.T("sheet.unused_column")
	}
	return l.T("sheet.field_" + string(f))
}

// Words such as "type", "date" and "amount" are left out, since a wrong guess does more harm than none.
var fieldsByHeader = vocabulary(map[Field]string{
	FullName: `name, full name, member, member name, display name, student, student name, player, player name, customer,
		customer name, client, client name, 이름, 성명, 성함, 회원명, 회원 이름, 고객명, 학생명, 학생 이름, 수강생, 수강생명,
		nombre, nombre completo, nombre y apellidos, nombre y apellido, nombres y apellidos, apellidos y nombre,
		apellidos y nombres, nombre del socio, socio, socia, alumno, alumna, cliente, miembro`,
	FirstName: `first name, first, given name, forename, 이름 성 제외, nombres, nombre de pila, primer nombre`,
	LastName: `last name, last, surname, family name, 성, 성씨, apellido, apellidos, primer apellido, apellido 1,
		apellido paterno, 1er apellido, 1º apellido, 1 apellido, first surname, last name 1, surname 1`,
	SecondLastName: `second last name, second surname, 두 번째 성, segundo apellido, apellido 2, apellido materno,
		2º apellido, 2do apellido, 2 apellido, last name 2, surname 2`,
	Email: `email, email address, mail, mail address, primary email, member email, email 1 value, 이메일, 이메일 주소, 메일,
		메일 주소, 전자 우편, 전자 메일, correo, correo electrónico, correo-e, dirección de correo, dirección de correo electrónico`,
	RoleName: `role, club role, member role, user role, 역할, 권한, rol, función`,
	TierName: `tier, membership, membership tier, membership type, membership level, membership plan, plan, subscription,
		등급, 회원 등급, 멤버십, 멤버쉽, 멤버십 등급, 회원권, 회원권 종류, 이용권, 요금제, nivel, membresía, tipo de membresía,
		nivel de membresía, tipo de cuota, abono, tipo de abono, tarifa, suscripción`,
	MembershipEnd: `membership end, membership ends, membership end date, membership expiry, membership expiry date,
		membership expires, membership expiration, membership until, member until, end, ends, end date, expiry, expiry date,
		expires, expires on, expires at, expiration, expiration date, valid until, paid until, current period end,
		renewal, renewal due, renewal date, renews, renews on, next renewal, paid through, 갱신일, 갱신 예정일, 다음 갱신일,
		renovación, fecha de renovación, próxima renovación,
		만료, 만료일, 만료 일자, 종료일, 종료 일자, 만기일, 유효 기간, 멤버십 만료일, 멤버십 종료일, 회원권 만료일, 회원권 종료일,
		이용 종료일, fin, fecha de fin, fecha fin, fin de membresía, fin de la membresía, fin de la cuota, fin del abono, fin de la suscripción,
		vence, vencimiento, fecha de vencimiento, caducidad, fecha de caducidad, válido hasta`,
	MembershipStatus: `membership status, member status, subscription status, status, 상태, 회원 상태, 멤버십 상태, 회원권 상태,
		estado, estado de la membresía, estado del socio, estado del abono, situación`,
	Credits: `credits, credit, credit balance, credits balance, credits left, credits remaining, remaining credits, balance,
		tokens, token balance, 크레딧, 크레딧 잔액, 잔여 크레딧, 남은 크레딧, 보유 크레딧, 잔액, 잔여 횟수, 남은 횟수, 토큰,
		créditos, crédito, saldo, saldo de créditos, créditos restantes`,
	GuardianEmail: `guardian email, guardian's email, guardian email address, parent email, parent's email, parents email, parent mail,
		parent email address, parent guardian email, mother's email, father's email, mother email, father email, family email,
		보호자 이메일, 보호자 이메일 주소, 보호자 메일, 학부모 이메일, 학부모 메일, 학부모 이메일 주소, 부모 이메일, 부모님 이메일, 부모님 메일,
		correo del tutor, correo de la tutora, correo tutor, email del tutor, email tutor, correo del padre, correo de la madre,
		correo de los padres, email de los padres, email del padre, email de la madre, correo electrónico del tutor, correo familiar`,
	GuardianName: `guardian, guardian name, guardian's name, parent, parent name, parent's name, parent guardian, 보호자, 보호자 이름,
		보호자명, 보호자 성명, 학부모, 학부모 이름, 학부모명, 학부모 성명, tutor legal, nombre del tutor, nombre del padre, nombre de la madre`,
	BirthDate: `birth date, birthdate, date of birth, dob, birthday, born, 생년월일, 생일, 출생일, fecha de nacimiento, fecha nacimiento,
		nacimiento, f nacimiento`,
	Phone: `phone, phone number, telephone, tel, mobile, mobile number, mobile phone, cell, cell phone, 전화, 전화번호, 연락처, 휴대폰,
		휴대폰 번호, 휴대전화, 핸드폰, teléfono, móvil, celular, teléfono móvil, tfno`,
})

// vocabulary indexes lists of words, separated by commas, by their plain form.
func vocabulary[T comparable](lists map[T]string) map[string]T {
	index := map[string]T{}
	for meaning, list := range lists {
		for word := range strings.SplitSeq(list, ",") {
			index[plain(word)] = meaning
		}
	}
	return index
}

// plain keeps only letters and digits, in lower case and without accents.
func plain(text string) string {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text)))
}

// fieldOf also takes a header with a remark or a translation after it, such as "이름 (Name)", as a loose match.
func fieldOf(header string) (field Field, isExact bool) {
	if strings.Contains(header, "#") { // "Member #" is a number.
		return Unused, false
	}
	if field := fieldsByHeader[plain(header)]; field != Unused {
		return field, true
	}
	field = fieldsByHeader[plain(withoutRemark(header))]
	if field == Email && fieldsByHeader[plain(header[len(withoutRemark(header)):])] == GuardianName { // "Email (parent)"
		return GuardianEmail, true
	}
	return field, false
}

func withoutRemark(header string) string {
	if end := strings.IndexAny(header, "([/\n"); end > 0 {
		return header[:end]
	}
	return header
}

// guessColumns gives each field to the first column that names it best.
func guessColumns(headers []string) []Field {
	columns := make([]Field, len(headers))
	for _, wantsExact := range []bool{true, false} {
		for i, header := range headers {
			if field, isExact := fieldOf(header); isExact == wantsExact && !slices.Contains(columns, field) {
				columns[i] = field
			}
		}
	}
	// Spanish lists may head both surnames "Apellido".
	if i := slices.Index(columns, LastName) + 1; i > 0 && i < len(columns) && !slices.Contains(columns, SecondLastName) {
		if field, _ := fieldOf(headers[i]); field == LastName && strings.HasPrefix(plain(headers[i]), "apellido") {
			columns[i] = SecondLastName
		}
	}
	// "Nombre" and 이름 are the whole name when alone, and the given name beside a family name.
	if i := slices.Index(columns, FullName); i >= 0 && slices.Contains(columns, LastName) && !slices.Contains(columns, FirstName) {
		columns[i] = FirstName
	}
	return columns
}
