#include "construct/shortfall.h"

#include "construct/pack/order.h"
#include "construct/plan.h"
#include "index/jump.h"
#include "index/sparse/anchors.h"

enum {
    SYMBOLS_AT_ONCE = 1 << 20,
    /* Of a sequence that was never seen, one in so many suffixes are taken to start alike, and one
     * in so many letters to change the case. Real genomes stay well below both. */
    UNSEEN_CROWDING = 32,
};

/* Counts the table's suffixes and bytes in, and empties it. */
static void absorb(shortfall_t *shortfall, sequence_table_t *sequences)
{
    alphabet_t alphabet = sequences->alphabet;
    lsti_count_partitions(sequences, 0, sequences->positions, shortfall->depth, shortfall->counts);
    shortfall->size.table_bytes += lsti_sequences_bytes(sequences);
    lsti_sequences_free(sequences);
    *sequences = (sequence_table_t){0};
    lsti_sequences_start(sequences, alphabet);
}

bool lsti_begin_shortfall(shortfall_t *shortfall, sequence_table_t *sequences)
{
    shortfall->size = lsti_size_of(sequences);
    shortfall->size.table_bytes = 0;
    lsti_note_sequences(&shortfall->size, sequences);
    while (count_keys(sequences->alphabet, shortfall->depth + 1) <= MOST_PARTITIONS)
        shortfall->depth++;
    shortfall->counts =
        calloc(count_keys(sequences->alphabet, shortfall->depth), sizeof *shortfall->counts);
    if (shortfall->counts)
        absorb(shortfall, sequences);
    return falls_short(shortfall);
}

/* A letter of the wrong alphabet is left for the second try to report. */
bool lsti_add_to_shortfall(shortfall_t *shortfall, sequence_table_t *scratch,
                           const lst_record_t *record)
{
    input_size_t *size = &shortfall->size;
    uint64_t matchable = record->symbols ? 0 : record->length, done = 0, foreign;
    lst_record_t piece = *record;
    do {
        piece.symbols = record->symbols ? record->symbols + done : "";
        piece.length = record->symbols ? min_u64(record->length - done, SYMBOLS_AT_ONCE) : 0;
        if (lsti_sequences_add(scratch, &piece, &foreign) == LST_ERR_MEMORY)
            return false;
        matchable += scratch->matchable;
        done += piece.length;
        absorb(shortfall, scratch);
    } while (record->symbols && done < record->length);

    uint64_t table_bytes = size->table_bytes;
    lsti_add_to_size(size, record->length, matchable);
    size->positions++;
    if (record->symbols) {
        size->table_bytes = table_bytes;
    } else {
        size->table_bytes += record->length / UNSEEN_CROWDING * sizeof(uint64_t);
        shortfall->unseen += record->length;
    }
    return true;
}

static uint64_t largest_partition(const shortfall_t *shortfall, unsigned depth)
{
    alphabet_t alphabet = shortfall->size.alphabet;
    uint64_t joined = count_keys(alphabet, shortfall->depth - depth), largest = 0;
    for (uint64_t key = 0; key < count_keys(alphabet, shortfall->depth);) {
        uint64_t count = 0;
        for (uint64_t end = key + joined; key < end; key++)
            count += shortfall->counts[key];
        largest = max_u64(largest, count);
    }
    return largest + shortfall->size.positions / SYMBOLS_AT_ONCE * depth +
           shortfall->unseen / UNSEEN_CROWDING;
}

/* How many words there are is not known, and fewer make fewer partitions, with larger shares. */
static uint64_t largest_of_words(const shortfall_t *shortfall, const budget_t *budget,
                                 uint64_t most)
{
    uint64_t largest = 0;
    for (uint64_t words = 1; words <= most; words *= 2) {
        unsigned depth = lsti_partition_depth(shortfall->size.alphabet, budget, words);
        largest = max_u64(largest, min_u64(largest_partition(shortfall, depth), 2 * words));
    }
    return largest;
}

/* Any suffix may be an anchor, and any start a word unless the rule counts symbols. */
lst_status_t lsti_report_shortfall(const shortfall_t *shortfall, const budget_t *budget,
                                   const word_starts_t *words, lst_error_t *error)
{
    input_size_t size = shortfall->size;
    uint64_t largest = 0;
    if (budget->kind->is_grown) {
        largest = largest_partition(shortfall,
                                    lsti_partition_depth(size.alphabet, budget, size.matchable));
    } else if (budget->kind->has_anchors) {
        anchor_rule_t rule = lsti_choose_rule(size.alphabet, budget->min_length);
        unsigned depth = lsti_partition_depth(size.alphabet, budget, size.matchable / rule.places);
        size.leaves = size.matchable;
        largest = largest_partition(shortfall, (unsigned)min_u64(depth, core_length(&rule)));
    } else if (budget->kind->has_word_starts) {
        uint64_t period = max_u64(words->rule.period, 1);
        size.leaves = min_u64(size.matchable, size.positions / period + size.sequences);
        largest = largest_of_words(shortfall, budget, size.leaves);
    }
    size.largest_partition = max_u64(largest, size.leaves > 0 ? SPARSE_TASK_LEAVES : 0);
    return lsti_fail_budget(budget, shortfall->what, &size, error);
}
