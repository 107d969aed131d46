/* PCR products: a site on the forward strand, and one on the reverse strand not far after it.
 * Either primer may be at either end, so four sweeps over the sorted sites are merged. */
#include "search/answer.h"

enum { PRIMERS = 2, SWEEPS = PRIMERS * PRIMERS };

typedef struct {
    lst_workspace_t *workspace;
    const request_t *request;
    lst_strand_t strand;
    uint64_t max_length, *totals;
    lst_amplicon_fn receive;
    void *context;
    bool out_of_memory;
} pairing_t;

/* Some of one primer's sites on one strand. */
typedef struct {
    const primer_site_t *at;
    size_t count;
} sites_t;

/* On a circle the right sites are met twice, the second time one turn further on. */
typedef struct {
    sites_t lefts, rights;
    uint64_t max_length, turn;
    size_t left, first_right, right, right_end;
    lst_amplicon_t product;
} sweep_t;

static const primer_site_t *right_site(const sweep_t *sweep, size_t number)
{
    return &sweep->rights.at[number < sweep->rights.count ? number : number - sweep->rights.count];
}

static uint64_t right_start(const sweep_t *sweep, size_t number)
{
    return right_site(sweep, number)->start + (number < sweep->rights.count ? 0 : sweep->turn);
}

/* Moves on to the next product. False if there is none. */
static bool advance(sweep_t *sweep)
{
    for (; sweep->left < sweep->lefts.count; sweep->left++, sweep->right = 0) {
        const primer_site_t *left = &sweep->lefts.at[sweep->left];
        while (sweep->first_right < sweep->right_end &&
               right_start(sweep, sweep->first_right) <= left->start)
            sweep->first_right++;
        for (sweep->right = max_u64(sweep->right, sweep->first_right);
             sweep->right < sweep->right_end;) {
            uint64_t start = right_start(sweep, sweep->right);
            const primer_site_t *right = right_site(sweep, sweep->right++);
            if (start < left->start + left->length)
                continue;
            if (start - left->start >= sweep->max_length)
                break;
            sweep->product.start = left->start;
            sweep->product.end = start + right->length;
            sweep->product.mismatches = left->mismatches + right->mismatches;
            if (sweep->product.end - left->start <= sweep->max_length)
                return true;
        }
    }
    return false;
}

static bool precedes(const lst_amplicon_t *one, const lst_amplicon_t *other)
{
    return one->start != other->start ? one->start < other->start : one->end < other->end;
}

/* False if the listing is cancelled. Among equal products the first sweep goes first. */
static bool merge_sweeps(const pairing_t *pairing, sweep_t *sweeps, size_t count)
{
    while (count > 0) {
        size_t least = 0;
        for (size_t i = 1; i < count; i++)
            least = precedes(&sweeps[i].product, &sweeps[least].product) ? i : least;
        if (pairing->receive(pairing->context, &sweeps[least].product) != 0)
            return false;
        if (!advance(&sweeps[least]))
            memmove(&sweeps[least], &sweeps[least + 1], (--count - least) * sizeof *sweeps);
    }
    return true;
}

static bool list_sequence(const pairing_t *pairing, size_t pair, uint64_t sequence,
                          sites_t sites[PRIMERS][STRANDS])
{
    static const struct {
        unsigned left, right;
        lst_strand_t strand;
        lst_primers_t primers;
    } kinds[SWEEPS] = {{0, 1, LST_STRAND_FORWARD, LST_PRIMERS_BOTH},
                       {0, 0, LST_STRAND_FORWARD, LST_PRIMERS_FORWARD},
                       {1, 1, LST_STRAND_FORWARD, LST_PRIMERS_REVERSE},
                       {1, 0, LST_STRAND_REVERSE, LST_PRIMERS_BOTH}};
    span_t span = sequence_span(index_in(pairing->workspace), sequence);
    bool is_circular = pairing->request->options.flags & LST_SEARCH_CIRCULAR;
    sweep_t sweeps[SWEEPS];
    size_t count = 0;
    for (size_t i = 0; i < SWEEPS; i++) {
        sites_t rights = sites[kinds[i].right][REVERSE];
        sweeps[count] = (sweep_t){
            sites[kinds[i].left][FORWARD],
            rights,
            min_u64(pairing->max_length, span.end - span.start),
            span.end - span.start,
            .right_end = rights.count * (is_circular ? 2 : 1),
            .product = {pair, sequence, .strand = kinds[i].strand, .primers = kinds[i].primers}};
        count += (pairing->strand == LST_STRAND_BOTH || pairing->strand == kinds[i].strand) &&
                 advance(&sweeps[count]);
    }
    return merge_sweeps(pairing, sweeps, count);
}

static bool list_pair(const pairing_t *pairing, size_t pair)
{
    size_t taken[SWEEPS] = {0};
    for (site_list_t *lists = pairing->workspace->sites;;) {
        uint64_t sequence = UINT64_MAX;
        for (size_t i = 0; i < SWEEPS; i++)
            if (taken[i] < lists[i].count)
                sequence = min_u64(sequence, lists[i].at[taken[i]].sequence);
        if (sequence == UINT64_MAX)
            return true;
        sites_t sites[PRIMERS][STRANDS];
        for (size_t i = 0; i < SWEEPS; i++) {
            size_t first = taken[i];
            while (taken[i] < lists[i].count && lists[i].at[taken[i]].sequence == sequence)
                taken[i]++;
            sites[i / STRANDS][i % STRANDS] =
                (sites_t){taken[i] > first ? lists[i].at + first : NULL, taken[i] - first};
        }
        if (!list_sequence(pairing, pair, sequence, sites))
            return false;
    }
}

/* Sites arrive by their start. Right sites are kept by their end, which differs only where gaps let
 * one lie inside another. False if memory runs out. */
static bool add_site(site_list_t *list, bool is_right, primer_site_t site)
{
    if (!vector_push(list, site))
        return false;
    for (primer_site_t *at = vector_last(list);
         is_right && at > list->at && at[-1].sequence == site.sequence &&
         at[-1].start + at[-1].length > site.start + site.length;
         at--) {
        at[0] = at[-1];
        at[-1] = site;
    }
    return true;
}

/* The primers are searched as one batch, so a pair is whole when its second has all its sites. */
static int receive_sites(void *context, const lst_listing_t *listing)
{
    pairing_t *pairing = context;
    site_list_t *lists = pairing->workspace->sites;
    size_t primer = listing->item % PRIMERS;
    if (pairing->totals)
        pairing->totals[listing->item] = listing->total;
    for (size_t i = 0; i < listing->count; i++) {
        const lst_hit_t *hit = &listing->hits[i];
        bool is_right = hit->strand == LST_STRAND_REVERSE;
        pairing->out_of_memory |=
            !add_site(&lists[primer * STRANDS + is_right], is_right,
                      (primer_site_t){hit->sequence, hit->start, (uint32_t)length_in(listing, i),
                                      hit->mismatches});
    }
    if (pairing->out_of_memory || primer == 0 ||
        lists[STRANDS + FORWARD].count + lists[STRANDS + REVERSE].count < listing->total)
        return pairing->out_of_memory;
    bool goes_on = list_pair(pairing, listing->item / PRIMERS);
    for (size_t i = 0; i < SWEEPS; i++)
        lists[i].count = 0;
    return !goes_on;
}

static lst_status_t refuse_flexible(const lst_query_t *primers, size_t count,
                                    const request_t *request, lst_error_t *error)
{
    for (size_t i = 0; i < count; i++) {
        TRY(lsti_check_query(primers[i], error));
        if (lsti_form_of(primers[i], request).is_flexible)
            return FAIL(error, LST_ERR_ARGUMENT, "the primer '%.*s' has a range or an anchor",
                        (int)min_u64(primers[i].length, 100), (const char *)primers[i].symbols);
    }
    return LST_OK;
}

// NOLINTBEGIN(readability-non-const-parameter): `sites` is written through the pairing
lst_status_t lst_amplicons(lst_workspace_t *workspace, const lst_pair_t *pairs, size_t count,
                           const lst_search_options_t *options, uint64_t max_length,
                           uint64_t *sites, lst_amplicon_fn receive, void *context,
                           lst_error_t *error)
// NOLINTEND(readability-non-const-parameter)
{
    const lst_index_t *index = index_in(workspace);
    if (!is_dna(index->alphabet))
        return FAIL(error, LST_ERR_ARGUMENT, "%s holds protein, and primers need DNA", index->name);
    TRY(lsti_require(index, LST_CAN_START_ANYWHERE, "PCR products", error));
    request_t request;
    TRY(lsti_read_request(index->alphabet, index->name, options, &request, error));
    TRY(refuse_flexible((const lst_query_t *)pairs, count * PRIMERS, &request, error));
    if (!receive || request.options.max_hits || request.options.pam)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "products need a function to receive them, and take no max_hits or PAM");
    pairing_t pairing = {workspace,         &request, (lst_strand_t)request.options.strand,
                         max_length,        sites,    receive,
                         .context = context};
    request.options.strand = LST_STRAND_BOTH;
    request.strands = (strands_t){FORWARD, STRANDS};
    for (size_t i = 0; i < SWEEPS; i++)
        workspace->sites[i].count = 0;
    static_assert(sizeof *pairs == PRIMERS * sizeof(lst_query_t), "pairs are an array of queries");
    lst_status_t status =
        lsti_answer(workspace, (const lst_query_t *)pairs, count * PRIMERS, &request,
                    (answers_t){.receive = receive_sites, .context = &pairing}, error);
    return pairing.out_of_memory ? FAIL_MEMORY(error) : status;
}
