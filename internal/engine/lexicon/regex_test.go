package lexicon

import "github.com/twol2rx/twol2rx/internal/engine/xfst"

var regex = xfst.Regex
