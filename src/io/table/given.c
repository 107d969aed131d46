#include "io/table/given.h"

/* Commas part patterns, as in seqkit, except inside the brackets of a modification. */
static const char *end_of_pattern(const char *at)
{
    for (size_t depth = 0; *at && (*at != ',' || depth > 0); at++) {
        depth += strchr("([{", *at) != NULL;
        depth -= depth > 0 && strchr(")]}", *at);
    }
    return at;
}

static lst_status_t refuse_pattern(parser_t *parser, const bare_t *bare)
{
    const char *pattern = parser->line.at;
    char cause[FAULT_SIZE];
    if (bare->fault == STRANGE_BYTE)
        return FAIL(&parser->error, LST_ERR_INPUT,
                    "the pattern '%.200s' holds a character that is no base or residue, at "
                    "position %td",
                    pattern, bare->culprit.start - pattern + 1);
    lsti_describe_fault(bare, cause);
    return FAIL(&parser->error, LST_ERR_INPUT, "in the pattern '%.200s', %s", pattern, cause);
}

lst_status_t lsti_read_given(parser_t *parser, given_t *given)
{
    if (!given->rest && given->count == 0) {
        lsti_report_notation(parser, &given->entries);
        return LST_OK;
    }
    if (!given->rest) {
        given->rest = *given->strings++;
        given->count--;
    }
    bool are_pairs = parser->options.role == LST_ROLE_PAIRS;
    const char *start = given->rest, *end = are_pairs ? strchr(start, 0) : end_of_pattern(start);
    given->rest = *end ? end + 1 : NULL;
    size_t size = (size_t)(end - start);
    if (!vector_reserve(&parser->line, size + 1))
        return FAIL_MEMORY(&parser->error);
    memcpy(parser->line.at, start, size);
    parser->line.at[size] = '\0';

    bare_t *bare = &given->entries.bare;
    lsti_begin_record(parser, parser->record_count + 1);
    TRY(lsti_bare_pattern(parser, &given->entries, parser->line.at, parser->record.line));
    const char *tab = strchr(parser->line.at, '\t');
    if (tab) /* a whole row of a list, whose name would become part of the pattern */
        note_fault(bare, STRANGE_BYTE, (phrase_t){tab, tab + 1});
    if (bare->fault != NO_FAULT)
        return refuse_pattern(parser, bare);
    if (are_pairs && !lsti_is_primer(bare->symbols.at))
        return FAIL(&parser->error, LST_ERR_INPUT, NO_PRIMER, parser->line.at);
    parser->record.mate = are_pairs ? parser->record_count % 2 + 1 : 0;
    if (span_size(bare->written) == 0) { /* it is its own name even so */
        parser->record.header = "";
        parser->is_named = true;
    }
    return lsti_take_pattern(parser, &given->entries);
}
