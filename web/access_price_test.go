package web_test

import "dayloom/internal/testkit/apptest"

var priceAccess = []access{
	{"GET /c/{club}/products/{rated_product}/rates", staff},
	{"POST /c/{club}/products/{rated_product}/rates", staff},
	{"GET /c/{club}/products/{rated_product}/rates/new", staff},
	{"POST /c/{club}/products/{rated_product}/rates/new", staff},
	{"GET /c/{club}/products/{rated_product}/rates/{rate}", staff},
	{"POST /c/{club}/products/{rated_product}/rates/{rate}", staff},
	{"POST /c/{club}/products/{rated_product}/rates/{rate}/up", staff},
	{"POST /c/{club}/products/{rated_product}/rates/{rate}/delete", staff},
	{"POST /c/{club}/products/credit-classes", staff},

	{"GET /c/{club}/quotas", staff},
	{"GET /c/{club}/quotas/new", staff},
	{"POST /c/{club}/quotas/new", staff},
	{"GET /c/{club}/quotas/{quota}", staff},
	{"POST /c/{club}/quotas/{quota}", staff},
	{"POST /c/{club}/quotas/{quota}/delete", staff},
	{"GET /api/v1/clubs/{club}/quotas", staff},
	{"POST /api/v1/clubs/{club}/quotas", staff},
	{"PATCH /api/v1/clubs/{club}/quotas/{quota}", staff},
	{"DELETE /api/v1/clubs/{club}/quotas/{quota}", staff},

	{"POST /registrations/{course_place}/withdraw", staff},
	{"POST /api/v1/registrations/{course_place}/withdraw", staff},
}

func priceFixture(f *fixture) {
	c := f.club
	f.makers["rate"] = func() string { return "1" }
	f.makers["rated_product"] = func() string {
		return apptest.AddProduct(c, "CALENDAR_EVENT", 1200, apptest.JSON{"rates": []apptest.JSON{{"price_in_cents": 600, "members": true}}})
	}
	f.makers["quota"] = func() string {
		f.Exec("DELETE FROM quotas")
		return c.Owner.API("POST", c.API+"/quotas", apptest.JSON{"per": "week", "max_minutes": 6000}).Want(201).ID()
	}
}
