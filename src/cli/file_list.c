#include "cli/file_list.h"

#include "program/buffer.h"

#include <errno.h>
#include <inttypes.h>
#include <lstrie/reader.h>
#include <unistd.h>

typedef ARRAY(const char *) path_list_t;

/* For free. A line that names no file as it stands loses the blanks and quotes around it. */
static char *path_on(const char *line)
{
    size_t length = strlen(line);
    if (access(line, F_OK) != 0) {
        for (; length > 0 && strchr(" \t\"", *line); length--)
            line++;
        while (length > 0 && strchr(" \t\"", line[length - 1]))
            length--;
    }
    return format_string("%.*s", (int)length, line);
}

static void check_listed(const char *list, uint64_t line, const char *path, const char *output)
{
    if (access(path, R_OK) != 0)
        fail("%s: line %" PRIu64 ": cannot open %.400s: %s%s", input_name(list), line, path,
             strerror(errno),
             *path == '>' || *path == '@' ? "; --files-from takes a list of paths, not sequences"
                                          : "");
    check_inputs((words_t){&path, 1}, output);
}

static void read_list(path_list_t *files, const char *list, const char *output)
{
    lst_reader_options_t options = {.size = sizeof options, .role = LST_ROLE_LINES};
    lst_reader_t *reader;
    MUST(lst_reader_open(list, &options, &reader, &error));
    size_t earlier = files->count;
    for (;;) {
        const lst_record_t *record;
        MUST(lst_reader_next(reader, &record, &error));
        if (!record)
            break;
        if (*record->header == '#' && access(record->header, F_OK) != 0)
            continue;
        char *path = path_on(record->header);
        check_listed(list, record->line, path, output);
        array_push(files, path);
    }
    if (files->count == earlier)
        fail("%s lists no files", input_name(list));
    lst_reader_close(reader);
}

words_t gather_files(words_t operands, words_t lists, const char *output)
{
    path_list_t files = {0};
    for (size_t i = 0; i < operands.count; i++)
        array_push(&files, format_string("%s", operands.at[i]));
    for (size_t i = 0; i < lists.count; i++)
        read_list(&files, lists.at[i], output);
    return (words_t){files.at, files.count};
}

void free_files(words_t files)
{
    for (size_t i = 0; i < files.count; i++)
        free((char *)files.at[i]);
    free((void *)files.at);
}
