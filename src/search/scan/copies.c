#include "search/scan/copies.h"

#include "search/plan/costs.h"

enum {
    SLOT_BITS = 16,
    MOST_GROUPS =
        1 << (SLOT_BITS - 2), /* with a scan's step of places more, still a sparse table */
    MOST_ASIDE = 1 << 20,
    MOST_SYMBOL_BYTES = 4 << 20,
    MARGIN_BYTES = 24,    /* a filter may read a word that overhangs the surroundings */
    WORDS_PER_TRIAL = 32, /* hashed in the time that it takes to verify a long pattern */
};

void lsti_forget_copies(copies_t *copies)
{
    lsti_clear_copies(copies);
    copies->reaches.count = 0;
    copies->out_of_memory = false;
}

static bool open_copies(copies_t *copies, const keys_t *keys)
{
    size_t reaches = keys->variants.capacity / COPY_TRIALS + 1;
    if (copies->slots.count == 0) {
        if (!vector_resize(&copies->slots, (size_t)1 << SLOT_BITS))
            return false;
        memset(copies->slots.at, 0, vector_bytes(&copies->slots));
    }
    if (!vector_resize(&copies->reaches, reaches))
        return false;
    memset(copies->reaches.at, 0, vector_bytes(&copies->reaches));
    return true;
}

/* A crowded key has at least COPY_TRIALS variants, so no two share an entry. */
static key_reach_t reach_of(copies_t *copies, const keys_t *keys, variant_range_t variants)
{
    key_reach_t *reach = &copies->reaches.at[variants.first / COPY_TRIALS];
    for (uint32_t i = reach->after > 0 ? variants.end : variants.first; i < variants.end; i++) {
        const filtered_key_t *key = &keys->keys.at[keys->variants.at[i]];
        const sought_t *sought = &keys->sought.at[key->sought];
        reach->before = (uint32_t)max_u64(reach->before, key->start);
        reach->after = (uint32_t)max_u64(reach->after, sought->length - key->start);
    }
    return *reach;
}

/* What is left of a scope for the hits of a key at `offset`, counted from its new start. Limits
 * that none of those hits could reach come out the same, wherever they lay. */
static scope_t narrowed(const scope_t *scope, uint64_t start, uint64_t offset, key_reach_t reach)
{
    uint64_t end = min_u64(scope->end, offset + reach.after);
    return (scope_t){0, end - start, min_u64(max_u64(scope->stop, start), offset + 1) - start,
                     min_u64(max_u64(scope->least_end, offset), end + 1) - start,
                     min_u64(scope->longest, end - start)};
}

static scope_t moved(scope_t scope, uint64_t start)
{
    return (scope_t){start, start + scope.end, start + scope.stop, start + scope.least_end,
                     scope.longest};
}

static uint64_t hash_symbols(alphabet_t alphabet, const uint8_t *packed, uint64_t start,
                             uint64_t length, uint64_t hash)
{
    for (uint64_t done = 0; done < length; done += word_symbols(alphabet)) {
        uint64_t bits = min_u64(length - done, word_symbols(alphabet)) * alphabet.bits;
        hash = (hash ^ hash >> 32 ^ low_bits(word_at(alphabet, packed, start + done), bits)) *
               UINT64_C(0x9e3779b97f4a7c15);
    }
    return hash;
}

/* Copies whole bytes, from a multiple of eight symbols on. Returns where `start` has gone, or 0. */
static uint64_t keep_symbols(copies_t *copies, alphabet_t alphabet, const uint8_t *packed,
                             uint64_t start, uint64_t length)
{
    size_t at = round_up(copies->symbols.count + MARGIN_BYTES, alphabet.bits);
    size_t size = divide_up((start % 8 + length) * alphabet.bits, 8),
           before = copies->symbols.count;
    if (!vector_reserve(&copies->symbols, at + size + MARGIN_BYTES))
        return 0;
    memset(copies->symbols.at + before, 0, at + size + MARGIN_BYTES - before);
    memcpy(copies->symbols.at + at, packed + start / 8 * alphabet.bits, size);
    copies->symbols.count = at + size;
    return at / alphabet.bits * 8 + start % 8;
}

/* `wanted` is counted from 0, where `packed` has the surroundings from `start` on. */
static bool is_group_of(const copies_t *copies, alphabet_t alphabet, const copy_group_t *group,
                        const copy_group_t *wanted, const uint8_t *packed, uint64_t start)
{
    scope_t scope = moved(wanted->scope, group->scope.start);
    return group->hash == wanted->hash && group->variants.first == wanted->variants.first &&
           group->offset == scope.start + wanted->offset &&
           memcmp(&group->scope, &scope, sizeof scope) == 0 &&
           common_prefix(alphabet, copies->symbols.at, scope.start, packed, start,
                         wanted->scope.end) == wanted->scope.end;
}

/* The number of the group plus one, or 0 if memory runs out. */
static uint32_t find_group(copies_t *copies, alphabet_t alphabet, copy_group_t wanted,
                           const uint8_t *packed, uint64_t start)
{
    uint32_t *slots = copies->slots.at, slot = (uint32_t)hash_bits(wanted.hash, SLOT_BITS);
    for (; slots[slot] > 0; slot = (uint32_t)low_bits(slot + 1, SLOT_BITS))
        if (is_group_of(copies, alphabet, &copies->groups.at[slots[slot] - 1], &wanted, packed,
                        start))
            return slots[slot];
    uint64_t kept = keep_symbols(copies, alphabet, packed, start, wanted.scope.end);
    wanted.scope = moved(wanted.scope, kept);
    wanted.offset += kept;
    wanted.slot = slot;
    if (kept == 0 || !vector_push(&copies->groups, wanted))
        return 0;
    return slots[slot] = (uint32_t)copies->groups.count;
}

bool lsti_put_aside(copies_t *copies, const keys_t *keys, variant_range_t variants,
                    const uint8_t *packed, const scope_t *scope, uint64_t offset, uint64_t position)
{
    alphabet_t alphabet = keys->alphabet;
    if (copies->reaches.count == 0 && !open_copies(copies, keys))
        return copies->out_of_memory = true;
    key_reach_t reach = reach_of(copies, keys, variants);
    uint64_t start = offset - min_u64(reach.before, offset - scope->start);
    copy_group_t wanted = {variants, narrowed(scope, start, offset, reach),
                           .offset = offset - start};
    if (wanted.scope.end / word_symbols(alphabet) >
        (uint64_t)(variants.end - variants.first) * WORDS_PER_TRIAL)
        return false;
    wanted.hash = hash_symbols(alphabet, packed, start, wanted.scope.end, variants.first);
    uint64_t group = find_group(copies, alphabet, wanted, packed, start);
    if (group == 0 || !vector_push(&copies->aside, (group - 1) << (POSITION_BITS + 1) | position))
        return copies->out_of_memory = true;
    copies->groups.at[group - 1].count++;
    return true;
}

bool lsti_copies_are_many(const copies_t *copies)
{
    return copies->groups.count >= MOST_GROUPS || copies->aside.count >= MOST_ASIDE ||
           copies->symbols.count >= MOST_SYMBOL_BYTES;
}

bool lsti_sort_copies(copies_t *copies)
{
    if (copies->out_of_memory || !vector_resize(&copies->positions, copies->aside.count))
        return false;
    uint32_t end = 0;
    for (size_t i = 0; i < copies->groups.count; i++)
        copies->groups.at[i].first = end += copies->groups.at[i].count;
    for (size_t i = copies->aside.count; i-- > 0;) {
        copy_group_t *group = &copies->groups.at[copies->aside.at[i] >> (POSITION_BITS + 1)];
        copies->positions.at[--group->first] = low_bits(copies->aside.at[i], POSITION_BITS + 1);
    }
    return true;
}

void lsti_clear_copies(copies_t *copies)
{
    for (size_t i = 0; i < copies->groups.count; i++)
        copies->slots.at[copies->groups.at[i].slot] = 0;
    copies->groups.count = copies->symbols.count = copies->aside.count = 0;
}

void lsti_copies_free(copies_t *copies)
{
    vector_free(&copies->groups);
    vector_free(&copies->slots);
    vector_free(&copies->symbols);
    vector_free(&copies->aside);
    vector_free(&copies->positions);
    vector_free(&copies->reaches);
}
