/* Faster versions of libbwa's alignments and of its fetching, which the linker's --wrap puts in
 * their place. They return just what bwa uses of libbwa's, ties included, and leave odd cases to
 * those. */
#ifndef LSTRIE_BWA_ALIGN_KERNELS_H
#define LSTRIE_BWA_ALIGN_KERNELS_H

#include <bwa/bntseq.h>
#include <bwa/ksw.h>
#include <stdbool.h>
#include <stddef.h>

/* Whether lanes.h can be used. */
#if defined(__x86_64__) || defined(HAVE_SIMDE)
#define HAS_LANES
#endif

__typeof__(ksw_extend2) extend_seed __asm__("__wrap_ksw_extend2");
__typeof__(ksw_extend2) libbwa_extend_seed __asm__("__real_ksw_extend2");
__typeof__(ksw_global2) align_ends __asm__("__wrap_ksw_global2");
__typeof__(ksw_global2) libbwa_align_ends __asm__("__real_ksw_global2");
__typeof__(ksw_align2) align_locally __asm__("__wrap_ksw_align2");
__typeof__(ksw_align2) libbwa_align_locally __asm__("__real_ksw_align2");
__typeof__(bns_get_seq) unpack_bases __asm__("__wrap_bns_get_seq");
__typeof__(bns_get_seq) libbwa_unpack_bases __asm__("__real_bns_get_seq");
__typeof__(bns_fetch_seq) unpack_around __asm__("__wrap_bns_fetch_seq");
__typeof__(bns_fetch_seq) libbwa_unpack_around __asm__("__real_bns_fetch_seq");

enum { BASE_CODES = 5 };

typedef struct {
    int open, extend;
} gap_cost_t;

/* A row of the table is a base of the target, and a column one of the query. */
typedef struct {
    const uint8_t *query, *target;
    int columns, rows;
    int band; /* cells further from the diagonal are left out */
    const int8_t *scores;
    gap_cost_t deletion, insertion;
    int best_score, worst_score; /* among `scores` and 0 */
} dp_table_t;

/* Completes a table. False if it is not one that the kernels take. */
static inline bool survey_scores(dp_table_t *table, int codes)
{
    if (codes != BASE_CODES)
        return false;
    for (int i = 0; i < BASE_CODES * BASE_CODES; i++) {
        table->best_score =
            table->scores[i] > table->best_score ? table->scores[i] : table->best_score;
        table->worst_score =
            table->scores[i] < table->worst_score ? table->scores[i] : table->worst_score;
    }
    int costs = table->deletion.open | table->deletion.extend | table->insertion.open |
                table->insertion.extend;
    return table->columns > 0 && table->rows > 0 && table->band > 0 && costs >= 0 &&
           costs <= INT8_MAX && table->deletion.extend > 0 && table->insertion.extend > 0;
}

static inline int gap_cost(gap_cost_t cost, int length)
{
    return cost.open + cost.extend * length;
}

static inline int smaller(int a, int b)
{
    return a < b ? a : b;
}

static inline int larger(int a, int b)
{
    return a > b ? a : b;
}

#endif
