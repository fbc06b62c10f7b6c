package apptest

import (
	"net/http"
	"net/url"
	"path"
)

// AddDependant returns the id of a new one. The birth date may be empty.
func (p *Person) AddDependant(name, birthDate string) string {
	p.w.T.Helper()
	return p.API("POST", "/api/v1/me/dependants", JSON{"name": name, "birth_date": birthDate}).Want(http.StatusCreated).ID()
}

// ShareDependant makes another person a guardian, by invitation.
func (p *Person) ShareDependant(dependantID string, other *Person) {
	p.w.T.Helper()
	reply := p.API("POST", "/api/v1/me/dependants/"+dependantID+"/invitations", JSON{"email": other.Email}).Want(http.StatusCreated)
	token := path.Base(As[struct{ URL string }](reply).URL)
	other.API("POST", "/api/v1/family-invitations/"+token+"/accept", nil).Want(http.StatusOK)
}

// Dependants are the names of the person's.
func (p *Person) Dependants() (names []string) {
	p.w.T.Helper()
	for _, dependant := range Items[struct{ Name string }](p.API("GET", "/api/v1/me/dependants", nil)) {
		names = append(names, dependant.Name)
	}
	return names
}

// TryToBookFor asks for a place for somebody else.
func (p *Person) TryToBookFor(userID string, o Occurrence) *Reply {
	return p.API("POST", "/api/v1/occurrences/"+o.ID+"/registrations", JSON{"for_user_id": userID})
}

func (p *Person) BookFor(userID string, o Occurrence) Registration {
	p.w.T.Helper()
	return As[Registration](p.TryToBookFor(userID, o).Want(http.StatusCreated))
}

// Group is the reply to a booking of several people.
type Group struct {
	Items       []Registration
	CheckoutURL string `json:"checkout_url"`
}

func (p *Person) TryToBookGroup(o Occurrence, userIDs ...string) *Reply {
	return p.API("POST", "/api/v1/occurrences/"+o.ID+"/group-registrations", JSON{"user_ids": userIDs})
}

func (p *Person) BookGroup(o Occurrence, userIDs ...string) Group {
	p.w.T.Helper()
	return As[Group](p.TryToBookGroup(o, userIDs...).Want(http.StatusCreated))
}

// AddPerson adds somebody at the desk, and returns their id.
func (c *Club) AddPerson(body JSON) string {
	c.w.T.Helper()
	return As[struct {
		UserID string `json:"user_id"`
	}](c.Owner.API("POST", c.API+"/members", body).Want(http.StatusCreated)).UserID
}

// Names are those of the club's people whom a search finds, in its order.
func (c *Club) Names(search string) (names []string) {
	c.w.T.Helper()
	for _, person := range Items[struct{ Name string }](c.Owner.API("GET", c.API+"/members?q="+url.QueryEscape(search), nil)) {
		names = append(names, person.Name)
	}
	return names
}

func (c *Club) AddDocument(title, body string) string {
	c.w.T.Helper()
	return c.Owner.API("POST", c.API+"/documents", JSON{"title": title, "body": body}).Want(http.StatusCreated).ID()
}

func (c *Club) SetRules(rules JSON) {
	c.w.T.Helper()
	c.Owner.API("PATCH", c.API+"/rules", rules).Want(http.StatusOK)
}
