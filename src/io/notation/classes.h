/* Telling a class, such as [ST], [^P] or (S/T), from the tags and modifications that share its
 * brackets. */
#ifndef LSTRIE_IO_NOTATION_CLASSES_H
#define LSTRIE_IO_NOTATION_CLASSES_H

#include "io/notation/notation.h"

typedef enum {
    NOT_A_CLASS,
    SOUND_CLASS,
    BROKEN_CLASS, /* meant as one, like [S-T] or {P} */
} class_t;

/* Judges `brackets`, which lie in `bare->written`, by their form alone. */
class_t lsti_judge_class(const bare_t *bare, phrase_t brackets);

/* Whether a motif has capitals in round brackets, as in N(ST), which may be a choice, a group or a
 * modification. */
bool lsti_is_group(const bare_t *bare, phrase_t brackets);

/* Adds a sound class as the search takes it: [ST] or [^P]. */
void lsti_put_class(bare_t *bare, phrase_t brackets);

/* The IUPAC code of a sound class of bases, or NUL if it has other letters or allows nothing. */
char lsti_code_of_class(phrase_t brackets);

/* Whether the brackets hold a peptide's label or modification that looks like a class. */
bool lsti_is_peptide_tag(const bare_t *bare, phrase_t brackets);

#endif
