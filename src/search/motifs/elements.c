#include "search/motifs/elements.h"

#include "search/inexact/pattern.h"

enum { SHOWN_BYTES = 100 };

motif_form_t lsti_form_of(lst_query_t given, const request_t *request)
{
    return request->options.flags & LST_SEARCH_DEGENERATE
               ? lsti_motif_form(given.symbols, given.length)
               : (motif_form_t){0};
}

/* In DNA too, x is any. */
static uint32_t set_of(const pattern_t *pattern, const written_element_t *element)
{
    uint32_t set = 0, all = (uint32_t)low_bits(UINT64_MAX, pattern->alphabet.size);
    for (const char *at = element->letters; at < element->letters + element->size; at++)
        set |= strchr("xX.", *at)
                   ? all
                   : lsti_symbols_of(pattern, (uint8_t)*at, pattern->request->options.flags);
    return element->is_negated ? all & ~set : set;
}

lst_status_t lsti_take_motif(pattern_t *pattern, lst_query_t given, lst_error_t *error)
{
    motif_t *motif = &pattern->motif;
    motif->form = lsti_form_of(given, pattern->request);
    if (!motif->form.is_motif)
        return LST_OK;
    const char *fault = motif->form.fault;
    if (!fault && motif->form.is_flexible && has_gaps(pattern->request))
        fault = "ranges and anchors cannot be combined with gaps; allow only mismatches";
    if (!fault && motif->form.is_flexible && pattern->request->options.anneal)
        fault = "ranges and anchors leave no fixed number of last symbols to anneal";
    if (fault)
        return FAIL(error, LST_ERR_ARGUMENT, "in the pattern '%.*s', %s",
                    (int)min_u64(given.length, SHOWN_BYTES), (const char *)given.symbols, fault);
    motif->elements.count = 0;
    motif_reader_t reader = lsti_read_motif(given.symbols, given.length);
    for (written_element_t next; lsti_next_element(&reader, &next);)
        if (!vector_push(&motif->elements,
                         (element_t){set_of(pattern, &next), next.least, next.most, next.anchor}))
            return FAIL_MEMORY(error);
    return LST_OK;
}

static void mirror(element_t *first, element_t *end)
{
    static const motif_anchor_t others[ANCHORS] = {NO_ANCHOR, END_ANCHOR, START_ANCHOR};
    for (element_t *at = first; at < end; at++) {
        at->set = complements(at->set);
        at->anchor = others[at->anchor];
    }
    for (; first < --end; first++) {
        element_t held = *first;
        *first = *end;
        *end = held;
    }
}

/* A lone anchor is about the whole hit, and so stays outside the PAM. A class beside the PAM does
 * not end the hit, and cannot be left out. */
bool lsti_lay_motif(const pattern_t *pattern, unsigned strand, elements_t *laid)
{
    const elements_t *own = &pattern->motif.elements;
    size_t first = laid->count, pam_length = pattern->request->pam_length;
    bool pam_first = pattern->request->options.flags & LST_SEARCH_PAM_BEFORE;
    size_t before = pam_first ? own->at->most == 0 : own->count - (vector_last(own)->most == 0);
    const uint32_t *pam = pattern->allowed.at + (pam_first ? 0 : pattern->length - pam_length);
    if (!vector_resize(laid, first + own->count + pam_length))
        return false;
    element_t *to = laid->at + first + before;
    memcpy(to - before, own->at, before * sizeof *to);
    for (size_t i = 0; i < pam_length; i++)
        *to++ = (element_t){pam[i], 1, 1, NO_ANCHOR};
    memcpy(to, own->at + before, (own->count - before) * sizeof *to);
    element_t *beside = pam_first ? to : to - pam_length - 1;
    if (pam_length > 0 && beside->anchor)
        *beside = (element_t){beside->set, 1, 1, NO_ANCHOR};
    if (strand == REVERSE)
        mirror(laid->at + first, laid->at + laid->count);
    return true;
}
