// Package engine groups the tuned machinery that several folders share. Speed
// work changes it, so no program outside this module may reach it.
package engine

// A Key opens the engine's form of a public value. Other modules cannot write one,
// which keeps the methods that take it, and all that they return, out of the frozen API.
type Key struct{ _ struct{} }
