/* What the tags and labels of an oligo stand for. */
#ifndef LSTRIE_IO_NOTATION_TAGS_H
#define LSTRIE_IO_NOTATION_TAGS_H

#include "io/notation/notation.h"

/* Whether a name, such as 56-FAM or iZEN, is a dye, a quencher or a linker that has no base. */
bool lsti_is_label(phrase_t name);

/* The base of a modified nucleotide, such as iMe-dC or FAM-dT, or NUL if the name is none. */
char lsti_base_of_tag(phrase_t name);

/* The IUPAC code of a choice among different bases, such as AG or A/G, or NUL if it is none. */
char lsti_code_of_choice(phrase_t choice);

#endif
