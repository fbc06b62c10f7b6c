package club

import (
	"context"
	"strings"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// AdmitGuest makes a member of someone at the desk. A new address gets an account without a password, which its
// owner can take over by a reset link. With no address, the account is only a name on the club's lists.
func AdmitGuest(ctx context.Context, tx *db.Tx, actor Actor, name, email string) (account.User, error) {
	var check fault.Check
	if strings.TrimSpace(email) == "" {
		email = account.PlaceholderEmail()
	}
	email = account.CheckEmail(&check, "email", email)
	if err := check.Err(); err != nil {
		return account.User{}, err
	}
	user, err := tx.UserGetByEmail(ctx, email)
	switch {
	case err == nil:
		// Otherwise staff could learn the name behind any address, and book in its owner's name.
		if _, err = tx.MemberGet(ctx, actor.Club.ID, user.ID); db.NoRows(err) {
			err = fault.BadField("email", i18n.T("club.invite_first"))
		}
		return user, err
	case !db.NoRows(err):
		return account.User{}, err
	}
	user = account.User{Email: email, Name: check.Line("name", name, account.MaxNameLength), Language: actor.User.Language}
	if err := check.Err(); err != nil {
		return account.User{}, err
	}
	if user, err = account.Insert(ctx, tx, account.Applicant{User: user}); err != nil {
		return account.User{}, err
	}
	_, err = AddMember(ctx, tx, actor.Club.ID, user.ID, Member)
	return user, err
}
