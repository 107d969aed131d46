#include "cli/lines.h"

#include "program/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <htslib/hts.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#define MAX_LINE (2 * LST_MAX_HEADER_LENGTH)

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

/* Given a descriptor and not a name, htslib cannot take the file for a URL. */
lines_t lines_open(const char *path)
{
    int descriptor = is_standard_stream(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    lines_t lines = {.name = input_name(path)};
    if (descriptor < 0 || !(lines.file = bgzf_dopen(descriptor, "r")))
        fail("cannot read %s: %s", lines.name, strerror(errno));
    return lines;
}

void lines_close(lines_t *lines)
{
    bool cut = bgzf_compression(lines->file) == bgzf && lines->file->no_eof_block;
    if (cut || lines->file->errcode || bgzf_close(lines->file) != 0)
        fail("%s: the file is cut short or damaged", lines->name);
    buffer_free(&lines->line);
}

void lines_fail(const lines_t *lines, const char *format, ...)
{
    lst_error_t cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    fail("%s, line %" PRIu64 ": %s", lines->name, lines->number, cause.message);
}

/* Returns -1 at the end, and LF for each of LF, CR and CR LF. bgzf_getline knows no lone CR, and
 * can skip a damaged block. */
static int next_byte(lines_t *lines)
{
    int byte = bgzf_getc(lines->file);
    if (lines->after_cr && byte == '\n')
        byte = bgzf_getc(lines->file);
    if (byte < -1)
        lines_fail(lines, "the file is cut short or damaged");
    if (byte == '\0')
        lines_fail(lines,
                   "this is not plain text; save the file as UTF-8, or compress it with gzip");
    lines->after_cr = byte == '\r';
    return lines->after_cr ? '\n' : byte;
}

static bool read_line(lines_t *lines)
{
    lines->number++;
    lines->line.size = 0;
    int byte;
    while ((byte = next_byte(lines)) >= 0 && byte != '\n') {
        if (lines->line.size == MAX_LINE)
            lines_fail(lines, "the line is longer than %" PRIu64 " bytes", MAX_LINE);
        *(char *)buffer_extend(&lines->line, 1) = (char)byte;
    }
    return byte >= 0 || lines->line.size > 0;
}

char *lines_next(lines_t *lines)
{
    while (read_line(lines)) {
        char *end = buffer_room(&lines->line, 1), *line = lines->line.bytes;
        while (end > line && (end[-1] == ' ' || end[-1] == '\t'))
            end--;
        *end = '\0';
        if (strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
            line += strlen(BYTE_ORDER_MARK);
        line += strspn(line, " ");
        if (*line)
            return line;
    }
    return NULL;
}
