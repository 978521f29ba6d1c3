#!/bin/sh -e
# Writes the binaries here from small.att and rules.twol. Those in git are from HFST 3.16.
hfst-txt2fst < small.att > small.hfst
hfst-fst2fst -w < small.hfst > weighted.hfstol
hfst-fst2fst -O < small.hfst > plain.hfstol
hfst-fst2fst -f foma < small.hfst > foma.hfst
hfst-fst2fst -b -t < small.hfst > small.openfst
sed 's/@_SPACE_@/ /g; s/\t[0-9]*\.[0-9]*$//' small.att > foma.att
foma -q -e 'read att foma.att' -e 'save stack small.fomabin' -s
rm foma.att
hfst-twolc -q < rules.twol > rules.hfst
hfst-twolc -q -f foma < rules.twol > rules-foma.hfst
