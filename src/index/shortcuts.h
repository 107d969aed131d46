/* The shortcuts record of a very deep bucket; index/bucket.h has its layout and its reader. */
#ifndef LSTRIE_INDEX_SHORTCUTS_H
#define LSTRIE_INDEX_SHORTCUTS_H

#include "construct/shard.h"
#include "index/walk.h"

/* Appends the record for a bucket whose root starts `tree`. False if memory runs out. */
bool lsti_write_shortcuts(alphabet_t alphabet, const tree_t *tree, const leaf_t *leaves,
                          unsigned jump_depth, bytes_t *records);

#endif
