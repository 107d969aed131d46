#include "io/table/entry.h"

#include "io/format/letters.h"

#include <inttypes.h>
#include <stdio.h>

lst_status_t lsti_bare_pattern(parser_t *parser, entries_t *entries, const char *field,
                               uint64_t line)
{
    if (!lsti_drop_notation(field, &parser->options, &entries->bare))
        return REFUSE_AT(parser, line, LST_ERR_MEMORY, "out of memory");
    return LST_OK;
}

static int shown_size(phrase_t span)
{
    return span_size(span) < SHOWN_PATTERN ? (int)span_size(span) : SHOWN_PATTERN;
}

void lsti_describe_fault(const bare_t *bare, char text[FAULT_SIZE])
{
    int size = shown_size(bare->culprit);
    const char *culprit = bare->culprit.start;
    if (bare->fault == UNKNOWN_TAG)
        snprintf(text, FAULT_SIZE,
                 "the tag '%.*s' is not known, and may stand for bases; write them, or remove it",
                 size, culprit);
    else if (bare->fault == UNEXPECTED_CLASS)
        snprintf(text, FAULT_SIZE,
                 "'%.*s' looks like a choice of residues, which needs --degenerate", size, culprit);
    else if (bare->fault == UNEXPECTED_MOTIF)
        snprintf(text, FAULT_SIZE, "'%.*s' looks like a motif, which needs --degenerate", size,
                 culprit);
    else if (bare->fault == BAD_MOTIF)
        snprintf(text, FAULT_SIZE, "%s", bare->form.fault);
    else
        snprintf(text, FAULT_SIZE,
                 "'%.*s' is no class; write letters of the alphabet in square brackets, as [ST] "
                 "for any of them or [^P] for any other, and a count as X{2,4} or C-x(2,4)-C%s",
                 size, culprit, bare->takes_classes ? "" : ", and add --degenerate");
}

bool lsti_is_primer(const char *symbols)
{
    return *symbols && lsti_could_be_oligo(symbols) && !strpbrk(symbols, "-.Xx");
}

/* Appends the words of a span to the header, with `joint` between them unless it is NUL. */
static bool add_words(string_t *header, phrase_t span, char joint)
{
    if (!vector_reserve(header, header->count + span_size(span) + 2))
        return false;
    for (const char *at = lsti_next_word(span.start); at < span.end;) {
        if (joint && header->count > 0)
            header->at[header->count++] = joint;
        size_t word = lsti_word_length(at);
        if (word > (size_t)(span.end - at))
            word = (size_t)(span.end - at);
        memcpy(header->at + header->count, at, word);
        header->count += word;
        at = lsti_next_word(at + word);
    }
    header->at[header->count] = '\0';
    return true;
}

lst_status_t lsti_take_name(parser_t *parser, const char *name, const char *role)
{
    if (!add_words(&parser->header, whole_span(name), '_') ||
        (role && !add_words(&parser->header, whole_span(role), '_')))
        return REFUSE_MEMORY(parser);
    return lsti_name_record(parser);
}

static void notice(noticed_t *noticed, const bare_t *bare)
{
    if (noticed->count++ == 0)
        snprintf(noticed->first, sizeof noticed->first, "%.*s", shown_size(bare->written),
                 bare->written.start);
}

lst_status_t lsti_take_pattern(parser_t *parser, entries_t *entries)
{
    const bare_t *bare = &entries->bare;
    if (!parser->is_named) {
        if (!add_words(&parser->header, bare->written, '\0'))
            return REFUSE_MEMORY(parser);
        TRY(lsti_name_record(parser));
    }
    const char *end = bare->symbols.at + bare->symbols.count;
    for (const char *at = bare->symbols.at; at < end; at++) {
        TRY(lsti_add_symbols(parser, &at, at + strcspn(at, " " MOTIF_MARKS), parser->record.line));
        if (at == end || *at == ' ')
            continue;
        parser->record.length++;
        if (keeps_sequence(parser) && !vector_push(&parser->symbols, *at))
            return REFUSE_MEMORY(parser);
    }

    entries->dropped |= bare->dropped;
    if (bare->dropped)
        notice(&entries->changed, bare);
    if (bare->doubt != NO_DOUBT)
        notice(&entries->doubted[bare->doubt], bare);
    return lsti_finish_record(parser, false);
}

static void report(parser_t *parser, noticed_t *noticed, const char *before, const char *after,
                   const char *cause)
{
    if (noticed->count > 0)
        lsti_warn(parser->options.warn, parser->options.context,
                  "%s: %s%" PRIu64 " pattern%s'%s')%s: %s", parser->source.name, before,
                  noticed->count, noticed->count > 1 ? "s (first " : " (", noticed->first, after,
                  cause);
    noticed->count = 0;
}

void lsti_report_notation(parser_t *parser, entries_t *entries)
{
    static const char *const readings[DOUBTS] = {
        [CODE_NOT_SUGAR] = "r, m or d before a capital is taken as an IUPAC code; remove it if it "
                           "is a sugar's prefix",
        [FLANKS_NOT_MOTIF] = "the dots are taken to set off a peptide's flanks; for a motif, write "
                             "X in their place",
        [MOTIF_NOT_FLANKS] = "it is taken as a motif, in which a dot is any residue; for a "
                             "peptide, remove its flanks",
    };
    char list[NOTATION_LIST_SIZE];
    lsti_list_notation(entries->dropped, list);
    report(parser, &entries->changed, "dropped notation from ", "", list);
    for (doubt_t doubt = NO_DOUBT + 1; doubt < DOUBTS; doubt++)
        report(parser, &entries->doubted[doubt], "", " could be read both ways", readings[doubt]);
}
