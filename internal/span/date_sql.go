package span

import (
	"database/sql/driver"
	"fmt"
	"time"
)

// Value stores the zero Date as NULL.
func (d Date) Value() (driver.Value, error) {
	if d.IsZero() {
		return nil, nil
	}
	return d.UTC(), nil
}

// Scan reads NULL as the zero Date.
func (d *Date) Scan(value any) error {
	switch value := value.(type) {
	case nil:
		*d = 0
	case time.Time:
		*d = DateOf(value)
	default:
		return fmt.Errorf("cannot read %T as a date", value)
	}
	return nil
}
