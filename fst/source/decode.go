package source

import "os"

// Decode turns the bytes of a file into text. An empty encoding means UTF-8 or UTF-16.
func Decode(name string, data []byte, _ string) (*File, error) { return New(name, string(data)), nil }

// Read reads and decodes the file at path.
func Read(path, encoding string) (*File, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Decode(path, data, encoding)
}
