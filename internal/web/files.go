package web

import (
	"embed"
	"encoding/json"
	"io/fs"
	"net/http"
	"path"
	"strings"

	"powerful/examples"
)

//go:embed page
var page embed.FS

func serveFile(w http.ResponseWriter, r *http.Request, name string) {
	data, err := page.ReadFile("page/" + name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	// Package mime asks the system, and some systems call a script plain text.
	types := map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
	w.Header().Set("Content-Type", types[path.Ext(name)]+"; charset=utf-8")
	w.Write(data)
}

// An example is an item of the page's menu.
type example struct {
	Group   string `json:"group"` // its directory, or ""
	Name    string `json:"name"`
	Program string `json:"program"`
}

func serveExamples(w http.ResponseWriter, _ *http.Request) {
	var menu []example
	err := fs.WalkDir(examples.Files(), ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(examples.Files(), file)
		dir, name := path.Split(file)
		menu = append(menu, example{strings.TrimSuffix(dir, "/"), strings.TrimSuffix(name, ".pf"), string(text)})
		return err
	})
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	json.NewEncoder(w).Encode(menu)
}
