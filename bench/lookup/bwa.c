/* Lookups through libbwa. Its BWT holds both strands, so one search covers both. */
#include <bwa/bwa.h>

#include "contender.h"

static void *load_bwt(const reference_t *reference)
{
    bwt_t *bwt = bwa_idx_load_bwt(reference->bwa_prefix);
    if (!bwt || bwt->seq_len != 2 * reference->length)
        die("%s is not bwa's index of this reference", reference->bwa_prefix);
    return bwt;
}

/* The second half of bwa's text is the reverse complement of the first. */
static answer_t answer_at(const bwt_t *bwt, bwtint_t row, uint64_t count)
{
    bwtint_t position = bwt_sa(bwt, row);
    bool reverse = position >= bwt->seq_len / 2;
    bwtint_t start = reverse ? bwt->seq_len - position - KMER_LENGTH : position;
    return (answer_t){count, (uint32_t)start, reverse};
}

static void look_up(void *bwt, const kmer_t *kmers, size_t count, answer_t *answers)
{
    for (size_t i = 0; i < count; i++) {
        bwtint_t first, last;
        int found = bwt_match_exact(bwt, KMER_LENGTH, kmers[i].codes, &first, &last);
        answers[i] = found ? answer_at(bwt, first, (uint64_t)found) : (answer_t){0};
    }
}

/* bwa fills gaps with random bases, and matches across the join of the strands. */
static answer_t keep_real_hits(void *bwt, const reference_t *reference, const kmer_t *kmer)
{
    answer_t answer = {0};
    bwtint_t first, last;
    if (!bwt_match_exact(bwt, KMER_LENGTH, kmer->codes, &first, &last))
        return answer;
    for (bwtint_t row = first; row <= last; row++) {
        answer_t next = answer_at(bwt, row, answer.count + 1);
        if (occurs_at(reference, kmer, next))
            answer = next;
    }
    return answer;
}

static void free_bwt(void *bwt)
{
    bwt_destroy(bwt);
}

const contender_t bwa_contender = {"libbwa", load_bwt, look_up, keep_real_hits, free_bwt};
