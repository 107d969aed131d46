/* What a search is asked for, and which of the places that match a pattern it keeps. */
#ifndef LSTRIE_SEARCH_INEXACT_REQUEST_H
#define LSTRIE_SEARCH_INEXACT_REQUEST_H

#include "base/enzymes.h"
#include "search/packed_queries.h"
#include "search/sink.h"

enum { MOST_PAMS = 32, LONGEST_PAM = 16 };

typedef struct {
    lst_search_options_t options;
    strands_t strands;
    uint8_t pams[MOST_PAMS][LONGEST_PAM]; /* the set of bases at each place */
    unsigned pam_count, pam_length;
    const enzyme_t *enzyme;
    bool is_plain; /* the patterns are plain strings, and all their occurrences are hits */
    bool is_exact; /* and there are no others, across an origin */
    /* NULL, or a bit for each position at which a hit may start. The leaves of a word index need
     * none, but a scan of its text does. */
    const uint64_t *word_starts;
} request_t;

/* Where a sequence is only a piece of a longer one: the starts of the hits that are its own, and
 * not the next piece's, and the length of the whole. */
typedef struct {
    uint64_t start, end, longest;
    uint64_t sequence_end; /* where that ends in the piece; if it goes on, no own hit gets so far */
} owned_t;

static inline bool has_gaps(const request_t *request)
{
    return request->options.gaps > 0;
}

/* Whether a place that matches needs another look. With several PAMs it does, as a pattern allows
 * at each position what any of them does. */
static inline bool is_selective(const request_t *request)
{
    return request->pam_count > 1 || request->enzyme || request->word_starts ||
           request->options.flags & LST_SEARCH_UNMASKED;
}

/* Whether `max_hits` keeps the hits that come first by their text; see scan/first_hits.h. */
static inline bool ranks_by_text(const request_t *request)
{
    return request->is_exact && request->options.max_hits > 0;
}

/* Whether a stream cannot serve it. With gaps, the hits after an origin depend on the end of their
 * sequence, which comes too late. */
static inline bool needs_whole_text(const request_t *request)
{
    return ranks_by_text(request) ||
           (has_gaps(request) && request->options.flags & LST_SEARCH_CIRCULAR);
}

/* Whether some codes of the forward strand spell one of the PAMs on `strand`. */
bool lsti_is_pam(const request_t *request, const uint8_t *codes, unsigned strand);

/* `name` is the target's, for messages. */
lst_status_t lsti_read_request(alphabet_t alphabet, const char *name,
                               const lst_search_options_t *given, request_t *request,
                               lst_error_t *error);

/* Tells the caller how far a scan has come. */
lst_status_t lsti_report_scan(const request_t *request, uint64_t done, uint64_t total,
                              lst_error_t *error);

/* Hands a sink those of some matching places that are hits. All must be listed if the request is
 * selective. */
void lsti_offer(const request_t *request, const lst_index_t *index, const hit_group_t *matching,
                sink_t *sink);

#endif
