package load

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"powerful/internal/source"
)

// ReadAll reads program text. It stops just past the size limit, so that even an
// endless input is refused promptly, when it is decoded.
func ReadAll(r io.Reader) ([]byte, error) {
	return io.ReadAll(io.LimitReader(r, source.MaxSize+1))
}

// ReadFile is [ReadAll] for a named file. The error is an *fs.PathError.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		if other := asSaved(path); other != path {
			f, err = os.Open(other)
		}
	}
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errors.New("it is a directory, not a file")}
	}
	return ReadAll(f)
}

// asSaved returns path as the disk spells it, if just one name there reads the same.
// The text of an import has been through [source.Clean], but a file's name has not:
// it may have decomposed accents, as on a Mac, or a typographic apostrophe.
func asSaved(path string) string {
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) || filepath.Dir(path) == path {
		return path
	}
	dir, name := asSaved(filepath.Dir(path)), source.Clean(filepath.Base(path))
	entries, _ := os.ReadDir(dir) // with none, the path stands
	var same []string
	for _, entry := range entries {
		if source.Clean(entry.Name()) == name {
			same = append(same, entry.Name())
		}
	}
	if len(same) != 1 {
		return path
	}
	return filepath.Join(dir, same[0])
}
