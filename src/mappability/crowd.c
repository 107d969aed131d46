#include "mappability/crowd.h"

#include "base/processor.h"
#include "base/sort.h"

enum {
    DISTANCES = LST_MAX_MAPPABILITY_MISMATCHES + 1,
    MOST_DEPTH = 48, /* which only a misleading sample could reach */
    SAMPLES = 27,
};

/* A deviation:  | column | symbol: 5 bits | debt: 3 | member: 38 |.  A member's *debt* is what it
 * has deviated in earlier columns, and adds to each of its distances. */
enum { DEBT_SHIFT = ENTRY_FACING_SHIFT, SYMBOL_SHIFT = DEBT_SHIFT + 3, COLUMN_SHIFT = 46 };

static unsigned debt_of(uint64_t deviation)
{
    return deviation >> DEBT_SHIFT & 7;
}

/* The question: each member gains the weight of every other, times `gains` at their distance. */
typedef struct {
    const uint64_t *list; /* as deviations, by debt */
    size_t count;
    unsigned first_column, depth;
    unsigned reach; /* no greater distance gains anything */
    uint64_t gains[DISTANCES + 2];
} crowd_t;

/* The columns from a crowd's first on. */
typedef struct {
    unsigned word;
    uint64_t top_bits; /* of those in that word */
} tail_t;

static tail_t tail_of(const members_t *members, const crowd_t *crowd)
{
    alphabet_t alphabet = members->kmers->alphabet;
    unsigned skipped = crowd->first_column % word_symbols(alphabet) * alphabet.bits;
    return (tail_t){crowd->first_column / word_symbols(alphabet),
                    members->top_bits >> skipped << skipped};
}

/* ---- A small crowd, pair by pair ---- */

SPECIALISED void compare_row(const members_t *members, const crowd_t *crowd, tail_t tail,
                             size_t row, size_t others)
{
    member_t *a = member_at(members, crowd->list[row]);
    unsigned words = members->kmers->words;
    uint64_t found = 0;
    for (size_t i = 0; i < others; i++) {
        member_t *b = member_at(members, crowd->list[i]);
        unsigned distance = debt_of(crowd->list[row]) + debt_of(crowd->list[i]);
        uint64_t wanted = tail.top_bits;
        for (unsigned word = tail.word; word < words; word++, wanted = members->top_bits)
            distance += (unsigned)__builtin_popcountll(
                nonzero_symbols(a->words[word] ^ b->words[word], members->top_bits) & wanted);
        uint64_t gain = crowd->gains[min_u64(distance, DISTANCES)];
        found += gain * b->weight;
        b->found += gain * a->weight;
    }
    a->found += found;
}

FOR_NEWER_PROCESSORS static void compare_row_newer(const members_t *members, const crowd_t *crowd,
                                                   tail_t tail, size_t row, size_t others)
{
    compare_row(members, crowd, tail, row, others);
}

/* How many members before this one have a debt that leaves it within reach. `ends` says where the
 * members of each debt end. */
static size_t partners_of(const crowd_t *crowd, const size_t *ends, size_t row)
{
    return min_u64(row, ends[crowd->reach - debt_of(crowd->list[row])]);
}

static lst_status_t compare_pairs(members_t *members, const crowd_t *crowd, const size_t *ends,
                                  lst_error_t *error)
{
    tail_t tail = tail_of(members, crowd);
    for (size_t row = 1; row < crowd->count; row++) {
        size_t others = partners_of(crowd, ends, row);
        if (has_newer_processor())
            compare_row_newer(members, crowd, tail, row, others);
        else
            compare_row(members, crowd, tail, row, others);
        TRY(note_steps(members, others, error));
    }
    return LST_OK;
}

/* ---- A large one, by its deviations ---- */

/* Any k-mer would give the right counts, so the majorities of a sample will do, bit by bit. */
static uint64_t consensus_word(const members_t *members, const crowd_t *crowd, unsigned word)
{
    uint64_t votes[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++)
        votes[i] = member_at(members, crowd->list[i * crowd->count / SAMPLES])->words[word];
    for (size_t left = SAMPLES / 3; left > 0; left /= 3)
        for (size_t i = 0; i < left; i++)
            votes[i] =
                (votes[i] & votes[left + i]) | ((votes[i] | votes[left + i]) & votes[2 * left + i]);
    return *votes;
}

/* Writes a member's deviations until its debt passes `most`. Returns the debt. */
static unsigned list_deviations(const members_t *members, const uint64_t *consensus, tail_t tail,
                                uint64_t entry, unsigned most, uint64_t **next)
{
    alphabet_t alphabet = members->kmers->alphabet;
    const member_t *member = member_at(members, entry);
    unsigned debt = debt_of(entry);
    uint64_t wanted = tail.top_bits;
    for (unsigned word = tail.word; word < members->kmers->words; word++) {
        uint64_t left = nonzero_symbols(member->words[word] ^ consensus[word], members->top_bits);
        for (left &= wanted; left && debt <= most; left &= left - 1) {
            unsigned place = (unsigned)__builtin_ctzll(left) / alphabet.bits;
            uint64_t symbol = low_bits(member->words[word] >> place * alphabet.bits, alphabet.bits);
            *(*next)++ = (uint64_t)(word * word_symbols(alphabet) + place) << COLUMN_SHIFT |
                         symbol << SYMBOL_SHIFT | (uint64_t)debt++ << DEBT_SHIFT |
                         entry_position(entry);
        }
        wanted = members->top_bits;
    }
    return debt;
}

/* Counts every pair as if it shared no deviating column. Returns the number of deviations. */
static size_t count_by_histogram(const members_t *members, const crowd_t *crowd,
                                 uint64_t *deviations, uint64_t *debts)
{
    tail_t tail = tail_of(members, crowd);
    uint64_t consensus[MOST_KMER_WORDS], weights[DISTANCES + 1] = {0}, *next = deviations;
    for (unsigned word = tail.word; word < members->kmers->words; word++)
        consensus[word] = consensus_word(members, crowd, word);
    unsigned most = crowd->reach - debt_of(*crowd->list);
    for (size_t i = 0; i < crowd->count; i++) {
        debts[i] = list_deviations(members, consensus, tail, crowd->list[i], most, &next);
        weights[debts[i]] += member_at(members, crowd->list[i])->weight;
    }
    for (size_t i = 0; i < crowd->count; i++) {
        member_t *member = member_at(members, crowd->list[i]);
        for (uint64_t other = 0; debts[i] + other <= crowd->reach; other++)
            member->found += crowd->gains[debts[i] + other] *
                             (weights[other] - (other == debts[i] ? member->weight : 0));
    }
    return (size_t)(next - deviations);
}

static lst_status_t count_crowd(members_t *members, crowd_t crowd, lst_error_t *error);

/* For members that deviate in one column, where it truly adds `truth` to their distance, and
 * `counted` has been added so far. */
// NOLINTNEXTLINE(misc-no-recursion): to MOST_DEPTH
static lst_status_t correct(members_t *members, const crowd_t *crowd, const uint64_t *list,
                            size_t count, unsigned truth, unsigned counted, lst_error_t *error)
{
    if (count < 2 || truth > crowd->reach)
        return LST_OK;
    crowd_t inner = {list, count, (unsigned)(*list >> COLUMN_SHIFT) + 1, crowd->depth + 1,
                     .reach = crowd->reach - truth};
    for (unsigned distance = 0; distance <= inner.reach; distance++)
        inner.gains[distance] = crowd->gains[distance + truth] - crowd->gains[distance + counted];
    return count_crowd(members, inner, error);
}

static size_t alike_from(const uint64_t *list, size_t count, unsigned shift)
{
    size_t length = 1;
    while (length < count && (list[length] ^ *list) >> shift == 0)
        length++;
    return length;
}

// NOLINTNEXTLINE(misc-no-recursion): to MOST_DEPTH
static lst_status_t correct_column(members_t *members, const crowd_t *crowd, uint64_t *list,
                                   size_t count, uint64_t *spare, lst_error_t *error)
{
    if (alike_from(list, count, SYMBOL_SHIFT) == count)
        return correct(members, crowd, list, count, 0, 2, error);
    for (size_t first = 0, size; first < count; first += size) {
        size = alike_from(list + first, count - first, SYMBOL_SHIFT);
        TRY(correct(members, crowd, list + first, size, 0, 1, error));
    }
    for (size_t i = 0; i < count; i++)
        list[i] = list[i] >> COLUMN_SHIFT << COLUMN_SHIFT | low_bits(list[i], SYMBOL_SHIFT);
    lsti_sort_numbers(list, spare, count, DEBT_SHIFT);
    return correct(members, crowd, list, count, 1, 2, error);
}

// NOLINTNEXTLINE(misc-no-recursion): to MOST_DEPTH
static lst_status_t count_by_deviations(members_t *members, const crowd_t *crowd,
                                        lst_error_t *error)
{
    size_t room = crowd->count * (crowd->reach + 1);
    uint64_t *deviations = malloc(2 * room * sizeof *deviations);
    if (!deviations)
        return FAIL_MEMORY(error);
    uint64_t *spare = deviations + room;
    size_t count = count_by_histogram(members, crowd, deviations, spare);
    lsti_sort_numbers(deviations, spare, count, DEBT_SHIFT);
    lst_status_t status = note_steps(members, crowd->count + count, error);
    for (size_t first = 0, size; status == LST_OK && first < count; first += size) {
        size = alike_from(deviations + first, count - first, COLUMN_SHIFT);
        status = correct_column(members, crowd, deviations + first, size, spare, error);
    }
    free(deviations);
    return status;
}

// NOLINTNEXTLINE(misc-no-recursion): to MOST_DEPTH
static lst_status_t count_crowd(members_t *members, crowd_t crowd, lst_error_t *error)
{
    while (crowd.count > 1 &&
           debt_of(*crowd.list) + debt_of(crowd.list[crowd.count - 1]) > crowd.reach)
        crowd.count--;
    if (crowd.count < 2)
        return LST_OK;
    size_t ends[DISTANCES] = {0};
    for (size_t i = 0; i < crowd.count; i++)
        ends[debt_of(crowd.list[i])]++;
    for (unsigned debt = 1; debt <= crowd.reach; debt++)
        ends[debt] += ends[debt - 1];
    uint64_t pairs = 0;
    for (size_t row = 1; row < crowd.count; row++)
        pairs += partners_of(&crowd, ends, row);
    uint64_t cost = crowd.count * (crowd.reach + 1) * members->work->tuning.crowd_cost;
    return pairs <= cost || crowd.depth == MOST_DEPTH ? compare_pairs(members, &crowd, ends, error)
                                                      : count_by_deviations(members, &crowd, error);
}

lst_status_t lsti_count_in_crowd(members_t *members, const uint64_t *numbers, size_t count,
                                 uint64_t sign, lst_error_t *error)
{
    crowd_t crowd = {numbers, count, .reach = members->work->options.mismatches};
    for (unsigned distance = 0; distance <= crowd.reach; distance++)
        crowd.gains[distance] = sign;
    return count_crowd(members, crowd, error);
}
