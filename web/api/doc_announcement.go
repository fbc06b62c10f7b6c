package api

import oa "dayloom/web/api/openapi"

func announcementDocs() oa.Group {
	return oa.Group{Name: "Announcements", Operations: []oa.Operation{
		oa.Op("GET /clubs/{club}/announcements", forStaff, "List what has been sent, newest first", paged[announcementJSON]()),
		oa.Op("POST /clubs/{club}/announcements", forStaff, "Send a message to the club's people", oa.Takes[announcementRequest]("subject", "body"),
			oa.Creates[announcementJSON](), oa.Gives[announcementCountJSON](),
			oa.Note("It goes to everybody, narrowed by each of `members_only`, `tier_ids` and `event_id` that is given. "+
				"`recipients` counts those people. Their guardians get it too, and each address gets one mail.")),
	}}
}
