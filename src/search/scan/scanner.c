#include "search/scan/scanner.h"

#include "base/processor.h"

enum { TRIALS_PER_STEP = 8, COUNTED_WORDS = 8 };

/* A place of a stretch that holds a key, with its copies in the target. */
typedef struct {
    const side_t *symbols;
    const scope_t *scope;
    uint64_t offset;
    uint64_t *positions;
    size_t count;
    bool is_ranked; /* the positions start with those that come first by their text */
} key_place_t;

/* Of many copies, a listing with a cap can want only the first few. */
static size_t copies_to_list(const scanner_t *scanner, key_place_t *place)
{
    const request_t *request = scanner->verifier->request;
    uint64_t most = request->options.max_hits;
    if (is_selective(request))
        return place->count;
    if (scanner->sink->counts_only)
        return 0;
    if (most == 0 || place->count <= most)
        return place->count;
    if (ranks_by_text(request) && !place->is_ranked)
        lsti_put_first(scanner->ranking, place->positions, place->count, most);
    place->is_ranked = true;
    return most;
}

/* Where many mismatches are allowed, a key's one word rules nothing out. Counting them in all words
 * is still far quicker than finding where each lies. */
SPECIALISED bool has_few_mismatches(alphabet_t alphabet, sets_t sets, const uint8_t *packed,
                                    uint64_t start)
{
    unsigned count = 0;
    for (size_t i = 0; i < min_u64(count_words(alphabet, sets.length), COUNTED_WORDS) &&
                       count <= sets.most_mismatches;
         i++) {
        const word_filter_t *filter = &sets.words[i].filter;
        uint64_t word = word_at(alphabet, packed, start + i * word_symbols(alphabet));
        count += count_bits(differing_from(alphabet, filter, word) & filter->care);
    }
    return count <= sets.most_mismatches;
}

static void verify(const scanner_t *scanner, const filtered_key_t *key, key_place_t *place)
{
    const sought_t *sought = &scanner->keys->sought.at[key->sought];
    const scope_t *scope = place->scope;
    uint64_t lead = key->start;
    uint64_t start = place->offset - lead, end = start + sought->length;
    if (place->offset - scope->start < lead || start >= scope->stop || end > scope->end ||
        end < scope->least_end || sought->length > scope->longest)
        return;
    sets_t sets = sets_of(scanner->keys, sought);
    if (is_dna(scanner->keys->alphabet)
            ? !has_few_mismatches(DNA, sets, place->symbols->source, start)
            : !has_few_mismatches(PROTEIN, sets, place->symbols->source, start))
        return;
    candidate_t candidate = {place->symbols, start, place->symbols->source, start, sought->length};
    cut_t cut;
    copy_cut(scanner->keys, sought, &cut);
    unsigned mismatches = lsti_verify(scanner->verifier, sets, &cut, key->number, &candidate);
    if (mismatches == NO_HIT)
        return;
    hit_group_t hits = {sought->item,
                        sought->strand,
                        mismatches,
                        sought->length,
                        place->count,
                        place->positions,
                        copies_to_list(scanner, place),
                        .lead = lead};
    lsti_offer(scanner->verifier->request, scanner->verifier->index, &hits, scanner->sink);
}

/* The next of the variants whose key passes its filter at `offset`, or their end. */
SPECIALISED uint32_t next_passing(alphabet_t alphabet, const keys_t *keys, variant_range_t variants,
                                  const uint8_t *packed, uint64_t offset, unsigned most_mismatches)
{
    for (; variants.first < variants.end; variants.first++) {
        const filtered_key_t *key = &keys->keys.at[keys->variants.at[variants.first]];
        if (UNLIKELY(passes_filter(alphabet, &key->filter,
                                   word_at(alphabet, packed, offset - key->lead), most_mismatches)))
            break;
    }
    return variants.first;
}

SPECIALISED void try_variants(alphabet_t alphabet, const scanner_t *scanner,
                              variant_range_t variants, key_place_t *place)
{
    const keys_t *keys = scanner->keys;
    while ((variants.first = next_passing(alphabet, keys, variants, place->symbols->source,
                                          place->offset, keys->request->options.mismatches)) <
           variants.end)
        verify(scanner, &keys->keys.at[keys->variants.at[variants.first++]], place);
}

/* Returns the number of trials. */
SPECIALISED uint64_t scan_table(alphabet_t alphabet, const scanner_t *scanner,
                                const scanned_stretch_t *stretch, unsigned length, uint64_t first,
                                uint64_t end)
{
    const keys_t *keys = scanner->keys;
    const uint32_t *starts = keys->tables[length].starts.at,
                   crowded = keys->tables[length].crowded_from;
    const uint8_t *packed = stretch->symbols.source;
    const unsigned most = keys->request->options.mismatches;
    present_t present;
    find_present(alphabet, keys, length, packed, first, end, &present);
    uint64_t trials = 0;
    for (uint32_t i = 0; i < present.count; i++) {
        variant_range_t variants = {starts[present.strings[i]], starts[present.strings[i] + 1]};
        uint64_t offset = first + present.places[i];
        if (UNLIKELY(variants.end - variants.first >= crowded) &&
            lsti_put_aside(scanner->copies, keys, variants, packed, &stretch->scope, offset,
                           offset + stretch->shift)) {
            trials += TRIALS_PER_STEP;
            continue;
        }
        trials += variants.end - variants.first;
        variants.first = next_passing(alphabet, keys, variants, packed, offset, most);
        if (UNLIKELY(variants.first < variants.end))
            try_variants(alphabet, scanner, variants,
                         &(key_place_t){&stretch->symbols, &stretch->scope, offset,
                                        &(uint64_t){offset + stretch->shift}, .count = 1});
    }
    return trials;
}

SPECIALISED bool try_copies(alphabet_t alphabet, const scanner_t *scanner)
{
    copies_t *copies = scanner->copies;
    periods_t *periods = scanner->verifier->periods;
    if (!lsti_sort_copies(copies))
        return false;
    side_t symbols = lsti_side_of_symbols(periods, alphabet, copies->symbols.at,
                                          copies->symbols.count * 8 / alphabet.bits);
    for (size_t i = 0; i < copies->groups.count; i++) {
        const copy_group_t *group = &copies->groups.at[i];
        try_variants(alphabet, scanner, group->variants,
                     &(key_place_t){&symbols, &group->scope, group->offset,
                                    copies->positions.at + group->first, .count = group->count});
        periods->steps += (group->variants.end - group->variants.first) / TRIALS_PER_STEP;
    }
    lsti_clear_copies(copies);
    return true;
}

FOR_NEWER_PROCESSORS static bool try_dna_copies_newer(const scanner_t *scanner)
{
    return try_copies(DNA, scanner);
}

bool lsti_finish_scan(const scanner_t *scanner)
{
    alphabet_t alphabet = scanner->keys->alphabet;
    return is_dna(alphabet) && has_newer_processor() ? try_dna_copies_newer(scanner)
                                                     : try_copies(alphabet, scanner);
}

SPECIALISED bool scan(alphabet_t alphabet, const scanner_t *scanner,
                      const scanned_stretch_t *stretch, uint64_t first, uint64_t end)
{
    uint64_t trials = 0;
    for (uint64_t start = first; start < end; start += PLACES_AT_ONCE) {
        for (unsigned length = 0; length < KEY_LENGTHS; length++)
            if (scanner->keys->tables[length].is_used)
                trials += scan_table(alphabet, scanner, stretch, length, start,
                                     min_u64(start + PLACES_AT_ONCE, end));
        if (UNLIKELY(lsti_copies_are_many(scanner->copies)) && !lsti_finish_scan(scanner))
            return false;
    }
    scanner->verifier->periods->steps +=
        (end - first) / word_symbols(alphabet) + trials / TRIALS_PER_STEP;
    return true;
}

FOR_NEWER_PROCESSORS static bool
scan_newer(const scanner_t *scanner, const scanned_stretch_t *stretch, uint64_t first, uint64_t end)
{
    return is_dna(scanner->keys->alphabet) ? scan(DNA, scanner, stretch, first, end)
                                           : scan(PROTEIN, scanner, stretch, first, end);
}

bool lsti_scan_stretch(const scanner_t *scanner, const scanned_stretch_t *stretch, uint64_t first,
                       uint64_t end)
{
    if (has_newer_processor())
        return scan_newer(scanner, stretch, first, end);
    return is_dna(scanner->keys->alphabet) ? scan(DNA, scanner, stretch, first, end)
                                           : scan(PROTEIN, scanner, stretch, first, end);
}
