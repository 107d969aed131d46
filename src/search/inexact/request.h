/* What a search is asked for, and which of the places that match a pattern it keeps. */
#ifndef LSTRIE_SEARCH_INEXACT_REQUEST_H
#define LSTRIE_SEARCH_INEXACT_REQUEST_H

#include "base/enzymes.h"
#include "search/packed_queries.h"

#include <lstrie/search.h>

enum { MOST_PAMS = 32, LONGEST_PAM = 16 };

/* Whether a hit belongs to the part of a longer text that is being searched. */
typedef bool (*owns_fn)(const lst_index_t *index, const void *context, uint64_t position,
                        uint64_t length);

typedef struct {
    lst_search_options_t options;
    strands_t strands;
    uint8_t pams[MOST_PAMS][LONGEST_PAM]; /* the set of bases at each place */
    unsigned pam_count, pam_length;
    const enzyme_t *enzyme;
    owns_fn owns; /* or NULL */
    const void *owner;
} request_t;

static inline bool is_exact(const request_t *request)
{
    return request->options.mismatches == 0 && request->options.flags == 0 &&
           request->pam_count == 0 && !request->enzyme && !request->owns;
}

/* A pattern allows what any of the PAMs does, so with several a hit needs another look. */
static inline bool is_selective(const request_t *request)
{
    return request->pam_count > 1 || request->enzyme || request->owns ||
           request->options.flags & LST_SEARCH_UNMASKED;
}

/* `name` is the target's, for messages. */
lst_status_t lsti_read_request(alphabet_t alphabet, const char *name,
                               const lst_search_options_t *given, request_t *request,
                               lst_error_t *error);

/* Tells the caller how far a scan has come. */
lst_status_t lsti_report_scan(const request_t *request, uint64_t done, uint64_t total,
                              lst_error_t *error);

/* Whether a place of match.h, where `length` symbols match, is a hit. */
bool lsti_selects(const request_t *request, const lst_index_t *index, uint64_t place,
                  uint64_t length);

#endif
