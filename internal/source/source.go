// Package source holds program text, places in it, and messages about those
// places. Every reader, of PowerFuL or of another language, decodes its bytes
// here, so all of them accept the same files and report errors in the same way.
package source

// A File is decoded text: UTF-8 in NFC, with "\n" line ends.
type File struct {
	Name string
	Text string
	// Library marks embedded text, such as the prelude, that the user did not write.
	Library bool
}

// A Pos is a byte offset in a file's Text. The zero Pos is no place.
type Pos struct {
	File   *File
	Offset int
}

// A Diagnostic is an error or a warning about one place.
type Diagnostic struct {
	Pos     Pos
	Message string
	Hint    string // what to write instead, if that is known
	Warning bool
}
