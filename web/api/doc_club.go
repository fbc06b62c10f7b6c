package api

import (
	"dayloom/internal/account"
	"dayloom/internal/audit"
	"dayloom/internal/club"
	"dayloom/internal/exchange/export"
	oa "dayloom/web/api/openapi"
)

func accountDocs() oa.Group {
	return oa.Group{Name: "Account", Operations: []oa.Operation{
		oa.Op("GET /openapi.json", forAnyone, "Get this document", oa.GivesFile("application/json")),
		oa.Op("GET /me", forUsers, "Get your profile", oa.Gives[meJSON]()),
		oa.Op("PATCH /me", forUsers, "Change your profile, and which notices you get by mail", oa.Takes[preferences](), oa.Gives[meJSON]()),
		oa.Op("DELETE /me", forUsers, "Delete your account", oa.Takes[deleteAccountRequest]("password"), oa.GivesNothing(),
			oa.Note("409 LAST_OWNER or LAST_ADMIN until there is a successor.")),
		oa.Op("GET /me/data", forUsers, "Download all your data", oa.Gives[export.FamilyData]()),
		oa.Op("GET /me/notices", forUsers, "List your inbox, newest first", paged[noticeJSON]()),
		oa.Op("POST /me/notices/read", forUsers, "Mark notices as read", oa.Takes[markReadRequest]("ids"), oa.GivesNothing()),
		oa.Op("GET /me/api-keys", forUsers, "List your API keys", oa.Gives[list[apiKeyJSON]]()),
		oa.Op("POST /me/api-keys", forUsers, "Make an API key", oa.Takes[apiKeyRequest]("name"), oa.Creates[newAPIKeyJSON](),
			oa.Note("It needs an access token: a key cannot make another.")),
		oa.Op("DELETE /me/api-keys/{id}", forUsers, "Revoke an API key", oa.GivesNothing()),
		oa.Op("POST /me/second-factor", forUsers, "Begin to set up a second factor", oa.Takes[passwordRequest]("password"), oa.Creates[account.Pairing](),
			oa.Note("It needs an access token. The secret is for TOTP with SHA-1, six digits and 30 seconds.")),
		oa.Op("POST /me/second-factor/confirm", forUsers, "Turn the second factor on", oa.Takes[codeRequest]("code"), oa.Gives[recoveryCodesJSON](),
			oa.Note("Only in the session that began it. Your other sessions and your API keys end. `/auth/v1/token` then needs a `code`.")),
		oa.Op("POST /me/second-factor/recovery-codes", forUsers, "Replace your recovery codes", oa.Takes[account.Proof]("password", "code"),
			oa.Gives[recoveryCodesJSON]()),
		oa.Op("DELETE /me/second-factor", forUsers, "Turn the second factor off", oa.Takes[account.Proof]("password", "code"), oa.GivesNothing()),
		oa.Op("POST /me/email", forUsers, "Ask for another address", oa.Takes[account.EmailChange]("email", "password"), oa.GivesNothing(),
			oa.Note("It needs an access token. The new address gets a link, and the old one is told. 409 NO_MAIL if the site sends none.")),
		oa.Op("DELETE /me/email", forUsers, "Withdraw the request for another address", oa.GivesNothing()),
		oa.Op("POST /me/email/confirm/{token}", forUsers, "Confirm your new address", oa.Gives[meJSON](), oa.Note("The token is the last part of its link.")),
	}}
}

func clubDocs() oa.Group {
	return oa.Group{Name: "Clubs", Operations: []oa.Operation{
		oa.Op("GET /clubs", forAnyone, "List the clubs that are open to join", oa.Gives[list[clubNameJSON]]()),
		oa.Op("POST /clubs", forAdmins, "Create a club that you own", oa.Takes[club.Settings]("short_name", "name", "timezone"), oa.Creates[clubJSON]()),
		oa.Op("GET /me/clubs", forUsers, "List your clubs", oa.Gives[list[clubJSON]]()),
		oa.Op("GET /clubs/{club}", forAnyone, "Get a club, with your role in it", oa.Gives[clubJSON]()),
		oa.Op("PATCH /clubs/{club}", forOwners, "Change a club's settings", oa.Takes[club.Settings](), oa.Gives[clubJSON](),
			oa.Note("The short name never changes. In a new `timezone`, whole days keep their dates and other events their instants.")),
		oa.Op("PATCH /clubs/{club}/rules", forStaff, "Change the booking rules", oa.Takes[club.Rules](), oa.Gives[club.Rules]()),
		oa.Op("PATCH /clubs/{club}/security", forOwners, "Require a second factor of staff and owners", oa.Takes[club.Security](), oa.Gives[club.Security](),
			oa.Note("You need one yourself. Whoever has none counts as a member, and gets 403 SECOND_FACTOR_REQUIRED.")),
		oa.Op("GET /clubs/{club}/changes", forOwners, "List who changed what, newest first", paged[club.Change](),
			oa.Query[audit.Topic]("topic", "Only changes of this kind."), oa.Query[string]("q", "Part of the name of a person or a product."),
			oa.Note("A field's `from` and `to` are empty where they are private. Amounts are minor units with their currency, as in `1500 usd`.")),
		oa.Op("GET /clubs/{club}/embed-sites", forStaff, "List the sites that may frame the calendar", oa.Gives[embedSitesJSON]()),
		oa.Op("PUT /clubs/{club}/embed-sites", forStaff, "Set the sites that may frame the calendar", oa.Takes[embedSitesJSON]("sites"), oa.Gives[embedSitesJSON](),
			oa.Note("With none, every site may.")),
		oa.Op("POST /clubs/{club}/join", forUsers, "Join a club", oa.Creates[memberJSON](), oa.Gives[memberJSON](),
			oa.Note("It takes up an invitation to your address, if that is verified. 200 if you belong already.")),
		oa.Op("GET /clubs/{club}/members", forStaff, "List members", oa.Query[string]("q", "Part of a name or an address."), paged[memberJSON]()),
		oa.Op("GET /clubs/{club}/members/{id}", forStaff, "Get a member", oa.Gives[memberJSON]()),
		oa.Op("PATCH /clubs/{club}/members/{id}", forOwners, "Change a member's role", oa.Takes[roleRequest]("role"), oa.Gives[memberJSON]()),
		oa.Op("DELETE /clubs/{club}/members/{id}", forMembers, "Leave, or remove a member", oa.GivesNothing(), reason, oa.Note("Only owners remove others.")),
		oa.Op("GET /clubs/{club}/invitations", forStaff, "List open invitations", oa.Gives[list[invitationJSON]]()),
		oa.Op("POST /clubs/{club}/invitations", forStaff, "Invite someone", oa.Takes[invitationRequest]("email"), oa.Creates[invitationJSON](),
			oa.Note("Only owners invite to a role above member.")),
		oa.Op("DELETE /clubs/{club}/invitations/{id}", forStaff, "Withdraw an invitation", oa.GivesNothing()),
		oa.Op("GET /me/invitations", forUsers, "List the invitations to your verified address", oa.Gives[list[myInvitationJSON]]()),
		oa.Op("POST /invitations/{token}/accept", forUsers, "Accept an invitation", oa.Gives[clubJSON](), oa.Note("The token is the last part of its link.")),
	}}
}
