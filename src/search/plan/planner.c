#include "search/plan/planner.h"

#include "search/gaps/variants.h"
#include "search/inexact/lookups.h"
#include "search/plan/estimates.h"

#include <lstrie/seed.h>

target_figures_t lsti_figures_of(const lst_index_t *index)
{
    const lst_stats_t *stats = &index->stats;
    return (target_figures_t){index->kind,       index->alphabet,
                              stats->sequences,  stats->matchable,
                              stats->leaves,     min_u64(stats->tape_symbols, stats->matchable),
                              index->jump.depth, (unsigned)stats->min_length};
}

target_figures_t lsti_likely_figures(alphabet_t alphabet, uint64_t symbols)
{
    target_figures_t target = {
        lsti_kind(LST_INDEX_FULL), alphabet,       1, symbols, symbols, .tape_symbols = symbols,
        .jump_depth = 1,           .min_length = 1};
    while (count_keys(alphabet, target.jump_depth + 1) < symbols / 2)
        target.jump_depth++;
    return target;
}

void lsti_start_planner(planner_t *planner, target_figures_t target)
{
    planner->target = target;
    lsti_start_pattern(&planner->pattern, target.alphabet);
}

void lsti_planner_free(planner_t *planner)
{
    vector_free(&planner->routes);
    lsti_pattern_free(&planner->pattern);
}

/* ---- Cuts ---- */

static cut_t cut_factors(const planner_t *planner, sets_t sets, uint32_t last)
{
    return lsti_cut(planner->target.alphabet, sets,
                    (cut_shape_t){.has_factors = true, sets.most_mismatches + 1, last});
}

/* A hash of all that the choice of a cut depends on. */
static uint64_t sizes_of(sets_t sets)
{
    uint64_t sizes = sets.most_gaps * MOST_PIECES + sets.most_mismatches + 1;
    for (uint32_t i = 0; i < sets.length; i++)
        sizes = sizes * UINT64_C(0x100000001b3) + count_bits(sets.allowed[i]) +
                (sets.allowed[i] & STRICT);
    return sizes;
}

/* Tries the lengths of the last factor, from an even share on. In a word index only the whole
 * pattern starts a suffix, so it is one factor. */
static const struct remembered_cut *best_factors(planner_t *planner, sets_t sets)
{
    uint64_t sizes = sizes_of(sets);
    struct remembered_cut *best = &planner->remembered[hash_bits(sizes, 32) % REMEMBERED_CUTS];
    if (best->sizes == sizes)
        return best;
    uint32_t loose = count_loose(sets);
    cut_t cut = cut_factors(planner, sets, loose);
    *best = (struct remembered_cut){sizes, cut.shape,
                                    lsti_cost_of_factors(&planner->target, sets, &cut)};
    uint32_t even = planner->target.kind->has_word_starts
                        ? loose
                        : (uint32_t)divide_up(loose, sets.most_mismatches + 1);
    for (uint32_t last = even; last < loose && last < even + FAR_ENOUGH; last++) {
        cut = cut_factors(planner, sets, last);
        double cost = lsti_cost_of_factors(&planner->target, sets, &cut);
        if (cost < best->cost)
            *best = (struct remembered_cut){sizes, cut.shape, cost};
    }
    return best;
}

/* One key more than mismatches, so that none allows any. Long keys have the fewest occurrences,
 * and short ones the fewest variants. */
static cut_t cut_for_lookups(const target_figures_t *target, sets_t sets)
{
    cut_shape_t shape = {.count = sets.most_mismatches + 1};
    shape.length =
        (uint32_t)min_u64(sets.length / shape.count, max_u64(target->min_length, AMPLE_KEY));
    cut_t cut = lsti_cut(target->alphabet, sets, shape);
    shape.length = target->min_length;
    return cut.variants > shape.count ? lsti_cut(target->alphabet, sets, shape) : cut;
}

/* With fewer, some key would allow more differences than are ever worth listing. */
static uint32_t fewest_keys(sets_t sets)
{
    return (uint32_t)divide_up(sets.most_mismatches + 1, MOST_ALLOWANCE + 1);
}

/* A key that allows a difference has more variants than this cut costs lookups. */
static bool is_unbeatable(const struct remembered_cut *cut)
{
    return cut->shape.count > 0 && cut->cost <= (double)FEW_VARIANTS * LOOKUP_COST;
}

/* A variant must not be empty, and each key's must be few enough to list. */
static bool can_look_up(alphabet_t alphabet, const cut_t *cut)
{
    unsigned most = 0;
    for (unsigned key = 0; key < cut->shape.count; key++)
        most = (unsigned)max_u64(most, cut->allowances[key]);
    return most < cut->shape.length && most <= MOST_MISSING &&
           (most == 0 || cut->shape.length <= longest_loose_key(alphabet)) &&
           cut->variants <= (double)MOST_LOOKUP_VARIANTS;
}

/* For gaps in a full index: tries each number of keys, as long as they can be and then shorter
 * while that helps. The shape has no keys if none will do. */
static const struct remembered_cut *best_lookups(planner_t *planner, sets_t sets)
{
    alphabet_t alphabet = planner->target.alphabet;
    uint64_t sizes = sizes_of(sets);
    struct remembered_cut *best = &planner->remembered[hash_bits(sizes, 32) % REMEMBERED_CUTS];
    if (best->sizes == sizes)
        return best;
    *best = (struct remembered_cut){.sizes = sizes};
    uint32_t longest = AMPLE_KEY;
    for (uint32_t count = sets.most_mismatches + 1;
         count >= fewest_keys(sets) && !is_unbeatable(best);
         count--, longest = longest_loose_key(alphabet)) {
        double previous = 0;
        for (uint32_t length = (uint32_t)min_u64(sets.length / count, longest); length > 0;
             length--) {
            cut_t cut = lsti_cut(alphabet, sets, (cut_shape_t){.count = count, length});
            double cost = lsti_cost_of_lookups(&planner->target, sets, &cut);
            if (!can_look_up(alphabet, &cut))
                continue;
            if (previous > 0 && cost >= previous)
                break;
            if (best->shape.count == 0 || cost < best->cost)
                *best = (struct remembered_cut){sizes, cut.shape, cost};
            previous = cost;
        }
    }
    return best;
}

cut_t lsti_plan_cut(planner_t *planner, route_t route, sets_t sets)
{
    if (route == ROUTE_LOOK_UP && !planner->target.kind->has_anchors)
        return lsti_cut(planner->target.alphabet, sets, best_lookups(planner, sets)->shape);
    if (route == ROUTE_LOOK_UP)
        return cut_for_lookups(&planner->target, sets);
    return cut_factors(planner, sets,
                       planner->forced_last ? planner->forced_last
                                            : best_factors(planner, sets)->shape.length);
}

key_limits_t lsti_key_limits(alphabet_t alphabet, const request_t *request, size_t patterns,
                             uint64_t positions)
{
    uint64_t strands = max_u64(patterns, 1) * (request->strands.end - request->strands.first);
    uint64_t bits =
        bit_width(strands) + SPARE_KEY_BITS + BITS_PER_MISMATCH * request->options.mismatches;
    if (is_dna(alphabet) && positions >= SIEVED_POSITIONS && strands <= SIEVED_STRANDS)
        bits += SIEVE_KEY_BITS;
    bits = min_u64(min_u64(bits, MOST_KEY_BITS), bit_width(positions) + 2);
    return (key_limits_t){alphabet, positions, strands,
                          positions > FEW_POSITIONS ? (unsigned)bits / alphabet.bits : 0,
                          .most_variants = (double)max_u64(MOST_VARIANTS / strands, FEW_VARIANTS)};
}

/* One empty key is found everywhere, which serves a pattern that has no room for more. Of each
 * number of keys, the longest are tried whose variants are few enough. With gaps the empty key
 * needs no table, so any other must also pay for its share of a table's pass. */
static cut_t best_keys(const key_limits_t *limits, sets_t sets)
{
    cut_t best = {.shape.count = 1, .variants = 1};
    double least = lsti_cost_of_keys(limits, sets, &best);
    if (sets.most_gaps > 0)
        least -= (double)limits->positions * POSITION_COST / (double)limits->strands;
    for (uint32_t count = sets.most_mismatches + 1; count >= fewest_keys(sets); count--)
        for (uint32_t length = (uint32_t)min_u64(sets.length / count, limits->longest);
             length > best.shape.length; length--) {
            cut_t cut = lsti_cut(limits->alphabet, sets, (cut_shape_t){.count = count, length});
            double cost = lsti_cost_of_keys(limits, sets, &cut);
            if (cut.variants <= limits->most_variants && cost < least) {
                best = cut;
                least = cost;
            }
        }
    return best;
}

cut_t lsti_plan_keys(key_limits_t *limits, sets_t sets)
{
    uint64_t sizes = sizes_of(sets);
    struct remembered_shape *known = &limits->remembered[hash_bits(sizes, 32) % REMEMBERED_CUTS];
    if (known->sizes == sizes)
        return lsti_cut(limits->alphabet, sets, known->shape);
    cut_t cut = best_keys(limits, sets);
    *known = (struct remembered_shape){sizes, cut.shape};
    return cut;
}

uint64_t lsti_crowded_from(uint64_t variants, uint64_t keys)
{
    return COPY_TRIALS + CROWDED * variants / keys;
}

bool lsti_pays_to_sift(uint64_t set, uint64_t entries)
{
    return set * SIEVE_RARITY <= entries;
}

/* ---- Routes ---- */

/* Whether a pattern takes a route whose work depends on the text. */
static bool seeks_candidates(uint8_t route)
{
    return route == ROUTE_BRANCH || route == ROUTE_LOOK_UP;
}

static double least_scan_cost(const target_figures_t *target)
{
    return (double)target->symbols * POSITION_COST + lsti_cost_of_links(target);
}

/* Of one scan for the patterns from `first` on that seek candidates. */
static lst_status_t weigh_scan(planner_t *planner, pattern_batch_t batch, size_t first,
                               lst_error_t *error)
{
    const target_figures_t *target = &planner->target;
    size_t count = 0;
    for (size_t item = first; item < batch.count; item++)
        count += seeks_candidates(planner->routes.at[item]);
    key_limits_t limits = lsti_key_limits(target->alphabet, batch.request, count, target->symbols);
    strands_t strands = batch.request->strands;
    uint64_t tables = 0;
    double cost = lsti_cost_of_links(target);
    for (size_t item = first; item < batch.count; item++) {
        if (!seeks_candidates(planner->routes.at[item]))
            continue;
        TRY(lsti_prepare_pattern(&planner->pattern, batch.patterns[item], batch.request, NULL,
                                 error));
        for (unsigned strand = strands.first; strand < strands.end; strand++) {
            sets_t sets = sets_on(&planner->pattern, strand);
            cut_t cut = lsti_plan_keys(&limits, sets);
            cost += lsti_cost_of_keys(&limits, sets, &cut);
            tables |= (uint64_t)(cut.shape.length > 0 || sets.most_gaps == 0) << cut.shape.length;
        }
    }
    planner->scan_cost = cost + (double)(count_bits(tables) * target->symbols) * POSITION_COST;
    return LST_OK;
}

void lsti_turn_to_scan(planner_t *planner, size_t first)
{
    for (size_t item = first; item < planner->routes.count; item++)
        if (seeks_candidates(planner->routes.at[item]))
            planner->routes.at[item] = ROUTE_SCAN;
}

/* For gaps in a trie without anchors. A word index lacks the suffixes that keys start. */
static route_t gapped_route(planner_t *planner, double *branching)
{
    strands_t strands = planner->pattern.request->strands;
    double cost = 0;
    if (planner->target.kind->has_word_starts)
        return ROUTE_SCAN;
    for (unsigned strand = strands.first; strand < strands.end; strand++) {
        const struct remembered_cut *best =
            best_lookups(planner, sets_on(&planner->pattern, strand));
        if (best->shape.count == 0)
            return ROUTE_SCAN;
        cost += best->cost;
    }
    *branching += cost;
    return ROUTE_LOOK_UP;
}

/* The route of the planner's pattern, which FastSearch cannot take. Adds to `*branching`. */
static route_t inexact_route(planner_t *planner, double *branching)
{
    const target_figures_t *target = &planner->target;
    strands_t strands = planner->pattern.request->strands;
    if (is_flexible(&planner->pattern))
        return ROUTE_SCAN;
    if (has_gaps(planner->pattern.request) && !target->kind->has_anchors)
        return gapped_route(planner, branching);
    for (unsigned strand = strands.first; strand < strands.end; strand++) {
        sets_t sets = sets_on(&planner->pattern, strand);
        if (!target->kind->has_anchors)
            *branching += best_factors(planner, sets)->cost;
        else if (sets.length / (sets.most_mismatches + 1) < target->min_length ||
                 cut_for_lookups(target, sets).variants > (double)MOST_LOOKUP_VARIANTS)
            return ROUTE_SCAN;
    }
    return target->kind->has_anchors ? ROUTE_LOOK_UP : ROUTE_BRANCH;
}

/* Gives each pattern the route that it would take alone, if scans cost much. */
static lst_status_t route_each(planner_t *planner, pattern_batch_t batch, bool is_plain,
                               double *branching, lst_error_t *error)
{
    const target_figures_t *target = &planner->target;
    if (!vector_resize(&planner->routes, batch.count))
        return FAIL_MEMORY(error);
    planner->scan_cost = *branching = 0;
    for (size_t item = 0; item < batch.count; item++) {
        lst_query_t pattern = batch.patterns[item];
        route_t route = pattern.length > 0 ? ROUTE_SCAN : ROUTE_NONE;
        if (target->kind->has_trie && is_plain) {
            if (pattern.length == 0 || pattern.length >= target->min_length)
                route = ROUTE_FAST_SEARCH;
        } else if (target->kind->has_trie && pattern.length > 0) {
            TRY(lsti_prepare_pattern(&planner->pattern, pattern, batch.request, NULL, error));
            route = inexact_route(planner, branching);
        }
        planner->routes.at[item] = (uint8_t)route;
    }
    return LST_OK;
}

/* The patterns that branch are all scanned for, or none. */
lst_status_t lsti_plan_routes(planner_t *planner, pattern_batch_t batch, lst_error_t *error)
{
    double branching;
    TRY(route_each(planner, batch, batch.request->is_plain, &branching, error));
    bool any_seeks = false;
    for (size_t item = 0; planner->regret > 0 && item < batch.count; item++)
        any_seeks |= seeks_candidates(planner->routes.at[item]);
    double affordable = branching + (any_seeks ? planner->regret : 0);
    if (planner->forced == ROUTE_NONE && least_scan_cost(&planner->target) < affordable)
        TRY(weigh_scan(planner, batch, 0, error));
    bool is_cheaper = planner->scan_cost > 0 && planner->scan_cost < affordable;
    if (is_cheaper && planner->scan_cost > branching)
        planner->regret -= planner->scan_cost - branching;
    if (is_cheaper || (planner->forced == ROUTE_SCAN && !planner->target.kind->has_anchors))
        lsti_turn_to_scan(planner, 0);
    return LST_OK;
}

/* It turns when what is past and what is likely to come have each cost more than the scan would. */
lst_status_t lsti_review_routes(planner_t *planner, pattern_batch_t batch, size_t done,
                                uint64_t candidates, bool *turned, lst_error_t *error)
{
    double past = (double)candidates * (has_gaps(batch.request) ? BAND_COST : CANDIDATE_COST);
    double to_come = past / (double)(done + 1) * (double)(batch.count - done);
    double affordable = (past < to_come ? past : to_come) / SCANS_BEFORE_TURNING;
    *turned = false;
    if (planner->forced != ROUTE_NONE || affordable <= least_scan_cost(&planner->target))
        return LST_OK;
    if (planner->scan_cost == 0)
        TRY(weigh_scan(planner, batch, done, error));
    *turned = planner->scan_cost < affordable;
    if (*turned) {
        planner->regret = past;
        lsti_turn_to_scan(planner, done);
    }
    return LST_OK;
}

/* An exact search is weighed as branching that never branches. */
static lst_status_t prefers_scan(planner_t *planner, pattern_batch_t batch, bool *prefers,
                                 lst_error_t *error)
{
    double branching;
    *prefers = false;
    if (batch.count > MOST_PLANNED)
        return LST_OK;
    TRY(route_each(planner, batch, false, &branching, error));
    TRY(weigh_scan(planner, batch, 0, error));
    double making_keys = batch.request->is_plain ? (double)batch.count * PATTERN_COST : 0;
    *prefers = planner->scan_cost + making_keys <=
               (double)planner->target.symbols * BUILD_COST + branching;
    return LST_OK;
}

/* ---- Batches ---- */

lst_status_t lsti_clear_plan(lst_plan_t *plan, lst_error_t *error)
{
    if (plan->size < sizeof *plan)
        return FAIL(error, LST_ERR_ARGUMENT, "set the plan's size field to its sizeof");
    *plan = (lst_plan_t){.size = plan->size, .preparation = LST_PREPARE_NOTHING};
    return LST_OK;
}

void lsti_plan_batches(const target_figures_t *target, const request_t *request, uint64_t patterns,
                       unsigned threads, lst_plan_t *plan)
{
    uint32_t mismatches = request->options.mismatches;
    bool may_scan = !target->kind->has_trie || target->kind->has_anchors;
    uint64_t most;
    if (patterns > 0)
        most = mismatches > 0 && !may_scan ? INEXACT_SHARE : SCANNED_BATCH;
    else
        most = mismatches + (may_scan ? 0 : request->options.gaps) >= MANY_MISMATCHES ? COSTLY_BATCH
               : may_scan       ? SCANNED_BATCH
               : mismatches > 0 ? INEXACT_BATCH
                                : EXACT_BATCH;
    /* Each batch visits every origin, which must not cost more than its patterns do. */
    if (request->options.flags & LST_SEARCH_CIRCULAR)
        most = max_u64(most, min_u64(target->sequences, MOST_PLANNED));
    if (patterns > 0)
        most = min_u64(most, patterns / (threads > 1 ? SHARES_PER_THREAD * threads : 1) + 1);
    plan->batch_queries = most;
    plan->batch_symbols = may_scan || most > EXACT_BATCH
                              ? max_u64(SCANNED_SYMBOLS, most * SYMBOLS_PER_PATTERN)
                              : BATCH_SYMBOLS;
    plan->held_queries = HELD_QUERIES;
    plan->held_symbols = HELD_SYMBOLS;
}

/* A file may have any number of sequences. */
lst_status_t lsti_plan_for_file(planner_t *planner, pattern_batch_t batch, lst_plan_t *plan,
                                lst_error_t *error)
{
    bool scans;
    TRY(prefers_scan(planner, batch, &scans, error));
    target_figures_t searched = planner->target;
    searched.sequences = SCANNED_BATCH;
    if (needs_whole_text(batch.request))
        searched.kind = lsti_kind(LST_INDEX_SEQUENCES);
    plan->preparation = !scans                            ? LST_PREPARE_INDEX
                        : needs_whole_text(batch.request) ? LST_PREPARE_SEQUENCES
                                                          : LST_PREPARE_NOTHING;
    lsti_plan_batches(&searched, batch.request, 0, 1, plan);
    return LST_OK;
}

uint64_t lst_sparse_for_seeds(uint64_t min_length)
{
    return min_length >= SPARSE_FROM ? min_u64(min_length, LST_MAX_SPARSE) : 0;
}
