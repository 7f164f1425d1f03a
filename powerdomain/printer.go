package powerdomain

import (
	"fmt"
	"io"
	"slices"
)

// A Format is a way to print a program's value.
type Format uint8

// The formats.
const (
	Stream    Format = iota // a line for each member of a set, as it is found
	OneLine                 // one canonical line, at the end
	JSONLines               // an object for each member or for the value, then one for the ending
)

// A Printer prints one value: the members of a set as they are found, if it is a
// set, and then the rest. Each call of Out.Write is a whole line.
type Printer struct {
	Out    io.Writer
	Format Format
	ASCII  bool // write \/ for ∪, and so on

	members int
	kept    [][]Member // for OneLine, in blocks so that they are never moved
	text    textWriter
	json    jsonWriter
}

const keptBlock = 1024

// Member prints a member of the set, such as [Filter.Add] returns.
func (p *Printer) Member(m Member) error {
	p.members++
	p.text.ascii, p.text.buf = p.ASCII, p.text.buf[:0]
	switch p.Format {
	case OneLine:
		if p.members%keptBlock == 1 {
			p.kept = append(p.kept, make([]Member, 0, min(p.members, keptBlock)))
		}
		p.kept[len(p.kept)-1] = append(p.kept[len(p.kept)-1], m)
		return nil
	case JSONLines:
		p.text.tidily(m, func(tidy Member) {
			m = tidy
			if m.isFamily() {
				p.text.member(m)
			} else {
				p.text.value(m.Value)
			}
		})
		p.beginObject("member")
		p.json.fields(m)
		return p.endObject()
	}
	if p.members == 1 {
		p.text.put("  ")
	} else {
		p.text.spell("∪ ", `\/ `)
	}
	p.text.tidily(m, p.text.member)
	return p.line(&p.text.buf)
}

// End prints what is left: rest is the whole value or, if that is a set, the part
// that has not been given to Member. Only JSONLines shows the reason for ending.
func (p *Printer) End(rest Value, reason string) error {
	set, isSet := rest.(*Set)
	if isSet {
		for _, m := range set.Members {
			if err := p.Member(m); err != nil {
				return err
			}
		}
		t := newTidier()
		t.owned = &Set{Members: slices.Concat(p.kept...), Unfinished: set.Unfinished}
		p.kept = nil
		rest = t.value(t.owned)
	}
	p.text.ascii, p.text.buf = p.ASCII, p.text.buf[:0]
	if isSet && p.Format == Stream && p.members > 0 {
		if !set.Unfinished {
			return nil
		}
		p.text.spell("∪ …", `\/ ...`)
		return p.line(&p.text.buf)
	}
	p.text.tidily(Member{Value: rest}, func(tidy Member) {
		rest = tidy.Value
		p.text.value(rest)
	})
	if p.Format != JSONLines {
		return p.line(&p.text.buf)
	}
	if !isSet {
		p.beginObject("value")
		p.json.later(jsonTask{text: "}"})
		p.json.later(jsonTask{text: `"value":`, value: rest})
		if err := p.endObject(); err != nil {
			return err
		}
	}
	p.json.buf = append(p.json.buf[:0], `{"kind":"end","reason":`...)
	p.json.quote(reason)
	if isSet {
		p.json.buf = fmt.Appendf(p.json.buf, `,"members":%d,"unfinished":%t`, p.members, set.Unfinished)
	}
	p.json.put("}")
	return p.line(&p.json.buf)
}

// beginObject starts a JSON line for what has just been written as text.
func (p *Printer) beginObject(kind string) {
	p.json.ascii, p.json.buf = p.ASCII, p.json.buf[:0]
	p.json.put(`{"kind":"` + kind + `","text":`)
	p.json.quote(string(p.text.buf))
	p.json.put(",")
}

func (p *Printer) endObject() error {
	p.json.run()
	return p.line(&p.json.buf)
}

func (p *Printer) line(buf *[]byte) error {
	*buf = append(*buf, '\n')
	_, err := p.Out.Write(*buf)
	return err
}
