#include "io/table/list.h"

#include "io/format/letters.h"
#include "io/table/layout.h"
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
    if (bare->form.is_motif)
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
    decoded_file_t *text = &parser->text;
    lsti_begin_record(parser, text->line);
    TRY(lsti_set_header(parser, text->at, count_while(text->at, are_ordinary)));
    text->at = pattern;
    TRY(take_symbols(parser));
    text_pass_newline(text);
    return lsti_finish_record(parser, false);
}

/* A name with no pattern opens the list: a title in a spreadsheet, if a header row follows. */
static lst_status_t take_opening_name(parser_t *parser, list_t *list, const char *name)
{
    lsti_begin_record(parser, list->row.line);
    TRY(lsti_take_name(parser, name, NULL));
    parser->is_named = false; /* a fault in the next row is not this record's */
    TRY(lsti_find_row(parser, list));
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
        TRY(lsti_find_row(parser, list));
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
