#include "index/sparse/anchors.h"

#include "base/processor.h"

enum { BLOCK = 1 << PLACE_BITS };

/* More places keep fewer suffixes, but shorten the core, and a short core has many leaves that only
 * their contexts tell apart. Anchors are fewest when T is the core's length, modulo W, and short.
 */
anchor_rule_t lsti_choose_rule(alphabet_t alphabet, unsigned length)
{
    unsigned places = !is_dna(alphabet) ? length / 2
                      : length < 19     ? (length - 1) / 3
                                        : 6 + (length - 19) * 2 / 3;
    anchor_rule_t rule = {length, (uint32_t)min_u64(places, most_places(alphabet)),
                          .multiplier = 0x9e3779b1, .addend = 0x7f4a7c15};
    unsigned shortest = !is_dna(alphabet) ? 1 : rule.places < 8 ? 2 : 3;
    rule.tmer = shortest + (core_length(&rule) - shortest) % rule.places;
    return rule;
}

bool lsti_rule_is_possible(alphabet_t alphabet, const anchor_rule_t *rule)
{
    return rule->length >= shortest_window(alphabet) && rule->length <= LST_MAX_SPARSE &&
           rule->places >= 2 && rule->places <= most_places(alphabet) &&
           rule->places < rule->length && rule->tmer >= 1 && rule->tmer <= core_length(rule) &&
           rule->unused == 0;
}

FOR_NEWER_PROCESSORS static offsets_t find_in_dna_newer(const anchor_rule_t *rule,
                                                        const uint8_t *packed, uint64_t start)
{
    return find_anchor(DNA, rule, packed, start);
}

offsets_t lsti_find_anchor(alphabet_t alphabet, const anchor_rule_t *rule, const uint8_t *packed,
                           uint64_t start)
{
    if (!is_dna(alphabet))
        return find_anchor(PROTEIN, rule, packed, start);
    return has_newer_processor() ? find_in_dna_newer(rule, packed, start)
                                 : find_anchor(DNA, rule, packed, start);
}

/* Turns each of the first keys into the least of `count` from it on, by doubling. The inner loops
 * have a fixed length, so that they become vector instructions. */
static inline void take_minima(int16_t keys[2 * BLOCK], unsigned count)
{
    for (unsigned covered = 1, step; covered < count; covered += step) {
        step = (unsigned)min_u64(covered, count - covered);
        for (int16_t *key = keys; key < keys + BLOCK; key += LANES) {
            int16_t later[LANES];
            memcpy(later, key + step, sizeof later);
            for (unsigned lane = 0; lane < LANES; lane++)
                key[lane] = (int16_t)(later[lane] < key[lane] ? later[lane] : key[lane]);
        }
    }
}

/* The positions whose anchors are wanted. */
typedef struct {
    anchor_rule_t rule;
    text_t text;
    uint64_t start, end;
    uint64_t *marks;
    uint8_t remainders[BLOCK]; /* modulo W */
    int16_t keys[2 * BLOCK];
} marker_t;

/* Marks the positions from `first` on that have a 1 in `chosen`, eight at a time. */
static inline void set_marks(const marker_t *marker, uint64_t first, const uint8_t *chosen,
                             unsigned count)
{
    for (unsigned i = 0; i < count; i += 8) {
        uint64_t bits = load64(chosen + i) * UINT64_C(0x0102040810204080) >> 56;
        if (first + i >= marker->start && first + i < marker->end && bits)
            ((uint8_t *)marker->marks)[(first + i) / 8] |= (uint8_t)bits;
    }
}

/* The windows from `start` on, as many as a block of T-mers holds. */
SPECIALISED void mark_windows(alphabet_t alphabet, marker_t *marker, uint64_t start,
                              unsigned windows)
{
    const anchor_rule_t rule = marker->rule;
    unsigned tmers = windows + tmers_in_window(&rule) - 1, hashed = hashed_symbols(alphabet, &rule);
    for (unsigned place = 0; place < tmers; place += LANES) {
        lanes_t keys;
        hash_tmers(alphabet, &rule,
                   text_word(alphabet, marker->text, start + place,
                             min_u64(LANES, tmers - place) + hashed - 1),
                   place, &keys);
        for (unsigned lane = 0; lane < LANES; lane++)
            marker->keys[place + lane] = (int16_t)keys[lane];
    }
    take_minima(marker->keys, tmers_in_window(&rule));

    uint8_t chosen[BLOCK + 16] = {0};
    unsigned lead = start % 8;
    for (unsigned window = 0; window < windows; window++)
        chosen[lead + window +
               marker->remainders[(uint8_t)((unsigned)marker->keys[window] - window)]] = 1;
    set_marks(marker, start - lead, chosen, lead + windows + rule.places);
}

SPECIALISED void mark_anchors(alphabet_t alphabet, marker_t *marker)
{
    unsigned length = marker->rule.length, most = BLOCK + 1 - tmers_in_window(&marker->rule);
    uint64_t start = marker->start - min_u64(marker->start, marker->rule.places - 1);
    while (start < marker->end) {
        unsigned run = (unsigned)run_length(alphabet, marker->text, start, most + length - 1);
        if (run >= length)
            mark_windows(alphabet, marker, start, run - length + 1);
        start += run >= length ? run - length + 1 : run + 1;
    }
}

FOR_NEWER_PROCESSORS static void mark_dna_newer(marker_t *marker)
{
    mark_anchors(DNA, marker);
}

void lsti_mark_anchors(alphabet_t alphabet, const anchor_rule_t *rule, text_t text, uint64_t start,
                       uint64_t end, uint64_t *marks)
{
    marker_t marker = {*rule, text, start, end, .marks = NULL};
    marker.marks = marks;
    for (unsigned place = 0; place < BLOCK; place++)
        marker.remainders[place] = (uint8_t)(place % rule->places);
    if (is_dna(alphabet) && has_newer_processor())
        mark_dna_newer(&marker);
    else if (is_dna(alphabet))
        mark_anchors(DNA, &marker);
    else
        mark_anchors(PROTEIN, &marker);
}
