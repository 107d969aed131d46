#include "io/table/layout.h"

#include "io/format/letters.h"
#include "io/table/cas_offinder.h"
#include "io/table/margins.h"

#include <inttypes.h>

/* Whether the rows below show a first row to be their header. */
static lst_status_t heads_rows_below(parser_t *parser, list_t *list, bool *is_header)
{
    const row_t *row = &list->row;
    TRY(lsti_survey(&list->survey, parser, row, true));
    bool is_labelled = lsti_labels_numbers(&list->survey, row);
    /* Where the usual column has numbers, there is nothing but short patterns to go by. */
    look_t least =
        is_labelled && lsti_content_of(&list->survey, 1).numbers > 0 ? FITTING : CONVINCING;
    for (size_t column = 0; column < row->fields.count && !*is_header; column++)
        *is_header = lsti_look_of(&list->survey, column) >= least &&
                     lsti_heads_sequences(
                         row, column, !is_labelled && !lsti_holds_oligos(&list->survey, column));
    return LST_OK;
}

/* After the first pattern, a header comes only from joining files. */
static lst_status_t judge_header(parser_t *parser, list_t *list, bool *is_header)
{
    const row_t *row = &list->row;
    bool is_lone = row->fields.count == 1, opens = is_opening(parser, list);
    bool is_expected =
        opens || (is_lone && parser->record_count > 0 && list->columns.headings.count == 1);
    const char *pattern = field_of(row, is_lone ? 0 : pattern_column(list));
    *is_header = lsti_repeats_headings(&list->columns, row) ||
                 ((opens || row->remarks) && lsti_know_table(row).table) ||
                 (opens && lsti_has_heading(row, parser->options.column)) ||
                 (opens && lsti_has_heading(row, parser->options.name_column)) ||
                 lsti_reads_as_header(row, pattern, is_expected);
    return opens && !*is_header ? heads_rows_below(parser, list, is_header) : LST_OK;
}

static lst_status_t take_header(parser_t *parser, list_t *list)
{
    const row_t *row = &list->row;
    list->is_below_header = true;
    if (lsti_repeats_headings(&list->columns, row))
        return LST_OK;
    if (!lsti_set_headings(&list->columns, row))
        return REFUSE_AT(parser, row->line, LST_ERR_MEMORY, "out of memory");
    list->columns.patterns.count = 0;
    list->columns.is_certain = false;
    list->has_columns = row->fields.count > 1;
    if (!list->has_columns)
        return LST_OK;
    TRY(lsti_survey(&list->survey, parser, row, true));
    TRY(lsti_choose_columns(&list->columns, parser, &list->survey, row));
    return lsti_confirm_columns(&list->columns, parser, row->line);
}

/* Some files show what they are in their first lines, before those are split into fields. */
static lst_status_t inspect_opening(parser_t *parser, list_t *list)
{
    if (!is_opening(parser, list) || list->row.remarks || strchr("#\n", *parser->text.at))
        return LST_OK;
    text_go_back(&parser->text, lsti_text_look_ahead(&parser->text));
    list->row.remarks = lsti_mztab_remarks(parser->text.at);
    return lsti_refuse_cas_offinder(parser);
}

/* Of two rows of headings, the upper one only groups the columns. */
static lst_status_t judge_upper_header(parser_t *parser, list_t *list, bool *is_upper)
{
    const row_t *row = &list->row, *below = &list->survey.row;
    *is_upper = false;
    if (!is_opening(parser, list) || !lsti_has_only_labels(row) || lsti_know_table(row).table)
        return LST_OK;
    TRY(lsti_peek_row(&list->survey, parser, row));
    *is_upper = lsti_know_table(below).table || lsti_is_lower_header(below, row);
    return LST_OK;
}

static bool is_vacant_or_unit(const row_t *row, size_t column)
{
    return lsti_is_vacant(field_of(row, column)) || lsti_is_unit(field_of(row, column));
}

static bool is_units(const list_t *list)
{
    const columns_t *columns = &list->columns;
    if (!list->is_below_header)
        return false;
    if (!list->has_columns)
        return !is_letter(*field_of(&list->row, 0)) && lsti_is_unit(field_of(&list->row, 0));
    for (size_t i = 0; i < columns->patterns.count; i++)
        if (!is_vacant_or_unit(&list->row, columns->patterns.at[i]))
            return false;
    return is_vacant_or_unit(&list->row, columns->name);
}

/* Whether a row is one of units or totals, which is then reported. */
static bool passes_margin(parser_t *parser, list_t *list)
{
    const char *kind = is_units(list) ? "units" : lsti_is_total(&list->row) ? "totals" : NULL;
    list->is_below_header = false;
    if (kind)
        lsti_warn(parser->options.warn, parser->options.context,
                  "%s: line %" PRIu64 ": skipped a row of %s", parser->source.name, list->row.line,
                  kind);
    return kind != NULL;
}

/* Whether a known table says that a row holds no query. */
static bool passes_other_kind(list_t *list)
{
    const known_t *known = &list->columns.known;
    if (!known->table)
        return false;
    const char *kind = known->table->kind, *remark = known->table->remark;
    if (!kind || lsti_field_is(field_of(&list->row, known->mark), whole_span(kind)))
        return remark && lsti_field_is(field_of(&list->row, 0), whole_span(remark));
    list->kind = kind;
    list->other_kinds++;
    return true;
}

/* Leaves the row waiting if it holds queries. */
static lst_status_t judge_row(parser_t *parser, list_t *list)
{
    bool is_upper, is_header = false;
    if (lsti_is_blank_row(&list->row) || passes_margin(parser, list))
        return LST_OK;
    TRY(judge_upper_header(parser, list, &is_upper));
    if (is_upper)
        return LST_OK;
    TRY(judge_header(parser, list, &is_header));
    list->is_row_waiting = !is_header && !passes_other_kind(list);
    return is_header ? take_header(parser, list) : LST_OK;
}

lst_status_t lsti_find_row(parser_t *parser, list_t *list)
{
    row_t *row = &list->row;
    while (!list->is_row_waiting && text_peek(&parser->text) != END_OF_TEXT) {
        TRY(inspect_opening(parser, list));
        TRY(lsti_read_row(parser, row));
        if (*field_of(row, 0) == '>' && row->fields.count == 1)
            return REFUSE_AT(parser, row->line, LST_ERR_INPUT,
                             "a FASTA header follows lines that have none");
        TRY(judge_row(parser, list));
    }
    return LST_OK;
}
