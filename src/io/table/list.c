#include "io/table/list.h"

#include "io/format/letters.h"
#include "io/table/cas_offinder.h"
#include "io/table/margins.h"
#include "io/table/scheme.h"

#include <inttypes.h>

/* Fewer bases may be a word, such as "tag" or "start". */
enum {
    SHORTEST_SITE = 4, /* in a row with nothing else */
    SHORTEST_STRAY = 6 /* beside the row's pattern */
};

typedef struct {
    const char *name, *pattern;
} entry_t;

static bool wants_pairs(const parser_t *parser)
{
    return parser->options.role == LST_ROLE_PAIRS;
}

/* Until columns are chosen, a row is a name and a pattern. */
static size_t pattern_column(const list_t *list)
{
    return list->columns.patterns.count > 0 ? *list->columns.patterns.at : 1;
}

static size_t name_column(const list_t *list)
{
    return list->columns.patterns.count > 0 ? list->columns.name : 0;
}

/* A spreadsheet pads a lone pattern with empty cells, as it does a name whose pattern is empty. */
static entry_t entry_of(const list_t *list)
{
    const row_t *row = &list->row;
    const char *first = field_of(row, 0);
    if (row->fields.count == 1 || (!list->columns.is_certain && lsti_is_empty_from(row, 1) &&
                                   strlen(first) >= SHORTEST_SITE && lsti_is_nucleotides(first)))
        return (entry_t){"", first};
    return (entry_t){field_of(row, name_column(list)), field_of(row, pattern_column(list))};
}

/* Whether the words of a pattern are the groups in which a sequence is printed, and not a name and
 * a pattern or a phrase: all as long as the first, but for a shorter last one. */
static bool is_grouped(const bare_t *bare)
{
    const char *at = bare->symbols.at;
    size_t group = strcspn(at, " ");
    for (size_t size = group; at[size]; at += size + 1, size = strcspn(at, " "))
        if (size != group || strcspn(at + size + 1, " ") > group)
            return false;
    return group == bare->symbols.count || group == PRINTED_GROUP ||
           lsti_could_be_oligo(bare->symbols.at);
}

/* Whether a row above the first pattern is prose, or a header in words that we do not know. `bare`
 * is what is left of the entry's pattern. */
static bool is_title(const row_t *row, entry_t entry, const bare_t *bare)
{
    for (size_t column = 0; column < row->fields.count; column++)
        if (lsti_has_long_run(row->fields.at[column]))
            return false;
    if (!*entry.pattern)
        return entry.name[lsti_word_length(entry.name)] != '\0';
    const char *text = bare->fault == NO_FAULT ? bare->symbols.at : entry.pattern;
    return !lsti_is_oligo(text) && lsti_reads_as_prose(text) &&
           (bare->fault != NO_FAULT || !*text || !is_grouped(bare) || lsti_has_mixed_case(text));
}

/* Whether a field that is not searched looks as much like a sequence as the one that is. */
static bool is_stray(const list_t *list, const char *field, entry_t entry)
{
    const char *pattern = list->entries.bare.symbols.at;
    if (field == entry.pattern || strlen(field) < SHORTEST_STRAY ||
        strcmp(field, entry.pattern) == 0)
        return false;
    if (field == entry.name)
        return lsti_has_long_run(field) && lsti_is_nucleotides(field) && !lsti_is_oligo(pattern);
    if (list->columns.is_evident)
        return lsti_has_long_run(field) && lsti_is_nucleotides(field) && lsti_is_oligo(pattern);
    return lsti_is_nucleotides(field) || (lsti_is_capitals(field) && !lsti_is_oligo(pattern));
}

/* Other columns are ignored, but not if that would lose a sequence: where the rows stop being like
 * those that the columns were chosen by, or two of them have run together. */
static lst_status_t refuse_strays(parser_t *parser, const list_t *list, entry_t entry)
{
    const row_t *row = &list->row;
    size_t headings = list->columns.headings.count;
    const known_table_t *known = list->columns.known.table;
    if (headings > 1 && !(known && known->runs_on) && !lsti_is_empty_from(row, headings))
        return REFUSE_AT(parser, row->line, LST_ERR_INPUT,
                         "the row has more than the header's %zu columns", headings);
    for (size_t column = 0; column < row->fields.count && !list->columns.is_certain; column++)
        if (is_stray(list, row->fields.at[column], entry) &&
            heading_at(&list->columns, column).claim != ASIDE)
            return REFUSE_AT(parser, row->line, LST_ERR_INPUT,
                             "the sequence in column %zu would be lost, since column %zu is "
                             "searched; choose one with --column",
                             column + 1, pattern_column(list) + 1);
    return LST_OK;
}

static lst_status_t refuse_fault(parser_t *parser, const list_t *list, const char *pattern)
{
    const bare_t *bare = &list->entries.bare;
    uint64_t line = list->row.line;
    if (list->row.fields.count == 1 && pattern[lsti_word_length(pattern)] &&
        (bare->fault == STRANGE_BYTE || (bare->fault == NO_FAULT && !is_grouped(bare))))
        return REFUSE_AT(parser, line, LST_ERR_INPUT,
                         "this is not a pattern; put a tab, comma or semicolon after a name");
    if (bare->fault == NO_FAULT && parser->options.alphabet != LST_ALPHABET_DNA &&
        strchr(bare->symbols.at, ' ') && lsti_is_words(bare->symbols.at) && !is_grouped(bare))
        return REFUSE_AT(parser, line, LST_ERR_INPUT,
                         "'%.60s' is prose, and no pattern; choose another column with --column",
                         pattern);
    if (bare->fault == NO_FAULT)
        return LST_OK;
    if (bare->fault == STRANGE_BYTE)
        return lsti_refuse_byte(parser, line, *bare->culprit.start, "a pattern");
    char cause[FAULT_SIZE];
    lsti_describe_fault(bare, cause);
    return REFUSE_AT(parser, line, LST_ERR_INPUT, "%s", cause);
}

static lst_status_t take_entry(parser_t *parser, list_t *list, entry_t entry, const char *role)
{
    lsti_begin_record(parser, list->row.line);
    if (*entry.name)
        TRY(lsti_take_name(parser, entry.name, role));
    TRY(lsti_bare_pattern(parser, &list->entries, entry.pattern, list->row.line));
    TRY(refuse_strays(parser, list, entry));
    TRY(refuse_fault(parser, list, entry.pattern));
    const char *bare = list->entries.bare.symbols.at;
    if (wants_pairs(parser) && !lsti_is_primer(bare))
        return REFUSE_AT(parser, list->row.line, LST_ERR_INPUT, NO_PRIMER, bare);
    return lsti_take_pattern(parser, &list->entries);
}

/* Takes the row's next oligo, unless its assay has none in that role. */
static lst_status_t take_role(parser_t *parser, list_t *list)
{
    const columns_t *columns = &list->columns;
    size_t column = columns->patterns.at[columns->patterns.count - list->roles_left--];
    entry_t entry = {field_of(&list->row, columns->name), field_of(&list->row, column)};
    if (!wants_pairs(parser))
        return lsti_is_vacant(entry.pattern)
                   ? LST_OK
                   : take_entry(parser, list, entry, columns->headings.at[column]);
    if (lsti_is_vacant(entry.pattern))
        return REFUSE_AT(parser, list->row.line, LST_ERR_INPUT,
                         "the pair '%.100s' has no %s primer; " PAIRS_WANTED, entry.name,
                         list->roles_left > 0 ? "forward" : "reverse");
    TRY(take_entry(parser, list, entry, NULL));
    parser->record.mate = 2 - list->roles_left;
    return LST_OK;
}

static block_t are_ordinary(block_t bytes)
{
    return (bytes > '#') & (bytes <= '~') & (bytes != ',') & (bytes != ';') & (bytes != '>');
}

/* The fast path, for a row that leaves nothing to judge: a long run of bases, perhaps after a name
 * of one word. Returns where its pattern starts, or NULL for any other row. */
static const char *find_plain_pattern(const parser_t *parser, const list_t *list)
{
    if (list->is_row_waiting || list->roles_left > 0 || list->columns.patterns.count > 1 ||
        name_column(list) != 0 || pattern_column(list) != 1 || parser->options.column ||
        parser->options.name_column || wants_pairs(parser) || parser->record_count == 0)
        return NULL;
    const char *at = parser->text.at, *after_name = at + count_while(at, are_ordinary);
    bool has_name =
        list->has_columns && after_name > at && *after_name && *after_name == list->row.separator;
    const char *pattern = has_name ? after_name + 1 : at;
    size_t length = count_while(pattern, are_bases);
    return length >= LONG_BASE_RUN && pattern[length] == '\n' ? pattern : NULL;
}

static lst_status_t take_plain_row(parser_t *parser, const char *pattern)
{
    text_t *text = &parser->text;
    lsti_begin_record(parser, text->line);
    TRY(lsti_set_header(parser, text->at, count_while(text->at, are_ordinary)));
    text->at = pattern;
    TRY(take_symbols(parser));
    text_pass_newline(text);
    return lsti_finish_record(parser, false);
}

static bool is_opening(const parser_t *parser, const list_t *list)
{
    return parser->record_count == 0 && list->columns.headings.count == 0;
}

/* Whether the rows below show a first row to be their header. */
static lst_status_t heads_rows_below(parser_t *parser, list_t *list, bool *is_header)
{
    const row_t *row = &list->row;
    TRY(lsti_survey(&list->survey, parser, row, true));
    bool is_labelled = lsti_labels_numbers(&list->survey, row);
    for (size_t column = 0; column < row->fields.count && !*is_header; column++)
        *is_header = lsti_look_of(&list->survey, column) >= (is_labelled ? FITTING : CONVINCING) &&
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

/* Reads up to the next row that holds queries, unless one is waiting. */
static lst_status_t find_row(parser_t *parser, list_t *list)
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

/* A name with no pattern opens the list: a title in a spreadsheet, if a header row follows. */
static lst_status_t take_opening_name(parser_t *parser, list_t *list, const char *name)
{
    lsti_begin_record(parser, list->row.line);
    TRY(lsti_take_name(parser, name, NULL));
    parser->is_named = false; /* a fault in the next row is not this record's */
    TRY(find_row(parser, list));
    if (list->columns.headings.count > 0)
        return lsti_pass_title(parser, parser->record.line, parser->record.header);
    if (wants_pairs(parser))
        return REFUSE_AT(parser, parser->record.line, LST_ERR_INPUT,
                         "the pair '%.100s' has no primers; " PAIRS_WANTED, parser->record.header);
    return lsti_finish_record(parser, false);
}

static lst_status_t choose_by_content(parser_t *parser, list_t *list)
{
    TRY(lsti_survey(&list->survey, parser, &list->row, false));
    return lsti_choose_columns(&list->columns, parser, &list->survey, &list->row);
}

/* A row for ipcress ends in the least and the greatest length of a product. */
static void note_sizes(parser_t *parser, list_t *list)
{
    const row_t *row = &list->row;
    size_t after = *vector_last(&list->columns.patterns) + 1;
    if (!wants_pairs(parser) || list->has_noted_sizes || !lsti_is_number(field_of(row, after)) ||
        !(row->is_spaced || (list->columns.headings.count == 0 && row->fields.count == after + 2 &&
                             lsti_is_number(field_of(row, after + 1)))))
        return;
    list->has_noted_sizes = true;
    lsti_warn(parser->options.note, parser->options.context,
              "%s: the sizes after the primers are ignored; --max-length limits the products",
              parser->source.name);
}

/* Without a header, the columns are chosen at the first row that has several and is no title. */
static lst_status_t take_row(parser_t *parser, list_t *list)
{
    const row_t *row = &list->row;
    bool chooses = !list->has_columns && !lsti_is_empty_from(row, 1);
    lst_status_t chosen = chooses ? choose_by_content(parser, list) : LST_OK;
    entry_t entry = entry_of(list);
    if (is_opening(parser, list) && chosen != LST_ERR_MEMORY) {
        TRY(lsti_bare_pattern(parser, &list->entries, entry.pattern, row->line));
        if (is_title(row, entry, &list->entries.bare)) {
            parser->error.status = LST_OK; /* a title need not have the column asked for */
            list->columns.patterns.count = 0;
            return lsti_pass_title(parser, row->line, field_of(row, 0));
        }
        if (*entry.name && lsti_is_empty_from(row, 1) && !*entry.pattern)
            return take_opening_name(parser, list, entry.name);
    }
    TRY(chosen);
    if (chooses)
        TRY(lsti_confirm_columns(&list->columns, parser, row->line));
    list->has_columns |= chooses;
    if (list->columns.patterns.count > 1 && row->fields.count > 1) {
        list->roles_left = list->columns.patterns.count;
        note_sizes(parser, list);
        return LST_OK;
    }
    if (wants_pairs(parser) && row->fields.count > 1 && lsti_is_vacant(entry.pattern))
        return REFUSE_AT(parser, row->line, LST_ERR_INPUT, "the primer '%.100s' has no sequence",
                         entry.name);
    if (wants_pairs(parser) && row->fields.count == 1)
        return REFUSE_AT(parser, row->line, LST_ERR_INPUT, "'%.100s' is no pair; " PAIRS_WANTED,
                         field_of(row, 0));
    return take_entry(parser, list, entry, NULL);
}

/* /dev/null is named by those who mean to give nothing. */
static void finish(parser_t *parser, list_t *list)
{
    lsti_report_notation(parser, &list->entries);
    if (list->other_kinds > 0)
        lsti_warn(parser->options.warn, parser->options.context,
                  "%s: skipped %" PRIu64 " row%s of another kind than '%s'", parser->source.name,
                  list->other_kinds, list->other_kinds > 1 ? "s" : "", list->kind);
    list->other_kinds = 0;
    if (parser->record_count == 0 && parser->title_lines == 0 && !list->is_finished &&
        parser->text.failure.status == LST_OK && strcmp(parser->source.name, "/dev/null") != 0)
        lsti_warn(parser->options.warn, parser->options.context, "%s holds no queries",
                  parser->source.name);
    list->is_finished = true;
}

lst_status_t lsti_read_list(parser_t *parser, list_t *list)
{
    const char *plain = find_plain_pattern(parser, list);
    if (plain)
        return take_plain_row(parser, plain);
    for (uint64_t count = parser->record_count; parser->record_count == count;) {
        if (list->roles_left > 0) {
            TRY(take_role(parser, list));
            continue;
        }
        TRY(find_row(parser, list));
        if (!list->is_row_waiting) {
            finish(parser, list);
            break;
        }
        list->is_row_waiting = false;
        TRY(take_row(parser, list));
    }
    return LST_OK;
}

void lsti_list_free(list_t *list)
{
    vector_free(&list->row.fields);
    vector_free(&list->entries.bare.symbols);
    lsti_survey_free(&list->survey);
    lsti_columns_free(&list->columns);
}
