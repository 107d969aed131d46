#include "search/plan/estimates.h"

#include "search/gaps/blocks.h"
#include "search/gaps/distances.h"

static double rarity_of_symbol(alphabet_t alphabet)
{
    return is_dna(alphabet) ? BASE_RARITY : RESIDUE_RARITY;
}

/* Depth by depth: how many strings the search allows, and how often each of them occurs. */
static double cost_of_search(const target_figures_t *target, sets_t sets, const cut_t *cut,
                             unsigned first)
{
    double strings[MOST_PIECES] = {1}, occurrences = (double)target->leaves, cost = 0, all = 0;
    uint32_t start = cut->starts[first],
             length = (uint32_t)min_u64(sets.length - start, FAR_ENOUGH);
    for (uint32_t depth = 1, factor = first; depth <= length; depth++) {
        while (start + depth > cut->starts[factor + 1])
            factor++;
        count_strings_on(target->alphabet, sets.allowed[start + depth - 1], factor - first,
                         strings);
        occurrences /= rarity_of_symbol(target->alphabet);
        all = 0;
        for (unsigned mismatches = 0; mismatches <= factor - first; mismatches++)
            all += strings[mismatches];
        if (depth == min_u64(target->jump_depth, length))
            cost += all * BUCKET_COST;
        if (depth >= target->jump_depth)
            cost += all * (occurrences < 1 ? occurrences : 1) * NODE_COST;
    }
    double linked = 1 - (double)target->tape_symbols / (double)(target->symbols + 1);
    return cost + (start > 0 ? all * occurrences * (CANDIDATE_COST + linked * LINKS_COST) : 0);
}

double lsti_cost_of_factors(const target_figures_t *target, sets_t sets, const cut_t *cut)
{
    double cost = 0;
    for (unsigned factor = 0; factor < cut->shape.count; factor++)
        cost += starts_search(cut, factor) ? cost_of_search(target, sets, cut, factor) : 0;
    return cost;
}

double lsti_cost_of_links(const target_figures_t *target)
{
    return (double)(target->symbols - target->tape_symbols) * LINKED_SYMBOL_COST;
}

static double occurrences_of(alphabet_t alphabet, uint64_t positions, uint32_t length)
{
    double occurrences = (double)positions;
    for (uint32_t i = 0; i < length; i++)
        occurrences /= rarity_of_symbol(alphabet);
    return occurrences;
}

/* Of a band that has no hit, which lasts for about three rows for each difference; or of the
 * blocks that rule it out, a word of which does for about five. */
static double cost_of_band(alphabet_t alphabet, sets_t sets)
{
    if (has_enough_blocks(alphabet, sets))
        return BAND_COST +
               (1 + sets.most_mismatches / 5.0) * (2 * sets.most_gaps + 1) * BLOCKS_COST;
    uint64_t rows = min_u64(sets.length, 3 * (uint64_t)sets.most_mismatches + 2);
    uint64_t vectors = (sets.most_gaps + 1) * divide_up(2 * sets.most_gaps + 1, BAND_LANES);
    return BAND_COST + (double)(rows * vectors) * BAND_VECTOR_COST;
}

/* With the band of one that passes by chance. */
static double cost_of_gapped_trial(alphabet_t alphabet, sets_t sets, cut_shape_t shape)
{
    uint32_t piece = sets.length / shape.count;
    uint64_t telling = is_tried_by_piece(sets, piece)
                           ? min_u64(piece, MASK_ROWS)
                           : min_u64(sets.length, MASK_ROWS) - 2 * (uint64_t)sets.most_mismatches;
    double passing = occurrences_of(alphabet, 1, (uint32_t)telling - shape.length);
    return GAPPED_TRIAL_COST + passing * cost_of_band(alphabet, sets);
}

double lsti_cost_of_keys(const key_limits_t *limits, sets_t sets, const cut_t *cut)
{
    if (sets.most_gaps > 0 && cut->shape.length == 0)
        return (double)(limits->positions * divide_up(swept_rows(sets), MASK_ROWS)) *
               (is_dna(limits->alphabet) ? BASE_SWEEP_COST : RESIDUE_SWEEP_COST);
    double occurrences = occurrences_of(limits->alphabet, limits->positions, cut->shape.length);
    return cut->variants *
           (VARIANT_COST +
            occurrences * (sets.most_gaps > 0
                               ? cost_of_gapped_trial(limits->alphabet, sets, cut->shape)
                               : TRIAL_COST));
}

double lsti_cost_of_lookups(const target_figures_t *target, sets_t sets, const cut_t *cut)
{
    double occurrences = occurrences_of(target->alphabet, target->leaves, cut->shape.length);
    return cut->variants * (LOOKUP_COST + occurrences * cost_of_band(target->alphabet, sets));
}
