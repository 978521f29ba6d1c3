package twolc

// A Handle hides a compiled grammar from the users of the public packages.
type Handle struct{ compiled *Compiled }

// Wrap returns the handle of c.
func Wrap(c *Compiled) *Handle { return &Handle{c} }

// Open returns the grammar of a handle.
func Open(h *Handle) *Compiled { return h.compiled }
