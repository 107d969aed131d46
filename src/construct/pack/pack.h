/* The packer. Tasks order and encode their buckets side by side, and append them in order. */
#ifndef LSTRIE_CONSTRUCT_PACK_PACK_H
#define LSTRIE_CONSTRUCT_PACK_PACK_H

#include "construct/build.h"

/* Writes the leaves, the jump table and the tree. */
lst_status_t lsti_build_pack(build_t *build, lst_error_t *error);

#endif
