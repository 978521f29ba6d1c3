package lexicon

import "github.com/twol2rx/twol2rx/internal/xfst"

var regex = xfst.Regex
