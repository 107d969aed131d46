/* What the parts of a check share. */
#ifndef LSTRIE_INDEX_CHECK_CHECKER_H
#define LSTRIE_INDEX_CHECK_CHECKER_H

#include "base/repeats.h"
#include "index/check/check.h"
#include "index/walk.h"

enum { LEAVES_PER_PAUSE = 1 << 18 };

typedef struct {
    const lst_index_t *index;
    bool whole;
    pause_fn pause;
    void *context;
    pages_t codes;  /* the text, as the tape spells it */
    pages_t unseen; /* a bit for each position that must have a leaf, and has none so far */
} checker_t;

static inline lst_status_t take_pause(const checker_t *checker, lst_error_t *error)
{
    return checker->pause ? checker->pause(checker->context, checker->index, error) : LST_OK;
}

#endif
