#include "cli/regions.h"

#include "cli/features.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static lst_status_t parse_region(const lst_index_t *index, bool circular, const char *text,
                                 wanted_record_t *request, lst_region_t *part, lst_error_t *error)
{
    int clipped = 0;
    lst_status_t status = circular ? lst_index_parse_circular_region(index, text, part, error)
                                   : lst_index_parse_region(index, text, part, &clipped, error);
    *request = (wanted_record_t){.name = text, .parts = part, .part_count = 1, .clipped = clipped};
    return status;
}

wanted_record_t read_region_operand(const lst_index_t *index, const settings_t *settings,
                                    const char *text, lst_region_t *part)
{
    wanted_record_t request;
    lst_error_t error;
    if (parse_region(index, settings->circular, text, &request, part, &error) != LST_OK)
        fail("%s%s", error.message,
             access(text, R_OK) == 0 ? "; to read that file, give it to --bed or --region-file"
                                     : "");
    return request;
}

region_file_t region_file_open(const lst_index_t *index, const settings_t *settings,
                               const char *path, region_syntax_t syntax)
{
    region_file_t file = {index, settings, syntax, .path = path};
    lst_reader_options_t options = {.size = sizeof options, .role = LST_ROLE_LINES};
    MUST(lst_reader_open(path, &options, &file.reader, &error));
    return file;
}

void region_file_close(region_file_t *file)
{
    lst_reader_close(file->reader);
    buffer_free(&file->text);
    buffer_free(&file->words);
    buffer_free(&file->name);
    free(file->circles);
    buffer_free(&file->parts);
}

void region_file_fail(const region_file_t *file, const char *format, ...)
{
    lst_error_t cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    fail("%s: line %" PRIu64 ": %s", input_name(file->path), file->line, cause.message);
}

/* Whether a word names a sequence, whatever follows a colon after the name. */
static bool names_sequence(const lst_index_t *index, char *word)
{
    uint64_t number;
    if (lst_index_find_sequence(index, word, &number, NULL) == LST_OK)
        return true;
    char *colon = strrchr(word, ':');
    if (colon)
        *colon = '\0';
    return colon && lst_index_find_sequence(index, word, &number, NULL) == LST_OK;
}

/* A sequence may be called "track" too, or have a name that starts with #. */
static bool is_comment(const region_file_t *file, const char *line)
{
    char *word = format_string("%.*s", (int)strcspn(line, " \t"), line);
    bool keyword = strcmp(word, "track") == 0 || strcmp(word, "browser") == 0;
    bool comment = (*word == '#' || (keyword && file->syntax == SYNTAX_FEATURES)) &&
                   !names_sequence(file->index, word);
    free(word);
    return comment;
}

static bool is_skipped(const region_file_t *file, const char *line)
{
    bool names_columns = file->syntax == SYNTAX_FEATURES && file->line == 1 &&
                         strcasestr(line, "start") && !strpbrk(line, "0123456789");
    return names_columns || is_comment(file, line);
}

/* GFF3 may end in sequences, below ##FASTA or from their first header on. Where files were joined,
 * features follow them again. */
static void follow_sections(region_file_t *file, const char *line)
{
    bool opens_file = strncmp(line, "##gff-version", strlen("##gff-version")) == 0;
    file->is_gff |= opens_file;
    if (strcmp(line, "##FASTA") == 0 || (*line == '>' && (file->is_gff || file->in_sequences)))
        file->in_sequences = file->syntax == SYNTAX_FEATURES;
    else if (opens_file || (strchr(line, '\t') && strpbrk(line, "=\"")))
        file->in_sequences = false;
}

/* NULL at the end. Sequences are read too, so that a cut file is noticed. */
static const lst_record_t *next_line(region_file_t *file)
{
    for (;;) {
        const lst_record_t *record;
        MUST(lst_reader_next(file->reader, &record, &error));
        if (!record)
            return NULL;
        file->line = record->line;
        follow_sections(file, record->header);
        if (!file->in_sequences && !is_skipped(file, record->header))
            return record;
    }
}

bool region_file_next(region_file_t *file, wanted_record_t *request)
{
    const lst_record_t *record = next_line(file);
    if (!record)
        return false;
    size_t size = record->header_length + 1;
    char *line = memcpy(buffer_as_array(&file->text, size, 1), record->header, size);
    lst_error_t error;
    if (file->syntax == SYNTAX_FEATURES)
        *request = parse_feature(file, line);
    else if (parse_region(file->index, file->settings->circular, line, request,
                          buffer_as_array(&file->parts, 1, sizeof(lst_region_t)), &error) != LST_OK)
        region_file_fail(file, "%s", error.message);
    return true;
}
