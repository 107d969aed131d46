/* The rule that chooses a sparse index's suffixes, by mod-sampling.
 *
 * A window is L symbols without a gap. Of its T-mers take the one with the least hash, the first of
 * equals. Its place in the window, modulo W, is the window's anchor.
 *
 *     window    |<-------------- L -------------->|
 *               |<-- W -->|
 *               |  context ^ anchor: the core starts here, and has at least L - W + 1 symbols
 *
 * The choice depends on the window alone, so a query finds the same anchor as every occurrence. */
#ifndef LSTRIE_INDEX_SPARSE_ANCHORS_H
#define LSTRIE_INDEX_SPARSE_ANCHORS_H

#include "base/text.h"
#include "index/format.h"

/* The symbols that every anchor has before the end of its run. */
static inline unsigned core_length(const anchor_rule_t *rule)
{
    return rule->length - rule->places + 1;
}

static inline unsigned tmers_in_window(const anchor_rule_t *rule)
{
    return rule->length - rule->tmer + 1;
}

/* A leaf's context must fit a word, beside its next symbols. */
static inline unsigned most_places(alphabet_t alphabet)
{
    return is_dna(alphabet) ? 23 : 10;
}

static inline unsigned shortest_window(alphabet_t alphabet)
{
    return is_dna(alphabet) ? LST_MIN_SPARSE_DNA : LST_MIN_SPARSE_PROTEIN;
}

/* Of a longer T-mer only the first HASHED_BITS count. */
enum { PLACE_BITS = 8, HASHED_BITS = 18, LANES = 8 };

/* The compiler's portable vectors. They are passed by address, as the calling convention for them
 * depends on the processor. */
typedef uint32_t lanes_t __attribute__((vector_size(4 * LANES)));

SPECIALISED unsigned hashed_symbols(alphabet_t alphabet, const anchor_rule_t *rule)
{
    return (unsigned)min_u64(rule->tmer, HASHED_BITS / alphabet.bits);
}

/* Keys of 15 bits,  | hash: 7 | place: 8 |,  for the first T-mers of `word`. The least wins. */
SPECIALISED void hash_tmers(alphabet_t alphabet, const anchor_rule_t *rule, uint64_t word,
                            unsigned first_place, lanes_t *keys)
{
    const lanes_t places = {0, 1, 2, 3, 4, 5, 6, 7};
    lanes_t tmers = ((lanes_t){0} + (uint32_t)word) >> places * DNA.bits;
    for (unsigned lane = 0; !is_dna(alphabet) && lane < LANES; lane++)
        tmers[lane] = (uint32_t)(word >> lane * alphabet.bits);
    tmers &= (1U << hashed_symbols(alphabet, rule) * alphabet.bits) - 1;
    *keys = (tmers * rule->multiplier + rule->addend) >> 25 << PLACE_BITS | (places + first_place);
}

SPECIALISED void keep_lesser(lanes_t *least, const lanes_t *keys)
{
    for (unsigned lane = 0; lane < LANES; lane++)
        (*least)[lane] = (*keys)[lane] < (*least)[lane] ? (*keys)[lane] : (*least)[lane];
}

/* Folds the lanes in half three times. A plain loop over them would go through memory. */
SPECIALISED uint32_t least_lane(const lanes_t *lanes)
{
    lanes_t v = *lanes, other = {v[4], v[5], v[6], v[7], v[0], v[1], v[2], v[3]};
    keep_lesser(&v, &other);
    other = (lanes_t){v[2], v[3], v[0], v[1], v[6], v[7], v[4], v[5]};
    keep_lesser(&v, &other);
    other = (lanes_t){v[1], v[0], v[3], v[2], v[5], v[4], v[7], v[6]};
    keep_lesser(&v, &other);
    return v[0];
}

/* The least key of `count` T-mers from `start` on. */
SPECIALISED uint32_t least_key(alphabet_t alphabet, const anchor_rule_t *rule,
                               const uint8_t *packed, uint64_t start, unsigned count)
{
    lanes_t least, keys;
    unsigned last =
        count - (unsigned)min_u64(count, LANES); /* these lanes may overlap the others */
    hash_tmers(alphabet, rule, word_at(alphabet, packed, start + last), last, &least);
    if (UNLIKELY(count < LANES))
        least |= (lanes_t)((least & ((1U << PLACE_BITS) - 1)) >= count);
    for (unsigned place = 0; place < last; place += LANES) {
        hash_tmers(alphabet, rule, word_at(alphabet, packed, start + place), place, &keys);
        keep_lesser(&least, &keys);
    }
    return least_lane(&least);
}

/* Windows in a row that have one anchor, which lies this far into the first and the last. */
typedef struct {
    unsigned first, last;
} offsets_t;

/* A place below 256, modulo W, without a division. */
static inline unsigned offset_of_key(const anchor_rule_t *rule, uint32_t key)
{
#define SHARE(n) (65535 / (n) + 1)
#define SHARES(n) SHARE(n), SHARE((n) + 1), SHARE((n) + 2), SHARE((n) + 3)
    static const uint32_t shares[] = {0,          SHARES(1),  SHARES(5), SHARES(9),
                                      SHARES(13), SHARES(17), SHARES(21)};
#undef SHARES
#undef SHARE
    unsigned place = (unsigned)low_bits(key, PLACE_BITS);
    return place - (place * shares[rule->places] >> 16) * rule->places;
}

/* How far into the window at `start` of a packed string its anchor lies. */
SPECIALISED unsigned anchor_offset(alphabet_t alphabet, const anchor_rule_t *rule,
                                   const uint8_t *packed, uint64_t start)
{
    return offset_of_key(rule, least_key(alphabet, rule, packed, start, tmers_in_window(rule)));
}

/* The same, with the windows that follow. They keep the anchor until they pass it or gain a smaller
 * T-mer; W symbols past the window are read to find out. */
SPECIALISED offsets_t find_anchor(alphabet_t alphabet, const anchor_rule_t *rule,
                                  const uint8_t *packed, uint64_t start)
{
    unsigned count = tmers_in_window(rule), least = least_key(alphabet, rule, packed, start, count);
    unsigned offset = offset_of_key(rule, least), kept = offset;
    for (unsigned next = 0; next + 1 < rule->places; next += LANES) {
        lanes_t keys;
        hash_tmers(alphabet, rule, word_at(alphabet, packed, start + count + next), next, &keys);
        keys = (keys & ((1U << PLACE_BITS) - 1)) |
               (lanes_t)(keys >> PLACE_BITS >= least >> PLACE_BITS);
        kept = (unsigned)min_u64(kept, least_lane(&keys));
    }
    return (offsets_t){offset, offset - kept};
}

/* find_anchor for callers that are not compiled for each alphabet and processor. */
offsets_t lsti_find_anchor(alphabet_t alphabet, const anchor_rule_t *rule, const uint8_t *packed,
                           uint64_t start);

/* The rule that this release builds with, for a length within the alphabet's range. */
anchor_rule_t lsti_choose_rule(alphabet_t alphabet, unsigned length);

bool lsti_rule_is_possible(alphabet_t alphabet, const anchor_rule_t *rule);

/* Sets the bit of each anchor in [start, end) of a text, and touches no other word of `marks`.
 * `start` is a multiple of 64, and so is `end` unless the text ends there. */
void lsti_mark_anchors(alphabet_t alphabet, const anchor_rule_t *rule, text_t text, uint64_t start,
                       uint64_t end, uint64_t *marks);

#endif
