package club

import (
	"cmp"
	"context"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// AdmitGuest makes a member of someone at the desk. A new address gets a stand-in, which its owner can take over.
// With no address, the stand-in is only a name on the club's lists.
func AdmitGuest(ctx context.Context, tx *db.Tx, actor Actor, name, email string) (account.User, error) {
	var check fault.Check
	if strings.TrimSpace(email) == "" {
		email = account.PlaceholderEmail()
	}
	email = account.CheckEmail(&check, "email", email)
	if err := check.Err(); err != nil {
		return account.User{}, err
	}
	listed, err := tx.MemberGetByEmail(ctx, actor.Club.ID, email)
	if !db.NoRows(err) {
		return listed, err
	}
	if _, err := tx.UserGetByEmail(ctx, email); !db.NoRows(err) {
		// Otherwise staff could learn the name behind any address, and book in its owner's name.
		return account.User{}, cmp.Or(err, fault.BadField("email", i18n.T("club.invite_first")))
	}
	user, err := tx.StandInGet(ctx, email, actor.Club.ID)
	if db.NoRows(err) {
		user, err = AddStandIn(ctx, tx, actor, name, email)
	}
	if err != nil {
		return account.User{}, err
	}
	_, err = AddMember(ctx, tx, actor.Club.ID, user.ID, Member)
	return user, err
}

// AddStandIn makes the club's stand-in for an address, or renames the one that it has. It does not join the club.
func AddStandIn(ctx context.Context, tx *db.Tx, actor Actor, name, email string) (account.User, error) {
	var check fault.Check
	if name = check.Line("name", name, account.MaxNameLength); check.Err() != nil {
		return account.User{}, check.Err()
	}
	err := tx.StandInInsertMany(ctx, sqlc.StandInInsertManyParams{
		IDs: []uuid.UUID{db.NewID()}, Emails: []string{email}, Names: []string{name},
		Language: actor.User.Language, Now: tx.Now, ClubID: actor.Club.ID, MutedTopics: []string{},
	})
	if err != nil {
		return account.User{}, err
	}
	return tx.StandInGet(ctx, email, actor.Club.ID)
}
