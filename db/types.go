package db

import (
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"
)

// registerTypes makes instants come back in UTC, and lets UUIDs travel as their sixteen bytes.
func registerTypes(types *pgtype.Map) {
	register := func(name string, oid, arrayOID uint32, codec pgtype.Codec) {
		element := &pgtype.Type{Name: name, OID: oid, Codec: codec}
		types.RegisterType(element)
		types.RegisterType(&pgtype.Type{Name: "_" + name, OID: arrayOID, Codec: &pgtype.ArrayCodec{ElementType: element}})
	}
	register("timestamptz", pgtype.TimestamptzOID, pgtype.TimestamptzArrayOID, &pgtype.TimestamptzCodec{ScanLocation: time.UTC})
	register("uuid", pgtype.UUIDOID, pgtype.UUIDArrayOID, uuidCodec{})
}

// uuidCodec copies a uuid.UUID. By itself pgx prefers that type's database/sql methods, which go through text, and
// that was half the cost of reading a calendar's rows.
type uuidCodec struct{ pgtype.UUIDCodec }

func (c uuidCodec) PlanScan(types *pgtype.Map, oid uint32, format int16, target any) pgtype.ScanPlan {
	if _, isUUID := target.(*uuid.UUID); isUUID && format == pgtype.BinaryFormatCode {
		return uuidPlan{}
	}
	return c.UUIDCodec.PlanScan(types, oid, format, target)
}

func (c uuidCodec) PlanEncode(types *pgtype.Map, oid uint32, format int16, value any) pgtype.EncodePlan {
	switch value.(type) {
	case uuid.UUID, *uuid.UUID:
		if format == pgtype.BinaryFormatCode {
			return uuidPlan{}
		}
	}
	return c.UUIDCodec.PlanEncode(types, oid, format, value)
}

type uuidPlan struct{}

// Scan leaves the target alone for NULL, as uuid.UUID's own method does.
func (uuidPlan) Scan(src []byte, target any) error {
	id, isUUID := target.(*uuid.UUID)
	if !isUUID || src != nil && len(src) != len(id) {
		return fmt.Errorf("cannot scan %d bytes into %T", len(src), target)
	}
	copy(id[:], src)
	return nil
}

// Encode never gets a nil pointer, which pgx has already turned into NULL.
func (uuidPlan) Encode(value any, buffer []byte) ([]byte, error) {
	switch id := value.(type) {
	case uuid.UUID:
		return append(buffer, id[:]...), nil
	case *uuid.UUID:
		return append(buffer, id[:]...), nil
	}
	return nil, fmt.Errorf("cannot encode %T as a UUID", value)
}
