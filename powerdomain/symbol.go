package powerdomain

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"powerful/internal/source"
)

// appendSymbol appends the shortest spelling that reads back as s.
func appendSymbol(buf []byte, s Symbol, ascii bool) []byte {
	switch {
	case s == Nil:
		return append(buf, "[]"...)
	case isName(string(s), ascii):
		return append(append(buf, '\''), s...)
	}
	return append(appendEscaped(append(buf, '"'), string(s), ascii), '"')
}

func isName(s string, ascii bool) bool {
	plain := true
	stem := strings.TrimSuffix(s, "?")
	for i, r := range stem {
		if r != '_' && !unicode.IsLetter(r) && (i == 0 || !unicode.IsDigit(r)) || r == 'λ' {
			return false
		}
		plain = plain && r < utf8.RuneSelf
	}
	return stem != "" && (plain || !ascii && stem != "φ" && source.Clean(s) == s)
}

// appendEscaped appends s as the inside of a quoted symbol. The reader cleans up
// pasted text, so whatever that would change is written as an escape.
func appendEscaped(buf []byte, s string, ascii bool) []byte {
	ascii = ascii || strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) && source.Clean(s) != s
	escaped := true // the previous character was, so an accent has no letter to join
	for _, r := range s {
		start := len(buf)
		switch {
		case r == '"' || r == '\\':
			buf = append(buf, '\\', byte(r))
		case r == '\n':
			buf = append(buf, `\n`...)
		case r == '\t':
			buf = append(buf, `\t`...)
		case !unicode.IsPrint(r) || r >= utf8.RuneSelf && (ascii || escaped && unicode.IsMark(r)):
			buf = append(strconv.AppendInt(append(buf, `\u{`...), int64(r), 16), '}')
		default:
			buf = utf8.AppendRune(buf, r)
		}
		escaped = buf[start] == '\\'
	}
	return buf
}
