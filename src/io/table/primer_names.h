/* What the name of a primer says of the pair that it belongs to. */
#ifndef LSTRIE_IO_TABLE_PRIMER_NAMES_H
#define LSTRIE_IO_TABLE_PRIMER_NAMES_H

#include "io/notation/notation.h"

typedef enum { NO_SIDE, FORWARD_SIDE, REVERSE_SIDE } pair_side_t;

/* In gene_F_inner the stem is gene, the side forward and the tail inner. The tail lacks what only
 * numbers the alternates of one primer, as in amp_LEFT_alt2 or amp_LEFT_2. */
typedef struct {
    phrase_t stem, tail;
    pair_side_t side;
    char joint; /* what parts the stem from the rest, or NUL */
} primer_name_t;

primer_name_t lsti_split_primer_name(const char *name);

#endif
