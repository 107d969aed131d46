#include "construct/word_starts.h"

#include "base/status.h"
#include "io/reader.h"

#include <ctype.h>
#include <inttypes.h>

lst_status_t lsti_word_starts_init(word_starts_t *starts, const char *rule, lst_error_t *error)
{
    bool is_file;
    TRY(lsti_parse_word_rule(rule, &starts->rule, &is_file, error));
    return !is_file || (starts->bed_path = strdup(rule)) ? LST_OK : FAIL_MEMORY(error);
}

void lsti_word_starts_free(word_starts_t *starts)
{
    free(starts->bed_path);
    vector_free(&starts->given);
}

static uint64_t length_of(const sequence_table_t *sequences, uint64_t number)
{
    return sequence_end(sequences, number) - 1 - sequences->entries.at[number].start;
}

/* No hit starts at a gap, so it gets no leaf. */
static void mark(const sequence_table_t *sequences, given_start_t start, uint64_t *marks)
{
    uint64_t position = sequences->entries.at[start.sequence].start + start.offset;
    if (code_at(sequences->alphabet, text_of(sequences), position) != GAP)
        set_bit(marks, position);
}

/* ---- BED ---- */

enum { NAME, START, END, STRAND = 5, COLUMNS };

typedef struct {
    const sequence_table_t *sequences;
    uint32_t *by_name;
    const char *file;
    uint64_t line;
    struct {
        const char *at;
        size_t size;
    } columns[COLUMNS];
} bed_t;

#define REFUSE_LINE(bed, error, format, ...)                                                       \
    FAIL(error, LST_ERR_INPUT, "%s: line %" PRIu64 ": " format, (bed)->file, (bed)->line,          \
         __VA_ARGS__)

/* Any run of the `separators` parts two columns, but for tabs alone, which may leave one empty. */
static void split_line(bed_t *bed, const char *line, const char *separators)
{
    for (size_t i = 0; i < COLUMNS; i++) {
        bed->columns[i].at = line += strspn(line, separators[1] ? separators : " ");
        line += bed->columns[i].size = strcspn(line, separators);
        line += *line != '\0';
    }
}

static bool column_is(const bed_t *bed, size_t column, const char *word)
{
    return bed->columns[column].size == strlen(word) &&
           memcmp(bed->columns[column].at, word, strlen(word)) == 0;
}

static bool read_number(const bed_t *bed, size_t column, uint64_t *number)
{
    char *end;
    const char *digits = bed->columns[column].at;
    *number = strtoull(digits, &end, 10);
    return isdigit((unsigned char)*digits) && end == digits + bed->columns[column].size;
}

static int compare_name(const bed_t *bed, size_t place)
{
    if (place >= bed->sequences->entries.count)
        return 1;
    const char *name = sequence_name(bed->sequences, bed->by_name[place]);
    int order = strncmp(name, bed->columns[NAME].at, bed->columns[NAME].size);
    return order != 0 ? order : name[bed->columns[NAME].size] != '\0';
}

/* Returns how many sequences have the line's name, but at most 2. */
static unsigned find_sequence(const bed_t *bed, uint64_t *number)
{
    size_t low = 0;
    for (size_t high = bed->sequences->entries.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (compare_name(bed, middle) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    if (compare_name(bed, low) != 0)
        return 0;
    *number = bed->by_name[low];
    return compare_name(bed, low + 1) == 0 ? 2 : 1;
}

static bool is_remark(const bed_t *bed, const char *line)
{
    return *line == '#' || strncmp(line, "track ", strlen("track ")) == 0 ||
           strncmp(line, "browser ", strlen("browser ")) == 0 || column_is(bed, NAME, "track") ||
           (bed->line == 1 && strcasestr(line, "start") && !strpbrk(line, "0123456789"));
}

static lst_status_t mark_line(bed_t *bed, const char *line, uint64_t *marks, lst_error_t *error)
{
    given_start_t start = {0};
    uint64_t end;
    split_line(bed, line, "\t ");
    bool is_reverse = column_is(bed, STRAND, "-");
    unsigned named = find_sequence(bed, &start.sequence);
    if (named == 0 && is_remark(bed, line))
        return LST_OK;
    int shown = (int)min_u64(bed->columns[NAME].size, 200);
    if (!read_number(bed, START, &start.offset) || !read_number(bed, END, &end) ||
        end < start.offset)
        return REFUSE_LINE(bed, error, "%s",
                           "a BED line starts with a name, a start and an end that is no smaller");
    if (named != 1)
        return REFUSE_LINE(bed, error, "%s sequence is named '%.*s'",
                           named ? "more than one" : "no", shown, line);
    uint64_t length = length_of(bed->sequences, start.sequence);
    if (start.offset >= length || end > length)
        return REFUSE_LINE(bed, error,
                           "%" PRIu64 " to %" PRIu64 " lies outside '%.*s', which has %" PRIu64
                           " symbols",
                           start.offset, end, shown, line, length);
    split_line(bed, line, "\t"); /* a name may hold spaces, or be empty */
    if (is_reverse || column_is(bed, STRAND, "-"))
        return REFUSE_LINE(bed, error, "%s",
                           "the feature is on the - strand, and a word index reads only the + "
                           "strand; leave such lines out");
    mark(bed->sequences, start, marks);
    return LST_OK;
}

static lst_status_t mark_lines(bed_t *bed, lst_reader_t *reader, uint64_t *marks,
                               lst_error_t *error)
{
    for (;;) {
        const lst_record_t *record;
        TRY(lst_reader_next(reader, &record, error));
        if (!record)
            return LST_OK;
        bed->line = record->line;
        TRY(mark_line(bed, record->header, marks, error));
    }
}

static lst_status_t mark_bed(const char *path, const sequence_table_t *sequences, uint64_t *marks,
                             lst_error_t *error)
{
    lst_reader_options_t options = {.size = sizeof options, .role = LST_ROLE_LINES};
    lst_reader_t *reader;
    TRY(lst_reader_open(path, &options, &reader, error));
    bed_t bed = {sequences, lsti_sequences_by_name(sequences), .file = lsti_reader_name(reader)};
    lst_status_t status = bed.by_name ? mark_lines(&bed, reader, marks, error) : FAIL_MEMORY(error);
    free(bed.by_name);
    lst_reader_close(reader);
    return status;
}

lst_status_t lsti_mark_word_starts(const word_starts_t *starts, const sequence_table_t *sequences,
                                   uint64_t *marks, lst_error_t *error)
{
    for (size_t i = 0; i < starts->given.count; i++) {
        given_start_t start = starts->given.at[i];
        if (start.sequence >= sequences->entries.count ||
            start.offset >= length_of(sequences, start.sequence))
            return FAIL(error, LST_ERR_ARGUMENT,
                        "a word is to start at place %" PRIu64 " of sequence %" PRIu64
                        ", and there is no such place",
                        start.offset, start.sequence);
        mark(sequences, start, marks);
    }
    if (is_given(&starts->rule))
        return starts->bed_path ? mark_bed(starts->bed_path, sequences, marks, error) : LST_OK;
    word_automaton_t automaton = lsti_word_automaton(&starts->rule, spelling_in(sequences));
    for (size_t number = 0; number < sequences->entries.count; number++)
        lsti_mark_words(&automaton, sequences->alphabet, text_of(sequences),
                        sequences->entries.at[number].start, sequence_end(sequences, number) - 1,
                        marks);
    return LST_OK;
}
