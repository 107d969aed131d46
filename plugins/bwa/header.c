#include "header.h"

#include <search.h>

/* A line without its end. */
typedef struct {
    const char *at;
    size_t length;
} line_t;

static void add_line(buffer_t *header, line_t line)
{
    buffer_print(header, "%.*s\n", (int)line.length, line.at);
}

/* Takes from `*text` the next line that starts with `start`. False if there is none. */
static bool next_line(const char **text, const char *start, line_t *line)
{
    while (*text && **text) {
        *line = (line_t){*text, strcspn(*text, "\r\n")};
        *text += line->length + strspn(*text + line->length, "\r\n");
        if (strncmp(line->at, start, strlen(start)) == 0)
            return true;
    }
    return false;
}

/* SAM allows one @HD line, and only at the top. bwa has written its own since 0.7.18. */
static void add_first_line(buffer_t *header, const char *given)
{
    line_t line;
    if (next_line(&given, "@HD\t", &line))
        add_line(header, line);
    else if (LIBBWA_HAS_0_7_18)
        buffer_print(header, "@HD\tVN:1.5\tSO:unsorted\tGO:query\n");
    if (next_line(&given, "@HD\t", &line))
        warning("-H gives several @HD lines, of which only the first is written");
}

/* @SQ lines from -H take the place of ours. SAM has no sequences of length 0. */
static void add_sequences(buffer_t *header, const bntseq_t *layout, const char *given)
{
    size_t declared = 0, held = 0;
    for (line_t line; next_line(&given, "@SQ\t", &line);)
        declared++;
    for (int i = 0; i < layout->n_seqs; i++) {
        const bntann1_t *sequence = &layout->anns[i];
        held += sequence->len > 0;
        if (sequence->len > 0 && declared == 0)
            buffer_print(header, "@SQ\tSN:%s\tLN:%d%s\n", sequence->name, sequence->len,
                         sequence->is_alt ? "\tAH:*" : "");
    }
    if (declared > 0 && declared != held)
        warning("-H gives %zu @SQ %s, and the reference has %zu %s", declared,
                plural(declared, "line", "lines"), held, plural(held, "sequence", "sequences"));
}

static void add_given_lines(buffer_t *header, const char *given)
{
    for (line_t line; next_line(&given, "", &line);)
        if (strncmp(line.at, "@HD\t", strlen("@HD\t")) != 0)
            add_line(header, line);
}

/* An ID ends with its field. */
static int compare_ids(const void *left, const void *right)
{
    size_t lengths[] = {strcspn(left, "\t\r\n"), strcspn(right, "\t\r\n")};
    return lengths[0] != lengths[1] ? (lengths[0] < lengths[1] ? -1 : 1)
                                    : memcmp(left, right, lengths[0]);
}

/* Adds a read group's ID to a tree of them. False if it was there, or if the line has none. */
static bool is_new_group(void **ids, line_t line)
{
    const char *id = memmem(line.at, line.length, "\tID:", strlen("\tID:"));
    if (!id)
        return false;
    const char *const *found = tsearch(++id, ids, compare_ids);
    if (!found)
        fail("out of memory");
    return *found == id;
}

static void keep_id(void *id)
{
    (void)id;
}

/* Each group is declared once: by -H if it can be, and otherwise by the first file that has it. */
static void carry_read_groups(buffer_t *header, const char *given, const char *const bam_headers[2])
{
    void *ids = NULL;
    line_t line;
    while (next_line(&given, "@RG\t", &line))
        is_new_group(&ids, line);
    for (int file = 0; file < 2; file++)
        for (const char *text = bam_headers[file]; next_line(&text, "@RG\t", &line);)
            if (is_new_group(&ids, line))
                add_line(header, line);
    tdestroy(ids, keep_id);
}

static void add_program(buffer_t *header, words_t command)
{
    buffer_print(header, "@PG\tID:" PROGRAM "\tPN:" PROGRAM "\tVN:" PACKAGE_VERSION "\tCL:");
    for (size_t i = 0; i < command.count; i++) {
        for (const char *c = command.at[i]; *c; c++) /* a tab or a newline would break the line */
            *(char *)buffer_extend(header, 1) = (char)((unsigned char)*c < ' ' ? ' ' : *c);
        buffer_print(header, "%c", i + 1 < command.count ? ' ' : '\n');
    }
}

char *make_header(const bntseq_t *layout, const mem_options_t *options,
                  const char *const bam_headers[2], words_t command)
{
    buffer_t header = {0};
    add_first_line(&header, options->header_lines);
    add_sequences(&header, layout, options->header_lines);
    add_given_lines(&header, options->header_lines);
    if (options->keep_comments && !*bwa_rg_id)
        carry_read_groups(&header, options->header_lines, bam_headers);
    add_program(&header, command);
    return header.bytes;
}
