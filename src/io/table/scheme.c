#include "io/table/scheme.h"

#include "io/table/entry.h"

#include <stdio.h>

enum { SHOWN_PRIMERS = 8 };

lst_status_t lsti_add_primer(parser_t *parser, scheme_t *scheme)
{
    const lst_record_t *record = &parser->record;
    if (!record->symbols || !lsti_is_primer(record->symbols))
        return REFUSE_AT(parser, record->line, LST_ERR_INPUT, NO_PRIMER,
                         record->symbols ? record->symbols : record->header);
    if (!vector_reserve(&scheme->primers, scheme->primers.count + 1))
        return REFUSE_MEMORY(parser);
    char *name = malloc(record->name_length + record->length + 2);
    if (!name)
        return REFUSE_MEMORY(parser);
    memcpy(name, record->header, record->name_length);
    char *symbols = name + record->name_length;
    *symbols++ = '\0';
    memcpy(symbols, record->symbols, record->length + 1);
    size_t number = scheme->primers.count++;
    scheme->primers.at[number] =
        (primer_t){name, symbols, lsti_split_primer_name(name), record->line, .number = number};
    return LST_OK;
}

static int compare_sizes(size_t one, size_t other)
{
    return (one > other) - (one < other);
}

static int compare_spans(phrase_t one, phrase_t other)
{
    int order = compare_sizes(span_size(one), span_size(other));
    return order != 0 ? order : memcmp(one.start, other.start, span_size(one));
}

/* 0 for the primers of one assay. Within a stem, those without a tail come first. */
static int compare_names(const primer_t *one, const primer_t *other)
{
    int order = compare_spans(one->parts.stem, other->parts.stem);
    return order != 0 ? order : compare_spans(one->parts.tail, other->parts.tail);
}

static int compare_primers(const void *left, const void *right)
{
    const primer_t *one = left, *other = right;
    int order = compare_names(one, other);
    order = order != 0 ? order : compare_sizes(one->parts.side, other->parts.side);
    return order != 0 ? order : compare_sizes(one->number, other->number);
}

static int compare_assays(const void *left, const void *right)
{
    const assay_t *one = left, *other = right;
    int order = compare_sizes(one->forward.first->number, other->forward.first->number);
    return order != 0 ? order
                      : compare_sizes(one->reverse.first->number, other->reverse.first->number);
}

/* Takes the sorted primers from `*at` on that have one side, and the name of `model`. */
static alternates_t take_side(const scheme_t *scheme, primer_t **at, const primer_t *model,
                              pair_side_t side)
{
    primer_t *first = *at, *end = scheme->primers.at + scheme->primers.count;
    while (*at < end && (*at)->parts.side == side && compare_names(*at, model) == 0)
        ++*at;
    return (alternates_t){first, (size_t)(*at - first)};
}

static void note_partner(alternates_t alternates)
{
    for (size_t i = 0; i < alternates.count && !alternates.first[i].has_partner; i++)
        alternates.first[i].has_partner = true;
}

/* False if memory runs out. */
static bool add_assay(scheme_t *scheme, alternates_t forward, alternates_t reverse)
{
    if (forward.count == 0 || reverse.count == 0)
        return true;
    note_partner(forward);
    note_partner(reverse);
    return vector_push(&scheme->assays, (assay_t){forward, reverse});
}

/* Partners have the same stem and tail. Where that leaves one alone, a primer without a tail serves
 * all of its stem, as gene_R does gene_F1 and gene_F2. */
static bool find_assays(scheme_t *scheme)
{
    assay_t plain = {0};
    const primer_t *previous = NULL;
    for (primer_t *at = scheme->primers.at; at < scheme->primers.at + scheme->primers.count;) {
        const primer_t *model = at;
        if (previous && compare_spans(previous->parts.stem, model->parts.stem) != 0)
            plain = (assay_t){0};
        previous = model;
        take_side(scheme, &at, model, NO_SIDE);
        assay_t own = {.forward = take_side(scheme, &at, model, FORWARD_SIDE)};
        own.reverse = take_side(scheme, &at, model, REVERSE_SIDE);
        if (!add_assay(scheme, own.forward, own.reverse) ||
            (!(own.reverse.count && plain.forward.count) &&
             !add_assay(scheme, own.forward, plain.reverse)) ||
            (!(own.forward.count && plain.reverse.count) &&
             !add_assay(scheme, plain.forward, own.reverse)))
            return false;
        if (span_size(model->parts.tail) == 0)
            plain = own;
    }
    return true;
}

static lst_status_t report_singles(parser_t *parser, const scheme_t *scheme)
{
    char list[SHOWN_PRIMERS * (SHOWN_PATTERN + 8)] = "";
    size_t count = 0;
    for (size_t i = 0, size = 0; i < scheme->primers.count; i++) {
        const primer_t *primer = &scheme->primers.at[i];
        if (primer->has_partner)
            continue;
        if (scheme->assays.count == 0)
            return REFUSE_AT(parser, primer->line, LST_ERR_INPUT,
                             "the primer '%.100s' has no partner, nor has any other; " PAIRS_WANTED,
                             primer->name);
        if (count++ < SHOWN_PRIMERS)
            size += (size_t)snprintf(list + size, sizeof list - size, "%s'%.*s'",
                                     size > 0 ? ", " : "", SHOWN_PATTERN, primer->name);
    }
    if (count > 0)
        lsti_warn(parser->options.warn, parser->options.context,
                  "%s: left out %zu primer%s without a partner: %s%s", parser->source.name, count,
                  count > 1 ? "s" : "", list, count > SHOWN_PRIMERS ? " and others" : "");
    return LST_OK;
}

static lst_status_t pair_primers(parser_t *parser, scheme_t *scheme)
{
    scheme->is_paired = true;
    qsort(scheme->primers.at, scheme->primers.count, sizeof(primer_t), compare_primers);
    if (!find_assays(scheme))
        return REFUSE_MEMORY(parser);
    TRY(report_singles(parser, scheme));
    qsort(scheme->assays.at, scheme->assays.count, sizeof(assay_t), compare_assays);
    return LST_OK;
}

/* A pair takes what its names have in common, or if that is nothing the forward primer's. */
static lst_status_t name_pair(parser_t *parser, const primer_t *forward, const primer_t *reverse)
{
    primer_name_t parts = forward->parts;
    string_t *header = &parser->header;
    if (span_size(reverse->parts.tail) == 0)
        parts.tail.end = parts.tail.start;
    if (span_size(parts.stem) + span_size(parts.tail) == 0)
        parts.stem = whole_span(forward->name);
    size_t joint = parts.joint && span_size(parts.stem) > 0 && span_size(parts.tail) > 0;
    if (!vector_append(header, parts.stem.start, span_size(parts.stem)) ||
        !vector_append(header, &parts.joint, joint) ||
        !vector_append(header, parts.tail.start, span_size(parts.tail)) ||
        !vector_push(header, '\0'))
        return REFUSE_MEMORY(parser);
    header->count--;
    return lsti_name_record(parser);
}

lst_status_t lsti_read_scheme(parser_t *parser, scheme_t *scheme)
{
    if (!scheme->is_paired && scheme->primers.count > 0)
        TRY(pair_primers(parser, scheme));
    if (scheme->assay == scheme->assays.count)
        return LST_OK;
    const assay_t *assay = &scheme->assays.at[scheme->assay];
    uint64_t pair = scheme->delivered / 2, mate = scheme->delivered % 2 + 1;
    const primer_t *forward = assay->forward.first + pair / assay->reverse.count;
    const primer_t *reverse = assay->reverse.first + pair % assay->reverse.count;
    const primer_t *primer = mate == 1 ? forward : reverse;
    if (++scheme->delivered == 2 * assay->forward.count * assay->reverse.count) {
        scheme->assay++;
        scheme->delivered = 0;
    }

    lsti_begin_record(parser, primer->line);
    TRY(name_pair(parser, forward, reverse));
    parser->record.length = strlen(primer->symbols);
    parser->record.protein_line = strpbrk(primer->symbols, "Ii") ? primer->line : 0;
    parser->record.mate = mate;
    if (!vector_append(&parser->symbols, primer->symbols, parser->record.length))
        return REFUSE_MEMORY(parser);
    return lsti_finish_record(parser, false);
}

void lsti_scheme_free(scheme_t *scheme)
{
    for (size_t i = 0; i < scheme->primers.count; i++)
        free(scheme->primers.at[i].name);
    vector_free(&scheme->primers);
    vector_free(&scheme->assays);
}
