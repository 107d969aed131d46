#include "search/scan/keys.h"

enum {
    /* Keys have so many more bits than it takes to number the pieces, so that few are present. */
    SPARE_KEY_BITS = 10,
    BITS_PER_MISMATCH = 3,
    /* The variants of all patterns, unless that leaves a strand of each fewer than the second. */
    MOST_VARIANTS = 1 << 23,
    FEW_VARIANTS = 64,
    MISMATCH_SHIFT = 24, /* a key that is being spelled has its mismatches from here on */
};

/* Nanoseconds for entering a variant, and for trying one that the text holds. */
static const double VARIANT_COST = 40, CANDIDATE_COST = 6;

void lsti_keys_clear(keys_t *keys, alphabet_t alphabet, unsigned most_mismatches)
{
    keys->alphabet = alphabet;
    keys->most_mismatches = most_mismatches;
    keys->allowed.count = keys->sought.count = keys->longest = 0;
}

bool lsti_keys_add(keys_t *keys, size_t item, const pattern_t *pattern)
{
    keys->longest = (uint32_t)max_u64(keys->longest, pattern->length);
    for (unsigned strand = pattern->request->strands.first; strand < pattern->request->strands.end;
         strand++) {
        sets_t sets = sets_on(pattern, strand);
        size_t start = keys->allowed.count;
        if (!vector_resize(&keys->allowed, start + sets.length) ||
            !vector_push(&keys->sought,
                         (sought_t){item, start, sets.id, sets.length, .strand = strand}))
            return false;
        memcpy(keys->allowed.at + start, sets.allowed, sets.length * sizeof *sets.allowed);
    }
    return true;
}

static double cost_of(alphabet_t alphabet, const pieces_t *pieces, double positions)
{
    for (uint32_t i = 0; i < pieces->length; i++)
        positions /= rarity_of_symbol(alphabet);
    return pieces->variants * (VARIANT_COST + positions * CANDIDATE_COST);
}

/* One empty piece is found everywhere, which serves a pattern that has no room for more. Of each
 * number of pieces, the longest are tried whose variants are few enough. */
static pieces_t choose_pieces(const keys_t *keys, sets_t sets, unsigned longest, double positions)
{
    double most = (double)max_u64(MOST_VARIANTS / keys->sought.count, FEW_VARIANTS);
    pieces_t best = {.count = 1, .variants = 1};
    for (unsigned count = keys->most_mismatches + 1; count > 0; count--) {
        for (uint32_t length = (uint32_t)min_u64(sets.length / count, longest);
             length > best.length; length--) {
            pieces_t pieces = lsti_choose_pieces(keys->alphabet, sets, count, length);
            if (pieces.variants <= most && cost_of(keys->alphabet, &pieces, positions) <
                                               cost_of(keys->alphabet, &best, positions))
                best = pieces;
        }
    }
    return best;
}

double lsti_keys_plan(keys_t *keys, double positions)
{
    unsigned key_bits =
        bit_width(keys->sought.count) + SPARE_KEY_BITS + BITS_PER_MISMATCH * keys->most_mismatches;
    key_bits =
        (unsigned)min_u64(min_u64(key_bits, MOST_KEY_BITS), bit_width((uint64_t)positions) + 2);
    double cost = 0;
    for (unsigned length = 0; length < KEY_LENGTHS; length++)
        keys->tables[length].is_used = false;
    for (sought_t *sought = keys->sought.at; sought < keys->sought.at + keys->sought.count;
         sought++) {
        sought->pieces =
            choose_pieces(keys, sets_of(keys, sought), key_bits / keys->alphabet.bits, positions);
        key_table_t *table = &keys->tables[sought->pieces.length];
        cost += cost_of(keys->alphabet, &sought->pieces, positions) +
                (table->is_used ? 0 : positions * LEAST_SCAN_COST);
        table->is_used = true;
    }
    return cost;
}

static bool add_pieces(keys_t *keys, uint32_t number)
{
    const sought_t *sought = &keys->sought.at[number];
    uint32_t last =
        sought->length - (uint32_t)min_u64(sought->length, word_symbols(keys->alphabet));
    for (unsigned piece = 0; piece < sought->pieces.count; piece++) {
        uint32_t start = (uint32_t)min_u64(sought->pieces.starts[piece], last);
        piece_sketch_t sketch = {lsti_sketch(keys->alphabet, sets_of(keys, sought), start), number,
                                 (uint8_t)piece, (uint8_t)(sought->pieces.starts[piece] - start)};
        if (!vector_push(&keys->pieces, sketch))
            return false;
    }
    return true;
}

/* Leaves the keys of a piece's variants in `spelled`, made one symbol longer at a time. */
static bool spell_variants(keys_t *keys, const piece_sketch_t *piece)
{
    const sought_t *sought = &keys->sought.at[piece->sought];
    const uint32_t *allowed = sets_of(keys, sought).allowed + sought->pieces.starts[piece->number];
    uint32_t allowance = sought->pieces.allowances[piece->number],
             all = (1U << keys->alphabet.size) - 1;
    keys->spelled.count = 0;
    if (!vector_push(&keys->spelled, 0))
        return false;
    for (uint32_t i = 0; i < sought->pieces.length; i++) {
        size_t count = keys->spelled.count;
        if (!vector_reserve(&keys->spelled, count * (keys->alphabet.size + 1)))
            return false;
        uint32_t *shorter = keys->spelled.at, *to = shorter + count;
        for (size_t j = 0; j < count; j++) {
            bool has_spare = shorter[j] >> MISMATCH_SHIFT < allowance && !(allowed[i] & STRICT);
            for (uint32_t symbols = has_spare ? all : allowed[i] & all; symbols;
                 symbols &= symbols - 1) {
                unsigned symbol = (unsigned)__builtin_ctz(symbols);
                *to++ = shorter[j] + (symbol << i * keys->alphabet.bits) +
                        ((~allowed[i] >> symbol & 1) << MISMATCH_SHIFT);
            }
        }
        keys->spelled.count = (size_t)(to - shorter) - count;
        memmove(shorter, shorter + count, vector_bytes(&keys->spelled));
    }
    return true;
}

/* Counts the variants by key, or if `placing`, puts them before the places so counted. */
static bool enter_variants(keys_t *keys, bool placing)
{
    for (uint32_t number = 0; number < keys->pieces.count; number++) {
        const piece_sketch_t *piece = &keys->pieces.at[number];
        key_table_t *table = &keys->tables[keys->sought.at[piece->sought].pieces.length];
        if (!spell_variants(keys, piece))
            return false;
        for (size_t i = 0; i < keys->spelled.count; i++) {
            uint64_t key = low_bits(keys->spelled.at[i], MISMATCH_SHIFT);
            table->present.at[key / 64] |= UINT64_C(1) << key % 64;
            if (placing)
                keys->variants.at[--table->starts.at[key]] = number;
            else
                table->starts.at[key]++;
        }
    }
    return true;
}

static bool open_table(key_table_t *table, unsigned key_bits)
{
    size_t count = table->is_used ? (size_t)1 << key_bits : 0;
    if (!vector_resize(&table->present, count / 64 + 1) ||
        !vector_resize(&table->starts, count + 1))
        return false;
    memset(table->present.at, 0, vector_bytes(&table->present));
    memset(table->starts.at, 0, vector_bytes(&table->starts));
    return true;
}

bool lsti_keys_fill(keys_t *keys)
{
    keys->pieces.count = 0;
    for (uint32_t number = 0; number < keys->sought.count; number++)
        if (!add_pieces(keys, number))
            return false;
    for (unsigned length = 0; length < KEY_LENGTHS; length++)
        if (!open_table(&keys->tables[length], length * keys->alphabet.bits))
            return false;
    if (!enter_variants(keys, false))
        return false;
    uint32_t total = 0;
    for (key_table_t *table = keys->tables; table < keys->tables + KEY_LENGTHS; table++)
        for (size_t key = 0; key < table->starts.count; key++)
            table->starts.at[key] = total += table->starts.at[key];
    return vector_reserve(&keys->variants, (size_t)total + 1) && enter_variants(keys, true);
}

void lsti_keys_free(keys_t *keys)
{
    vector_free(&keys->allowed);
    vector_free(&keys->sought);
    vector_free(&keys->pieces);
    vector_free(&keys->variants);
    vector_free(&keys->spelled);
    for (unsigned length = 0; length < KEY_LENGTHS; length++) {
        vector_free(&keys->tables[length].present);
        vector_free(&keys->tables[length].starts);
    }
}
