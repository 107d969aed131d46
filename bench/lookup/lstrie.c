/* Lookups through lstrie's public batch calls, on the index file as any user would map it. */
#include "contender.h"

#define BATCH 1024

typedef struct state {
    const lst_index_t *index;
    lst_workspace_t *workspace;
    lst_query_t patterns[BATCH];
    lst_match_t matches[BATCH];
    lst_slice_t slices[BATCH];
    lst_hit_t hits[BATCH];
} state_t;

static void *open_workspace(const reference_t *reference)
{
    state_t *state = allocate(1, sizeof *state);
    state->index = reference->index;
    MUST(lst_workspace_new(state->index, &state->workspace, &error));
    return state;
}

static void look_up_batch(state_t *state, const kmer_t *kmers, size_t count, answer_t *answers)
{
    for (size_t i = 0; i < count; i++)
        state->patterns[i] = (lst_query_t){kmers[i].codes, KMER_LENGTH};
    MUST(lst_find_batch(state->workspace, state->patterns, count, LST_STRAND_BOTH, state->matches,
                        &error));

    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        if (state->matches[i].count)
            state->slices[found++] = (lst_slice_t){&state->matches[i], .step = 1, .count = 1};
    MUST(lst_locate_batch(state->index, state->slices, found, state->hits, &error));

    const lst_hit_t *hit = state->hits;
    for (size_t i = 0; i < count; i++) {
        answers[i].count = state->matches[i].count;
        if (answers[i].count) {
            answers[i].start = (uint32_t)hit->start;
            answers[i].reverse = hit->strand == LST_STRAND_REVERSE;
            hit++;
        }
    }
}

static void look_up(void *state, const kmer_t *kmers, size_t count, answer_t *answers)
{
    for (size_t i = 0; i < count; i += BATCH)
        look_up_batch(state, kmers + i, count - i < BATCH ? count - i : BATCH, answers + i);
}

static void close_workspace(void *state)
{
    lst_workspace_free(((state_t *)state)->workspace);
    free(state);
}

const contender_t lstrie_contender = {"lstrie", open_workspace, look_up, NULL, close_workspace};
