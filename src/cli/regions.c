#include "cli/regions.h"

#include "cli/arguments.h"
#include "cli/target.h"

#include <unistd.h>

enum { BED_NAME, BED_START, BED_END, BED_STRAND = 5, BED_COLUMNS };

static lst_status_t parse_region(const lst_index_t *index, const char *text, request_t *request,
                                 lst_error_t *error)
{
    int clipped = 0;
    *request = (request_t){.name = text};
    lst_status_t status = lst_index_parse_region(index, text, &request->region, &clipped, error);
    request->clipped = clipped;
    return status;
}

request_t read_region_operand(const lst_index_t *index, const char *text)
{
    request_t request;
    lst_error_t error;
    if (parse_region(index, text, &request, &error) != LST_OK)
        fail("%s%s", error.message,
             access(text, R_OK) == 0 ? "; to read that file, give it to --bed or --region-file"
                                     : "");
    return request;
}

region_file_t region_file_open(const lst_index_t *index, const char *path, region_syntax_t syntax)
{
    return (region_file_t){.index = index, .syntax = syntax, .lines = lines_open(path)};
}

void region_file_close(region_file_t *file)
{
    lines_close(&file->lines);
    buffer_free(&file->name);
}

/* Tabs part the columns, so that a name may hold spaces or be empty; without tabs, spaces do. */
static size_t split_columns(char *line, char *columns[BED_COLUMNS])
{
    const char *separator = strchr(line, '\t') ? "\t" : " ";
    size_t count = 0;
    while (line && count < BED_COLUMNS) {
        line += strspn(line, " ");
        columns[count++] = strsep(&line, separator);
    }
    return count;
}

/* A sequence may be called "track" too, or have a name that starts with #. */
static bool is_comment(const region_file_t *file, const char *line)
{
    char *word = format_string("%.*s", (int)strcspn(line, " \t"), line);
    bool keyword = strcmp(word, "track") == 0 || strcmp(word, "browser") == 0;
    request_t request;
    bool comment = (*word == '#' || (keyword && file->syntax == SYNTAX_BED)) &&
                   parse_region(file->index, word, &request, NULL) != LST_OK;
    free(word);
    return comment;
}

static bool is_skipped(const region_file_t *file, const char *line)
{
    bool names_columns = file->syntax == SYNTAX_BED && file->lines.number == 1 &&
                         strcasestr(line, "start") && !strpbrk(line, "0123456789");
    return names_columns || is_comment(file, line);
}

static bool read_strand(const region_file_t *file, const char *strand)
{
    bool reverse = strcmp(strand, "-") == 0;
    if (!reverse && strcmp(strand, "+") != 0 && strcmp(strand, ".") != 0 && *strand)
        lines_fail(&file->lines, "the strand in column 6 is '%.40s', and not +, - or .", strand);
    if (reverse && !holds_dna(file->index))
        lines_fail(&file->lines, "a protein has no - strand");
    return reverse;
}

static request_t parse_bed(region_file_t *file, char *line)
{
    char *columns[BED_COLUMNS];
    size_t count = split_columns(line, columns);
    uint64_t number, start, end;
    if (count <= BED_END || !parse_number(columns[BED_START], &start) ||
        !parse_number(columns[BED_END], &end) || start == UINT64_MAX)
        lines_fail(&file->lines, "a BED line starts with a name and two whole numbers");
    if (start > end)
        lines_fail(&file->lines, "the start lies after the end");
    lst_sequence_t sequence;
    lst_error_t error;
    if (lst_index_find_sequence(file->index, columns[BED_NAME], &number, &error) != LST_OK ||
        lst_index_sequence(file->index, number, &sequence, &error) != LST_OK)
        lines_fail(&file->lines, "%s", error.message);

    char *name = buffer_room(&file->name, strlen(sequence.name) + 2 * MAX_DIGITS + sizeof ":-");
    char *to = put_string(put_string(name, sequence.name), ":");
    *put_number(put_string(put_number(to, start + 1), "-"), end) = '\0';
    return (request_t){
        .name = name,
        .region = {number, start < sequence.length ? start : sequence.length,
                   end < sequence.length ? end : sequence.length},
        .reverse = count > BED_STRAND && read_strand(file, columns[BED_STRAND]),
        .clipped = end > sequence.length,
    };
}

bool region_file_next(region_file_t *file, request_t *request)
{
    char *line;
    do
        line = lines_next(&file->lines);
    while (line && is_skipped(file, line));
    if (!line)
        return false;

    lst_error_t error;
    if (file->syntax == SYNTAX_BED)
        *request = parse_bed(file, line);
    else if (parse_region(file->index, line, request, &error) != LST_OK)
        lines_fail(&file->lines, "%s", error.message);
    return true;
}
