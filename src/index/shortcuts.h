/* The shortcuts record of a very deep bucket; index/bucket.h has its layout and its reader. */
#ifndef LSTRIE_INDEX_SHORTCUTS_H
#define LSTRIE_INDEX_SHORTCUTS_H

#include "index/walk.h"

/* Appends the record for a bucket without what precedes its root. False if memory runs out. */
bool lsti_write_shortcuts(alphabet_t alphabet, const tree_t *tree, subtree_t root,
                          unsigned jump_depth, bytes_t *records);

#endif
