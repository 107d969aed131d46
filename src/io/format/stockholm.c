#include "io/format/stockholm.h"

#include "io/format/letters.h"

#include <inttypes.h>

bool lsti_is_stockholm(const decoded_file_t *text)
{
    return strncmp(text->at + strspn(text->at, " \t\n"), "# STOCKHOLM", strlen("# STOCKHOLM")) == 0;
}

static bool is_named(const stockholm_row_t *row, const char *name, size_t length)
{
    return strncmp(row->name, name, length) == 0 && row->name[length] == '\0';
}

static lst_status_t refuse_repeat(parser_t *parser, uint64_t line, const char *name)
{
    return REFUSE_AT(parser, line, LST_ERR_INPUT,
                     "the row '%.100s' comes twice in a block, or out of its order; blocks list "
                     "the same rows in the same order, with a blank line between them",
                     name);
}

static int compare_rows(const void *left, const void *right)
{
    const stockholm_row_t *one = left, *other = right;
    int order = strcmp(one->name, other->name);
    return order != 0 ? order : (one->line > other->line) - (one->line < other->line);
}

/* A name that the first block seems to have twice belongs to a later block, and its letters would
 * make a row of their own. */
static lst_status_t check_first_block(parser_t *parser, const stockholm_t *alignment)
{
    VECTOR(stockholm_row_t) sorted = {0};
    if (alignment->rows.count < 2)
        return LST_OK;
    if (!vector_append(&sorted, alignment->rows.at, alignment->rows.count))
        return REFUSE_MEMORY(parser);
    qsort(sorted.at, sorted.count, sizeof *sorted.at, compare_rows);
    stockholm_row_t repeat = {.line = UINT64_MAX};
    for (size_t i = 1; i < sorted.count; i++)
        if (sorted.at[i].line < repeat.line && !strcmp(sorted.at[i].name, sorted.at[i - 1].name))
            repeat = sorted.at[i];
    vector_free(&sorted);
    return repeat.name ? refuse_repeat(parser, repeat.line, repeat.name) : LST_OK;
}

/* The first block ends where its first name returns after a blank line. Later blocks must keep its
 * order. */
static lst_status_t find_row(parser_t *parser, stockholm_t *alignment, uint64_t line,
                             bool after_blank, stockholm_row_t **row)
{
    const char *name = parser->line.at;
    size_t length = lsti_word_length(name), count = alignment->rows.count;
    if (count > 0 && (alignment->pieces > count ||
                      (after_blank && is_named(alignment->rows.at, name, length)))) {
        if (alignment->pieces == count)
            TRY(check_first_block(parser, alignment));
        *row = &alignment->rows.at[alignment->pieces++ % count];
        if (!is_named(*row, name, length))
            return REFUSE_AT(parser, line, LST_ERR_INPUT,
                             "expected the row '%.100s', as in the first block", (*row)->name);
        return *row == alignment->rows.at && !after_blank
                   ? refuse_repeat(parser, line, (*row)->name)
                   : LST_OK;
    }
    if (!vector_push(&alignment->rows, (stockholm_row_t){.line = line}) ||
        !((*row = vector_last(&alignment->rows))->name = strndup(name, length)))
        return REFUSE_MEMORY(parser);
    alignment->pieces++;
    return LST_OK;
}

static lst_status_t take_piece(parser_t *parser, stockholm_t *alignment, uint64_t line,
                               bool after_blank)
{
    stockholm_row_t *row;
    TRY(find_row(parser, alignment, line, after_blank, &row));
    const char *letters = lsti_next_word(parser->line.at + strlen(row->name));
    size_t length = lsti_word_length(letters);
    if (*lsti_next_word(letters + length))
        return REFUSE_AT(parser, line, LST_ERR_INPUT, "expected a name and its row, and no more");
    if ((alignment->cells += length) > LST_MAX_ALIGNMENT_CELLS)
        return REFUSE_AT(parser, line, LST_ERR_LIMIT,
                         "the alignment passes the limit of %" PRIu64 " cells",
                         LST_MAX_ALIGNMENT_CELLS);
    for (size_t i = 0; i < length; i++) {
        const char *letter = letters[i] == '~' || letters[i] == '_' ? "-" : &letters[i];
        if (!is_symbol(*letter))
            return lsti_refuse_byte(parser, line, (unsigned char)*letter, "a row");
        if (!vector_push(&row->letters, *letter))
            return REFUSE_MEMORY(parser);
    }
    return LST_OK;
}

static lst_status_t read_rows(parser_t *parser, stockholm_t *alignment)
{
    decoded_file_t *text = &parser->text;
    bool after_blank = false, has_ended = false;
    for (int c; (c = text_skip_blanks(text)) != END_OF_TEXT;) {
        uint64_t line = text->line;
        if (has_ended && c != '\n')
            return REFUSE(parser, "more follows the '//' that ends the alignment; give one "
                                  "alignment in a file");
        if (c == '\n' || c == '#') {
            after_blank |= c == '\n';
            TRY(lsti_skip_line(parser));
            continue;
        }
        parser->line.count = 0;
        TRY(lsti_take_line(parser, &parser->line));
        has_ended = strncmp(parser->line.at, "//", 2) == 0;
        if (!has_ended)
            TRY(take_piece(parser, alignment, line, after_blank));
        after_blank = false;
    }
    if (!has_ended)
        return REFUSE_AT(parser, text->line - 1, LST_ERR_INPUT,
                         "the file is cut short before the '//' that ends the alignment");
    return alignment->pieces == alignment->rows.count ? check_first_block(parser, alignment)
                                                      : LST_OK;
}

lst_status_t lsti_read_stockholm(parser_t *parser, stockholm_t *alignment)
{
    if (parser->record_count == 0)
        TRY(read_rows(parser, alignment));
    if (parser->record_count == alignment->rows.count)
        return LST_OK;
    stockholm_row_t *row = &alignment->rows.at[parser->record_count];
    lsti_begin_record(parser, row->line);
    TRY(lsti_set_header(parser, row->name, strlen(row->name)));
    vector_free(&parser->symbols);
    parser->symbols = row->letters;
    row->letters = (string_t){0};
    parser->record.length = parser->symbols.count;
    return lsti_finish_record(parser, false);
}

void lsti_stockholm_free(stockholm_t *alignment)
{
    for (size_t i = 0; i < alignment->rows.count; i++) {
        free(alignment->rows.at[i].name);
        vector_free(&alignment->rows.at[i].letters);
    }
    vector_free(&alignment->rows);
}
