/* Where proteases cut. */
#ifndef LSTRIE_BASE_ENZYMES_H
#define LSTRIE_BASE_ENZYMES_H

#include "base/alphabet.h"

/* The places around a cut, which lies between P1 and P1'. */
enum { P2, P1, P1_PRIME, P2_PRIME, SUBSITES };

typedef struct {
    const char *name;
    const char *synonyms; /* parted by commas */
    /* It cuts where either of these fits. Each has the set of letters that a place allows. */
    uint32_t sites[2][SUBSITES];
} enzyme_t;

/* The name may be in either case, with or without its hyphens, underscores and spaces. The error
 * lists all of them. */
lst_status_t lsti_find_enzyme(const char *name, const enzyme_t **enzyme, lst_error_t *error);

/* The enzyme whose own name, cut or padded with zeros to `size` bytes, is this; or NULL. */
const enzyme_t *lsti_enzyme_of_field(const char *field, size_t size);

/* Whether its cuts depend on P2 or P2' too. */
bool lsti_is_wide(const enzyme_t *enzyme);

/* Whether the place `offset` of a protein of `length` is a cut. `letters` are the capitals around
 * it; those that the protein or the enzyme lacks are ignored. Both sides of a stop, `*`, are cuts.
 */
bool lsti_is_cut(const enzyme_t *enzyme, uint64_t offset, uint64_t length,
                 const char letters[SUBSITES]);

#endif
