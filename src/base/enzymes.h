/* Where proteases cut. The rules are those of the PSI-MS vocabulary. */
#ifndef LSTRIE_BASE_ENZYMES_H
#define LSTRIE_BASE_ENZYMES_H

#include "base/alphabet.h"

typedef struct {
    const char *name;
    const char *after,
        *unless_before; /* it cuts after one of these, unless one of those follows, */
    const char *before; /* and before one of these */
} enzyme_t;

/* The name may be in either case, with or without its hyphens. The error lists all of them. */
lst_status_t lsti_find_enzyme(const char *name, const enzyme_t **enzyme, lst_error_t *error);

/* Whether the place `offset` of a protein of `length` is a cut. `left` and `right` are the codes on
 * either side of it, where the protein has them. */
bool lsti_is_cut(const enzyme_t *enzyme, uint64_t offset, uint64_t length, unsigned left,
                 unsigned right);

#endif
