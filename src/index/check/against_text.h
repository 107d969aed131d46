/* Verifying that the jump table and the tree are those of the text, so that every answer is right.
 */
#ifndef LSTRIE_INDEX_CHECK_AGAINST_TEXT_H
#define LSTRIE_INDEX_CHECK_AGAINST_TEXT_H

#include "index/check/checker.h"

/* The leaves must be known to be the right positions, in some order, which clears `unseen`. */
lst_status_t lsti_check_tree(const checker_t *checker, lst_error_t *error);

#endif
