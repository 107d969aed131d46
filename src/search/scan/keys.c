#include "search/scan/keys.h"

#include "search/gaps/distances.h"
#include "search/gaps/variants.h"

void lsti_keys_clear(keys_t *keys, alphabet_t alphabet, const request_t *request)
{
    keys->alphabet = alphabet;
    keys->request = request;
    keys->allowed.count = keys->words.count = keys->sought.count = keys->longest = 0;
}

bool lsti_keys_add(keys_t *keys, size_t item, const pattern_t *pattern)
{
    keys->longest = (uint32_t)max_u64(keys->longest, pattern->length);
    for (unsigned strand = pattern->request->strands.first; strand < pattern->request->strands.end;
         strand++) {
        sets_t sets = sets_on(pattern, strand);
        sought_t sought = {item,    keys->allowed.count, keys->words.count,
                           sets.id, sets.length,         .strand = strand};
        size_t words = count_words(keys->alphabet, sets.length);
        if (!vector_append(&keys->allowed, sets.allowed, sets.length) ||
            !vector_append(&keys->words, sets.words, words) || !vector_push(&keys->sought, sought))
            return false;
    }
    return true;
}

static bool add_masks(keys_t *keys, sets_t sets, const cut_t *cut, unsigned key)
{
    size_t before = keys->masks.count;
    if (!vector_resize(&keys->masks, before + key_mask_words(keys->alphabet)))
        return false;
    uint32_t *masks = keys->masks.at + before, *figures = masks + keys->alphabet.size;
    uint32_t start = cut->starts[key], piece = cut->starts[key + 1] - start;
    bool is_piece = is_tried_by_piece(sets, piece);
    uint32_t lead = is_piece ? 0 : (uint32_t)min_u64(start, (MASK_ROWS - cut->shape.length) / 2);
    figures[ROW_COUNT] = (uint32_t)min_u64(is_piece ? piece : sets.length, MASK_ROWS);
    figures[FIRST_ROW] = (uint32_t)min_u64(start - lead, sets.length - figures[ROW_COUNT]);
    figures[ROW_DIFFERENCES] = is_piece ? cut->allowances[key] : sets.most_mismatches;
    lsti_make_masks(keys->alphabet, sets.allowed + figures[FIRST_ROW], figures[ROW_COUNT], masks);
    return true;
}

static void filter_by_pam(const keys_t *keys, const sought_t *sought, filtered_key_t *key)
{
    const request_t *request = keys->request;
    bool is_first =
        !(request->options.flags & LST_SEARCH_PAM_BEFORE) == (sought->strand == REVERSE);
    key->pam_start = is_first ? 0 : sought->length - request->pam_length;
    key->filter = lsti_word_filter(DNA, sets_of(keys, sought), key->pam_start);
    key->filter.strict = low_bits(key->filter.strict, request->pam_length * DNA.bits);
}

static bool add_keys(keys_t *keys, uint32_t number, key_limits_t *limits)
{
    sought_t *sought = &keys->sought.at[number];
    cut_t cut = lsti_plan_keys(limits, sets_of(keys, sought));
    if (has_gaps(keys->request) && cut.shape.length == 0) {
        sets_t sets = sets_of(keys, sought);
        sought->first_swept = lsti_lightest_start(sets.allowed, 0, sets.length, swept_rows(sets));
        return vector_push(&keys->swept, number);
    }
    sought->first_key = (uint32_t)keys->keys.count;
    sought->key_count = cut.shape.count;
    sought->key_length = cut.shape.length;
    keys->tables[cut.shape.length].is_used = true;
    uint32_t last =
        sought->length - (uint32_t)min_u64(sought->length, word_symbols(keys->alphabet));
    for (unsigned key = 0; key < cut.shape.count; key++) {
        uint32_t start = (uint32_t)min_u64(cut.starts[key], last);
        filtered_key_t added = {lsti_word_filter(keys->alphabet, sets_of(keys, sought), start),
                                number,
                                cut.starts[key],
                                .number = (uint8_t)key,
                                (uint8_t)(cut.starts[key] - start),
                                cut.allowances[key]};
        if (has_gaps(keys->request) && keys->request->pam_length > 0)
            filter_by_pam(keys, sought, &added);
        if (!vector_push(&keys->keys, added) ||
            (has_gaps(keys->request) && !add_masks(keys, sets_of(keys, sought), &cut, key)))
            return false;
    }
    return true;
}

static bool spell_variants(keys_t *keys, const filtered_key_t *key)
{
    const sought_t *sought = &keys->sought.at[key->sought];
    sets_t sets = sets_of(keys, sought);
    if (!has_gaps(keys->request))
        return lsti_list_variants(keys->alphabet, sets.allowed + key->start, sought->key_length,
                                  key->allowance, &keys->spelled);
    gapped_key_t gapped = {keys->alphabet,
                           sets,
                           loose_part(keys->request, sets.length, sought->strand == REVERSE),
                           key->start,
                           key->number + 1U < sought->key_count ? key[1].start : sets.length,
                           sought->key_length,
                           key->allowance,
                           .pads = true};
    return lsti_list_gapped_variants(&gapped, &keys->spelled);
}

/* Counts the variants by their string, or if `placing`, puts them before the places so counted. */
static bool enter_variants(keys_t *keys, bool placing)
{
    for (uint32_t number = 0; number < keys->keys.count; number++) {
        const filtered_key_t *key = &keys->keys.at[number];
        key_table_t *table = &keys->tables[keys->sought.at[key->sought].key_length];
        if (!spell_variants(keys, key))
            return false;
        for (size_t i = 0; i < keys->spelled.count; i++) {
            uint64_t string = low_bits(keys->spelled.at[i], VARIANT_BITS);
            table->present.at[string / 64] |= UINT64_C(1) << string % 64;
            if (placing)
                keys->variants.at[--table->starts.at[string]] = number;
            else
                table->starts.at[string]++;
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
    lsti_prefer_huge_pages(table->starts.at, vector_bytes(&table->starts));
    memset(table->present.at, 0, vector_bytes(&table->present));
    memset(table->starts.at, 0, vector_bytes(&table->starts));
    return true;
}

static bool fill_sieve(key_table_t *table, unsigned length, uint64_t variants)
{
    table->sieve.count = 0;
    if (!table->is_used || length < SIEVE_STEP ||
        !lsti_pays_to_sift(variants * SIEVE_STEP, count_keys(DNA, length + 1 - SIEVE_STEP)))
        return true;
    size_t size = count_keys(DNA, length + 1 - SIEVE_STEP);
    if (!vector_resize(&table->sieve, size))
        return false;
    memset(table->sieve.at, 0, size);
    for (size_t word = 0; word < table->present.count; word++)
        for (uint64_t left = table->present.at[word]; left; left &= left - 1)
            for (unsigned skipped = 0; skipped < SIEVE_STEP; skipped++)
                table->sieve
                    .at[((word * 64 + (unsigned)__builtin_ctzll(left)) >> skipped * DNA.bits) %
                        size] = true;
    return true;
}

bool lsti_keys_fill(keys_t *keys, uint64_t positions)
{
    strands_t strands = keys->request->strands;
    key_limits_t limits = lsti_key_limits(
        keys->alphabet, keys->request, keys->sought.count / (strands.end - strands.first),
        keys->forced_positions ? keys->forced_positions : positions);
    keys->keys.count = keys->masks.count = keys->swept.count = 0;
    for (unsigned length = 0; length < KEY_LENGTHS; length++)
        keys->tables[length].is_used = false;
    for (uint32_t number = 0; number < keys->sought.count; number++)
        if (!add_keys(keys, number, &limits))
            return false;
    for (unsigned length = 0; length < KEY_LENGTHS; length++)
        if (!open_table(&keys->tables[length], length * keys->alphabet.bits))
            return false;
    if (!enter_variants(keys, false))
        return false;
    uint32_t total = 0;
    for (key_table_t *table = keys->tables; table < keys->tables + KEY_LENGTHS; table++) {
        uint32_t before = total;
        for (size_t string = 0; string < table->starts.count; string++)
            table->starts.at[string] = total += table->starts.at[string];
        unsigned length = (unsigned)(table - keys->tables);
        table->crowded_from =
            (uint32_t)lsti_crowded_from(total - before, count_keys(keys->alphabet, length));
        if (is_dna(keys->alphabet) && !fill_sieve(table, length, total - before))
            return false;
    }
    if (!vector_reserve(&keys->variants, (size_t)total + VARIANTS_AT_ONCE))
        return false;
    lsti_prefer_huge_pages(keys->variants.at, total * sizeof *keys->variants.at);
    return enter_variants(keys, true);
}

void lsti_keys_free(keys_t *keys)
{
    vector_free(&keys->allowed);
    vector_free(&keys->words);
    vector_free(&keys->sought);
    vector_free(&keys->keys);
    vector_free(&keys->variants);
    vector_free(&keys->masks);
    vector_free(&keys->swept);
    vector_free(&keys->spelled);
    for (unsigned length = 0; length < KEY_LENGTHS; length++) {
        vector_free(&keys->tables[length].present);
        vector_free(&keys->tables[length].starts);
        vector_free(&keys->tables[length].sieve);
    }
}
