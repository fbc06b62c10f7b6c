package supabase

import (
	"cmp"
	"encoding/json"
	"maps"
	"strings"
)

// table is what a select parameter may name.
type table struct {
	columns record
	embeds  map[string]table
}

const (
	rulesTable   = "study_plan_rules"
	coursesTable = "courses"
)

var (
	courseTable  = table{columns: recordOf(courseRow{})}
	routineTable = table{recordOf(routineRow{}), map[string]table{rulesTable: {columns: recordOf(ruleRow{})}, coursesTable: courseTable}}
)

// record is a row by column. Which columns a reply has is the client's choice, so no struct can say it.
type record map[string]json.RawMessage

func recordOf[T courseRow | routineRow | ruleRow](row T) (r record) {
	_ = json.Unmarshal(encode(row), &r)
	return r
}

// encode is for rows and records, which always can be.
func encode[T any](value T) json.RawMessage {
	text, _ := json.Marshal(value)
	return text
}

// selection is a parsed select parameter.
type selection []selected

type selected struct {
	alias, name string
	embedded    selection // nil for a column
}

// parseSelect reads a list of "*", "[alias:]column" and "[alias:]table(list)".
func parseSelect(text string, from table) (selection, error) {
	var chosen selection
	for _, item := range splitOutsideBrackets(strings.Join(strings.Fields(text), "")) {
		head, inner, isEmbed := strings.Cut(item, "(")
		alias, name, isRenamed := strings.Cut(head, ":")
		if !isRenamed {
			name = alias
		}
		field := selected{alias: cmp.Or(alias, name), name: name}
		embed, canEmbed := from.embeds[name]
		switch inner, isClosed := strings.CutSuffix(inner, ")"); {
		case isEmbed && isClosed && canEmbed:
			var err error
			if field.embedded, err = parseSelect(inner, embed); err != nil {
				return nil, err
			}
		case isEmbed || item != "*" && from.columns[name] == nil:
			return nil, unsupported("select=" + item)
		}
		chosen = append(chosen, field)
	}
	return chosen, nil
}

func splitOutsideBrackets(text string) []string {
	var items []string
	start, depth := 0, 0
	for i, r := range text {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case r == ',' && depth == 0:
			items, start = append(items, text[start:i]), i+1
		}
	}
	return append(items, text[start:])
}

// pick takes the selected columns from a row, and asks embed for the rest.
func (s selection) pick(row record, embed func(selected) json.RawMessage) record {
	picked := record{}
	for _, field := range s {
		switch {
		case field.embedded != nil:
			picked[field.alias] = embed(field)
		case field.name == "*":
			maps.Copy(picked, row)
		default:
			picked[field.alias] = row[field.name]
		}
	}
	return picked
}
