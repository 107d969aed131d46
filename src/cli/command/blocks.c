/* lstrie blocks: lists where rectangles occur in an alignment. */
#include "cli/stream/job.h"

#include <lstrie/quasi.h>

typedef struct lister {
    const lst_alignment_t *alignment;
    output_t output;
    buffer_t text, file; /* the block's, as it is to be written */
} block_lister_t;

static lst_alignment_t *read_alignment(const char *path)
{
    lst_reader_options_t options = {.size = sizeof options, .warn = relay_warning};
    lst_alignment_t *alignment;
    MUST(lst_alignment_read(path, &options, &alignment, &error));
    return alignment;
}

/* A tab or line break in a file's name would break the row. */
static void name_file(buffer_t *file, const char *path)
{
    for (file->size = 0; *path; path++) {
        const char *escape = *path == '\t'   ? "\\t"
                             : *path == '\n' ? "\\n"
                             : *path == '\r' ? "\\r"
                                             : NULL;
        size_t size = escape ? 2 : 1;
        put_bytes(buffer_extend(file, size), escape ? escape : path, size);
    }
}

static void flush(block_lister_t *lister)
{
    output_write(&lister->output, lister->text.bytes, lister->text.size);
    lister->text.size = 0;
}

static int write_place(void *context, uint64_t row, uint64_t column)
{
    block_lister_t *lister = context;
    if (lister->text.size >= TEXT_WORTH_WRITING)
        flush(lister);
    const char *name = lister->alignment->names[row];
    char *to = buffer_room(&lister->text, strlen(name) + lister->file.size + LINE_ALLOWANCE);
    to = put_string(put_column(put_column(put_string(to, name), row), column), "\t");
    buffer_commit(&lister->text,
                  put_string(put_bytes(to, lister->file.bytes, lister->file.size), "\n"));
    return 0;
}

/* Every file is read before the build, so that a bad one is refused at once. */
static void run(const settings_t *settings)
{
    words_t paths = settings->operands;
    check_inputs(paths, settings->output);
    block_lister_t lister = {.output = output_open(settings->output)};
    struct file {
        lst_alignment_t *alignment;
    } *files = allocate(paths.count, sizeof *files);
    for (size_t i = 0; i < paths.count; i++)
        files[i].alignment = read_alignment(paths.at[i]);
    lister.alignment = files[0].alignment;

    lst_quasi_options_t options = {.size = sizeof options, .memory = settings->memory};
    lst_blocks_t *blocks;
    lst_error_t refusal;
    if (lst_blocks_new(lister.alignment, &options, &blocks, &refusal) != LST_OK)
        fail("%s: %s", input_name(paths.at[0]), refusal.message);
    for (size_t i = 1; i < paths.count; i++) {
        name_file(&lister.file, paths.at[i]);
        MUST(lst_blocks_search(blocks, files[i].alignment, write_place, &lister, &error));
    }
    if (lister.text.size > 0)
        flush(&lister);
    output_close(&lister.output);

    lst_blocks_free(blocks);
    for (size_t i = 0; i < paths.count; i++)
        lst_alignment_free(files[i].alignment);
    free(files);
    buffer_free(&lister.text);
    buffer_free(&lister.file);
}

const command_t BLOCKS_COMMAND = {
    .name = "blocks",
    .summary = "list where each rectangle occurs in an alignment",
    .synopsis = "[OPTION...] ALIGNMENT BLOCK...",
    .description =
        "Lists each place where a BLOCK's rows match consecutive rows, column for column:\n"
        "the top row's name, its number and the column, both from 0, and the BLOCK. Files\n"
        "are aligned FASTA or Stockholm. Case is ignored, and '.' is '-'. ALIGNMENT may\n"
        "have 100 million cells, and takes about 100 bytes of memory for each.",
    .example = "lstrie blocks family.sto motif.fa",
    OPTIONS(&MEMORY_OPTION, &OUTPUT_OPTION),
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .run = run,
};
