package syntax

import (
	"encoding/json"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// listedWords returns the words in the groups (a|b) and (a|b)\? of some regular expressions.
func listedWords(patterns string) (listed []string) {
	for _, group := range regexp.MustCompile(`\(([\pL|]+)\)(\\\?)?`).FindAllStringSubmatch(patterns, -1) {
		for word := range strings.SplitSeq(group[1], "|") {
			listed = append(listed, word+strings.TrimPrefix(group[2], `\`))
		}
	}
	slices.Sort(listed)
	return listed
}

func TestEditorsKnowTheLanguage(t *testing.T) {
	var grammar struct{ Patterns []struct{ Match string } }
	if err := json.Unmarshal([]byte(readFile(t, "../editors/vscode/syntaxes/powerful.tmLanguage.json")), &grammar); err != nil {
		t.Fatal(err)
	}
	textMate := ""
	for _, p := range grammar.Patterns {
		textMate += p.Match + "\n"
	}
	want := slices.Concat(slices.Collect(maps.Keys(words)), slices.Collect(maps.Keys(predeclared)))
	slices.Sort(want)
	for editor, patterns := range map[string]string{"VS Code": textMate, "Vim": readFile(t, "../editors/vim/syntax/powerful.vim")} {
		if got := listedWords(patterns); !slices.Equal(got, want) {
			t.Errorf("%s has\n%v, want\n%v", editor, got, want)
		}
		for sign := range signs {
			if sign[0] >= 0x80 && !strings.Contains(patterns, sign) {
				t.Errorf("%s lacks %s", editor, sign)
			}
		}
	}
}

func TestManualHasEveryName(t *testing.T) {
	manual := readFile(t, "../docs/language.md")
	names, err := Names(nil, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range names {
		if !strings.Contains(manual, "`"+name+"`") && !strings.Contains(manual, "`"+name+"(") {
			t.Errorf("the manual does not describe %s", name)
		}
	}
}
