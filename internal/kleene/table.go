package kleene

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
)

// Write writes the rows τ⁰(⊥), τ¹(⊥), … under their columns' headings.
func Write(w io.Writer, columns []Column, rows []Row) error {
	var text strings.Builder
	for _, column := range columns {
		text.WriteString("\t" + column.Heading)
	}
	for n, row := range rows {
		text.WriteString("\nτ" + superscript(n) + "(⊥)\t" + strings.Join(row.Values, "\t"))
	}
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(out, text.String()+"\n"); err != nil {
		return err
	}
	return out.Flush()
}

func superscript(n int) string {
	digits := []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")
	return strings.Map(func(digit rune) rune { return digits[digit-'0'] }, strconv.Itoa(n))
}

// Fixpoint reports whether the last two rows show that the chain has stopped
// growing. Equal rows prove that only if they show all that the next one depends on.
func (d *Definition) Fixpoint(columns []Column, rows []Row) bool {
	if len(rows) < 2 || len(d.group) > 1 || columns[0].args != nil {
		return false
	}
	before, last := rows[len(rows)-2], rows[len(rows)-1]
	return before.Whole && last.Whole && slices.Equal(before.Values, last.Values) && !strings.Contains(last.Values[0], "<function")
}
