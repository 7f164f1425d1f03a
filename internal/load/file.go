package load

import (
	"errors"
	"io"
	"io/fs"
	"os"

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
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errors.New("it is a directory, not a file")}
	}
	return ReadAll(f)
}
