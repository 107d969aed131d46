#include "search/gaps/variants.h"

#include "base/sort.h"

/* A variant, as far as the pattern's position `at`. */
typedef struct {
    uint64_t string;
    uint32_t at;
    uint8_t length, differences_left, gaps_left;
} partial_t;

static bool add_variant(const gapped_key_t *key, partial_t partial, variants_t *variants)
{
    uint64_t missing = key->length - partial.length;
    if (missing == 0 || !key->pads)
        return vector_push(variants, partial.string | missing << VARIANT_BITS);
    for (uint64_t rest = 0; rest >> missing * key->alphabet.bits == 0; rest++)
        if (!vector_push(variants, partial.string | rest << partial.length * key->alphabet.bits))
            return false;
    return true;
}

static partial_t with_symbol(const gapped_key_t *key, partial_t partial, uint32_t symbols)
{
    partial.string |= (uint64_t)__builtin_ctz(symbols) << partial.length++ * key->alphabet.bits;
    return partial;
}

/* It goes on with the first symbol that fits, and recurses for each other way, which is no deeper
 * than the key is long, plus its allowance. A symbol that fits need not be skipped here if one can
 * be at the next position. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool complete(const gapped_key_t *key, partial_t partial, variants_t *variants)
{
    const uint32_t all = (1U << key->alphabet.size) - 1;
    for (; partial.length < key->length && partial.at < key->end; partial.at++) {
        uint32_t set = key->sets.allowed[partial.at], fitting = set & all;
        partial_t next = partial;
        next.at++;
        for (uint32_t others = fitting & (fitting - 1); others; others &= others - 1)
            if (!complete(key, with_symbol(key, next, others), variants))
                return false;
        bool may_differ = next.differences_left-- > 0, may_gap = may_differ && next.gaps_left > 0;
        for (uint32_t others = may_differ && !(set & STRICT) ? all & ~set : 0; others;
             others &= others - 1)
            if (!complete(key, with_symbol(key, next, others), variants))
                return false;
        next.gaps_left--;
        if (may_gap && !(set & STRICT) && !complete(key, next, variants))
            return false;
        uint32_t skipped = may_skip_text(key->loose, next.at--) ? all & ~set : all;
        may_gap &= next.at > key->start && may_skip_text(key->loose, next.at);
        for (uint32_t others = may_gap ? skipped : 0; others; others &= others - 1)
            if (!complete(key, with_symbol(key, next, others), variants))
                return false;
        if (!fitting)
            return true;
        partial = with_symbol(key, partial, fitting);
    }
    return add_variant(key, partial, variants);
}

bool lsti_list_gapped_variants(const gapped_key_t *key, variants_t *variants)
{
    variants->count = 0;
    partial_t empty = {0, key->start, 0, (uint8_t)key->allowance, (uint8_t)key->sets.most_gaps};
    if (!complete(key, empty, variants) || !vector_reserve(variants, 2 * variants->count + 1))
        return false;
    lsti_sort_numbers(variants->at, variants->at + variants->count, variants->count, 0);
    size_t distinct = 0;
    for (size_t i = 0; i < variants->count; i++)
        if (i == 0 || variants->at[i] != variants->at[distinct - 1])
            variants->at[distinct++] = variants->at[i];
    variants->count = distinct;
    return true;
}
