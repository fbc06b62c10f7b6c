package db

// Page is one page of a list, counted from 0.
type Page struct {
	Number int
	Size   int
}

// Limit asks for one row more than the page holds; that row only shows that there is a next page.
func (p Page) Limit() int  { return p.Size + 1 }
func (p Page) Offset() int { return p.Number * p.Size }

// Paged is the rows of one page.
type Paged[T any] struct {
	Page
	Items   []T
	HasNext bool
}

// PageOf trims rows that were fetched with p's Limit and Offset.
func PageOf[T any](p Page, rows []T) Paged[T] {
	return Paged[T]{Page: p, Items: rows[:min(len(rows), p.Size)], HasNext: len(rows) > p.Size}
}
