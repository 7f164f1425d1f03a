package powerdomain

import (
	"fmt"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// A jsonWriter writes the structure of tidy values. Package encoding/json would
// recurse on them.
type jsonWriter struct {
	ascii bool
	buf   []byte
	todo  []jsonTask
}

// A jsonTask is text to write, and then a value, the rest of a list, or members.
type jsonTask struct {
	text    string
	value   Value
	rest    Value
	members []Member
}

func (w *jsonWriter) put(s string) { w.buf = append(w.buf, s...) }

func (w *jsonWriter) later(task jsonTask) { w.todo = append(w.todo, task) }

// run does the tasks, the latest first.
func (w *jsonWriter) run() {
	for len(w.todo) > 0 {
		task := pop(&w.todo)
		w.put(task.text)
		switch {
		case task.value != nil:
			w.begin(task.value)
		case task.rest != nil:
			w.rest(task.rest)
		case len(task.members) > 0:
			if len(task.members) > 1 {
				w.later(jsonTask{text: ",", members: task.members[1:]})
			}
			w.put("{")
			w.fields(task.members[0])
		}
	}
}

// fields schedules the fields of a member, and the brace that closes them.
func (w *jsonWriter) fields(m Member) {
	w.put(`"variables":[`)
	for i, x := range m.Vars {
		if i > 0 {
			w.put(",")
		}
		w.buf = fmt.Appendf(w.buf, `{"name":"X%d","domain":"%s"}`, x.number, x.Domain)
	}
	w.put(`],"constraints":[`)
	w.later(jsonTask{text: "}"})
	w.later(jsonTask{text: `],"value":`, value: m.Value})
	for i := len(m.Constraints) - 1; i >= 0; i-- {
		w.later(jsonTask{text: "}"})
		w.later(jsonTask{text: `,"right":`, value: m.Constraints[i].Right})
		w.later(jsonTask{text: `{"left":`, value: m.Constraints[i].Left})
		if i > 0 {
			w.later(jsonTask{text: ","})
		}
	}
}

func (w *jsonWriter) begin(v Value) {
	switch v := v.(type) {
	case *Pair:
		w.put(`{"type":"list","items":[`)
		w.later(jsonTask{rest: v.Cdr})
		w.later(jsonTask{value: v.Car})
		return
	case *Set:
		w.put(`{"type":"set","unfinished":` + strconv.FormatBool(v.Unfinished) + `,"members":[`)
		w.later(jsonTask{text: "]}"})
		w.later(jsonTask{members: v.Members})
		return
	case Int:
		w.put(`{"type":"int","value":"`)
		digits := textWriter{buf: w.buf}
		digits.begin(v)
		w.buf = append(digits.buf, '"')
	case Symbol:
		w.put(`{"type":"symbol","value":`)
		w.quote(string(v))
	case Bool:
		w.buf = strconv.AppendBool(append(w.buf, `{"type":"bool","value":`...), bool(v))
	case Bottom:
		w.put(`{"type":"bottom"`)
	case Pending:
		w.put(`{"type":"pending"`)
	case Func:
		if w.put(`{"type":"function"`); v.Name != "" {
			w.put(`,"name":`)
			w.quote(v.Name)
		}
	case *Var:
		w.buf = fmt.Appendf(w.buf, `{"type":"variable","name":"X%d"`, v.number)
	}
	w.put("}")
}

// rest goes on with a list after one of its items.
func (w *jsonWriter) rest(v Value) {
	if p, isPair := v.(*Pair); isPair {
		w.later(jsonTask{rest: p.Cdr})
		w.later(jsonTask{text: ",", value: p.Car})
	} else if v == Nil {
		w.put("]}")
	} else {
		w.later(jsonTask{text: "}"})
		w.later(jsonTask{text: `],"tail":`, value: v})
	}
}

func (w *jsonWriter) quote(s string) {
	w.put(`"`)
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			w.buf = append(w.buf, '\\', byte(r))
		case r < ' ' || r >= utf8.RuneSelf && w.ascii:
			for _, unit := range utf16.AppendRune(nil, r) {
				w.buf = fmt.Appendf(w.buf, `\u%04x`, unit)
			}
		default:
			w.buf = utf8.AppendRune(w.buf, r)
		}
	}
	w.put(`"`)
}
