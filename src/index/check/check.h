/* Verifying a whole index, for callers that must stay responsive or within a memory budget. */
#ifndef LSTRIE_INDEX_CHECK_CHECK_H
#define LSTRIE_INDEX_CHECK_CHECK_H

#include "index/index.h"

/* Called after every few megabytes of the file. A failure ends the check. */
typedef lst_status_t (*pause_fn)(void *context, const lst_index_t *index, lst_error_t *error);

/* lst_index_check with pauses, unless `pause` is NULL. A check that is not `whole` covers every
 * checksum, and of the structure only the sequences. A collection's is completed in
 * construct/verify.c. */
lst_status_t lsti_check_index(const lst_index_t *index, bool whole, pause_fn pause, void *context,
                              lst_error_t *error);

#endif
