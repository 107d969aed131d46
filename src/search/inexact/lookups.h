/* Looking an inexact pattern's pieces up in the index, and comparing the rest with the tape. */
#ifndef LSTRIE_SEARCH_INEXACT_LOOKUPS_H
#define LSTRIE_SEARCH_INEXACT_LOOKUPS_H

#include "search/inexact/pieces.h"

typedef struct {
    pieces_t pieces[STRANDS];
    VECTOR(char) letters; /* of the variants that are being looked up */
} lookups_t;

/* Chooses pieces for the workspace's inexact pattern. False if the index cannot serve them. */
bool lsti_plan_lookups(lst_workspace_t *workspace);

/* Hands the collector the hits within a sequence. */
lst_status_t lsti_look_up_pieces(lst_workspace_t *workspace, lst_error_t *error);

#endif
