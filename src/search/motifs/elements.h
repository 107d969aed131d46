/* A motif with counts or anchors, as sets of symbols with how often each repeats. */
#ifndef LSTRIE_SEARCH_MOTIFS_ELEMENTS_H
#define LSTRIE_SEARCH_MOTIFS_ELEMENTS_H

#include "base/motif.h"
#include "base/vector.h"
#include "search/inexact/request.h"

typedef struct {
    uint32_t set; /* as in pattern.h */
    uint32_t least, most;
    motif_anchor_t anchor;
} element_t;

typedef VECTOR(element_t) elements_t;

/* Starts zeroed. */
typedef struct {
    motif_form_t form;
    elements_t elements; /* without the PAM */
} motif_t;

/* Only with LST_SEARCH_DEGENERATE is any pattern a motif. */
motif_form_t lsti_form_of(lst_query_t given, const request_t *request);

struct pattern;

/* Fills in the pattern's `motif`, or refuses it. */
lst_status_t lsti_take_motif(struct pattern *pattern, lst_query_t given, lst_error_t *error);

/* Appends a prepared pattern's elements and its PAM, as they lie along the forward strand when a
 * hit is on `strand`. False if memory runs out. */
bool lsti_lay_motif(const struct pattern *pattern, unsigned strand, elements_t *laid);

#endif
