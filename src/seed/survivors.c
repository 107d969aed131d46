#include "seed/survivors.h"

enum { FIRST_SLOTS = 64, MOST_RANKS = 1 << 24, HASH_BITS = 48 };

void lsti_forget_survivors(survivors_t *survivors)
{
    survivors->contexts.count = survivors->filled = survivors->ranks.count = 0;
}

static uint64_t word_of(alphabet_t alphabet, const uint8_t *packed, context_t context, uint64_t at)
{
    uint64_t symbols = min_u64(context.length - at, word_symbols(alphabet));
    return low_bits(word_at(alphabet, packed, context.start + at), symbols * alphabet.bits);
}

static bool are_equal(alphabet_t alphabet, const uint8_t *packed, context_t a, context_t b)
{
    bool equal = a.length == b.length && a.shape == b.shape;
    for (uint64_t at = 0; equal && at < a.length; at += word_symbols(alphabet))
        equal = word_of(alphabet, packed, a, at) == word_of(alphabet, packed, b, at);
    return equal;
}

static context_t *slot_for(const survivors_t *survivors, alphabet_t alphabet, const uint8_t *packed,
                           context_t wanted)
{
    uint64_t hash = wanted.shape;
    for (uint64_t at = 0; at < wanted.length; at += word_symbols(alphabet))
        hash = hash_bits(hash ^ word_of(alphabet, packed, wanted, at), HASH_BITS);
    for (;; hash++) {
        context_t *slot = &survivors->contexts.at[hash % survivors->contexts.count];
        if (slot->length == 0 || are_equal(alphabet, packed, *slot, wanted))
            return slot;
    }
}

/* A table that is half full starts again at twice the size. What it forgets is found again at no
 * more than the cost so far. */
context_t *lsti_find_context(survivors_t *survivors, alphabet_t alphabet, const uint8_t *packed,
                             context_t wanted)
{
    size_t slots = survivors->contexts.count;
    bool is_crowded = 2 * survivors->filled >= slots;
    if (is_crowded || survivors->ranks.count > MOST_RANKS) {
        slots = max_u64(is_crowded ? 2 * slots : slots, FIRST_SLOTS);
        lsti_forget_survivors(survivors);
        if (!vector_resize(&survivors->contexts, slots))
            return NULL;
        memset(survivors->contexts.at, 0, vector_bytes(&survivors->contexts));
    }
    return slot_for(survivors, alphabet, packed, wanted);
}
