package exchange_test

import (
	"testing"

	"dayloom/internal/testkit/apptest"
)

func TestSiblingsShareAGuardianAndNobodyIsDoubled(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	c.Owner.API("POST", c.API+"/questions", JSON{"label": "Allergy", "kind": "text"}).Want(201)
	file := "Name,Email,Parent email,Date of birth,Phone,Allergy\n" +
		"Leo Ruiz,,ana@example.org,2018-05-01,,Peanuts\n" +
		"Mia Ruiz,ana@example.org,ana@example.org,2016-02-29,,\n" +
		"Ana Ruiz,ana@example.org,,,612 345 678,\n"
	for range 2 {
		importMembers(c, c.Owner, "", file)
		apptest.Equal(t, "people", c.Names("ruiz"), []string{"Ana Ruiz", "Leo Ruiz", "Mia Ruiz"})
	}
	apptest.Equal(t, "by phone", c.Names("612345"), []string{"Ana Ruiz"})
	c.Owner.Open(c.Path+"/people").Follow("Leo Ruiz").Shows("Ana Ruiz", "Peanuts", "8 years old")

	exported := string(c.Owner.API("GET", c.API+"/exports/members", nil).Want(200).Body)
	apptest.Equal(t, "created by the club's own export", importMembers(c, c.Owner, "", exported).Created, 0)
	away := w.Club("away")
	importMembers(away, away.Owner, "", exported)
	apptest.Equal(t, "in another club", away.Names("ruiz"), []string{"Ana Ruiz", "Leo Ruiz", "Mia Ruiz"})
}

func TestAParentsAddressIsNotTheChilds(t *testing.T) {
	t.Parallel()
	c := apptest.New(t).Club("home")
	importMembers(c, c.Owner, "", string(sample(t, "children.csv")))
	apptest.Equal(t, "people", c.Names("ruiz"), []string{"Leo Ruiz", "Mia Ruiz"})
	apptest.Equal(t, "a child without a parent's address", c.Names("cole"), []string{"Tom Cole"})
}
