/* The names that SAM allows a reference sequence, and those that it only puts up with. */
#ifndef LSTRIE_PROGRAM_SAM_NAMES_H
#define LSTRIE_PROGRAM_SAM_NAMES_H

#include <stdbool.h>

/* The check of one reference's names. */
typedef struct name_check {
    const char *file; /* that holds the sequences */
    bool has_warned;
} name_check_t;

/* Ends the run if `name` could not be read back from SAM. Warns of the first that can, though the
 * specification forbids it. */
void check_reference_name(name_check_t *check, const char *name);

#endif
