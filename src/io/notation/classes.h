/* Telling a class, such as [ST] or [^P], from the tags and modifications that share its brackets.
 */
#ifndef LSTRIE_IO_NOTATION_CLASSES_H
#define LSTRIE_IO_NOTATION_CLASSES_H

#include "io/notation/notation.h"

typedef enum {
    NOT_A_CLASS,
    SOUND_CLASS,
    BROKEN_CLASS, /* meant as one, like [S-T] or {P} */
} class_t;

/* Judges `brackets`, which lie in `bare->written`, by their form alone. */
class_t lsti_judge_class(const bare_t *bare, span_t brackets);

/* The IUPAC code of a sound class of bases, or NUL if it has other letters or allows nothing. */
char lsti_code_of_class(span_t brackets);

/* Whether the brackets hold a peptide's label or modification that is written in capitals. */
bool lsti_is_peptide_tag(span_t brackets);

#endif
