/* lstrie extract: writes regions of an index as `samtools faidx` would. */
#include "cli/regions.h"
#include "cli/target.h"
#include "program/output.h"
#include "program/paths.h"

/* Symbols fetched, and bytes written, at a time. */
enum { CHUNK = 256 << 10 };

static const option_t BED_OPTION = {
    .letter = 'b',
    .name = "bed",
    .value = "FILE",
    .help = "take regions and their strands from BED, GFF3 or GTF",
    SETS(OPTION_LIST, bed_files),
};

static const option_t REGION_FILE_OPTION = {
    .letter = 'r',
    .name = "region-file",
    .value = "FILE",
    .help = "take a REGION from each line of FILE",
    SETS(OPTION_LIST, region_files),
};

static const option_t REVERSE_OPTION = {
    .letter = 'i',
    .name = "reverse",
    .help = "write the reverse complement, and add /rc to names",
    SETS(OPTION_FLAG, reverse),
};

static const option_t LINE_LENGTH_OPTION = {
    .letter = 'n',
    .name = "line-length",
    .value = "N",
    .help = "symbols on a line; 0 for no limit [60]",
    SETS(OPTION_NUMBER, line_length),
    .initial = 60,
    .most = UINT64_MAX,
};

static const option_t SPLIT_OPTION = {
    .name = "split",
    .help = "join the blocks, or exons, of a BED12 feature",
    SETS(OPTION_FLAG, split),
};

static const option_t NAME_OPTION = {
    .name = "name",
    .help = "call a feature by its name, and not by its place",
    SETS(OPTION_FLAG, name),
};

static const option_t ACROSS_OPTION = {
    .letter = 'c',
    .name = "circular",
    .help = "let a region go on across the origin of its sequence",
    SETS(OPTION_FLAG, circular),
};

typedef struct extractor {
    const settings_t *settings;
    lst_index_t *index;
    output_t output;
    buffer_t text, symbols;
    uint64_t clipped;
    char *first_clipped;
} extractor_t;

static void flush(extractor_t *extractor, size_t worth_writing)
{
    if (extractor->text.size < worth_writing)
        return;
    output_write(&extractor->output, extractor->text.bytes, extractor->text.size);
    extractor->text.size = 0;
}

static void write_text(extractor_t *extractor, const char *text)
{
    put_string(buffer_extend(&extractor->text, strlen(text)), text);
}

/* Writes the fetched symbols, which follow `done` others of a record of `total`. */
static void write_lines(extractor_t *extractor, uint64_t done, uint64_t total)
{
    uint64_t width = extractor->settings->line_length ? extractor->settings->line_length : total;
    const char *from = extractor->symbols.bytes;
    size_t left = extractor->symbols.size;
    char *to = buffer_room(&extractor->text, left + left / width + 2);
    for (uint64_t room = width - done % width; left > 0; room = width) {
        size_t part = left < room ? left : room;
        to = put_bytes(to, from, part);
        from += part;
        left -= part;
        done += part;
        if (part == room || done == total)
            *to++ = '\n';
    }
    buffer_commit(&extractor->text, to);
}

/* The part follows `done` other symbols of a record of `total`. */
static void write_part(extractor_t *extractor, lst_region_t part, bool reverse, uint64_t done,
                       uint64_t total)
{
    while (part.start < part.end) {
        uint64_t length = part.end - part.start < CHUNK ? part.end - part.start : CHUNK;
        uint64_t start = reverse ? part.end - length : part.start;
        extract_around(extractor->index, (lst_region_t){part.sequence, start, start + length},
                       reverse ? LST_STRAND_REVERSE : LST_STRAND_FORWARD,
                       buffer_as_array(&extractor->symbols, length, 1));
        write_lines(extractor, done, total);
        flush(extractor, CHUNK);
        done += length;
        part.start += reverse ? 0 : length;
        part.end -= reverse ? length : 0;
    }
}

static void write_symbols(extractor_t *extractor, const wanted_record_t *request, bool reverse)
{
    uint64_t total = 0;
    for (size_t i = 0; i < request->part_count; i++)
        total += request->parts[i].end - request->parts[i].start;
    for (uint64_t i = 0, done = 0; i < request->part_count; i++) {
        lst_region_t part = request->parts[reverse ? request->part_count - 1 - i : i];
        write_part(extractor, part, reverse, done, total);
        done += part.end - part.start;
    }
}

static void write_record(extractor_t *extractor, const wanted_record_t *request)
{
    bool reverse = request->reverse != extractor->settings->reverse;
    if (request->clipped && extractor->clipped++ == 0)
        extractor->first_clipped = format_string("%.200s", request->name);
    write_text(extractor, ">");
    write_text(extractor, request->name);
    write_text(extractor, (request->named ? extractor->settings->reverse : reverse) ? "/rc" : "");
    write_text(extractor, request->description ? request->description : "");
    write_text(extractor, "\n");
    flush(extractor, CHUNK);
    write_symbols(extractor, request, reverse);
}

static void write_all_sequences(extractor_t *extractor)
{
    for (uint64_t i = 0; i < lst_index_stats(extractor->index)->sequences; i++) {
        lst_sequence_t sequence;
        MUST(lst_index_sequence(extractor->index, i, &sequence, &error));
        write_record(extractor, &(wanted_record_t){.name = sequence.name,
                                                   .description = sequence.description,
                                                   .parts = &(lst_region_t){i, 0, sequence.length},
                                                   .part_count = 1});
    }
}

static void write_files(extractor_t *extractor, words_t paths, region_syntax_t syntax)
{
    for (size_t i = 0; i < paths.count; i++) {
        region_file_t file =
            region_file_open(extractor->index, extractor->settings, paths.at[i], syntax);
        for (wanted_record_t request; region_file_next(&file, &request);)
            write_record(extractor, &request);
        region_file_close(&file);
    }
}

/* All are read before any is written, so that a slip in the last one yields no partial output. */
static void write_operands(extractor_t *extractor, words_t operands)
{
    wanted_record_t *requests = allocate(operands.count, sizeof *requests);
    lst_region_t *parts = allocate(operands.count, sizeof *parts);
    for (size_t i = 1; i < operands.count; i++)
        requests[i] =
            read_region_operand(extractor->index, extractor->settings, operands.at[i], &parts[i]);
    for (size_t i = 1; i < operands.count; i++)
        write_record(extractor, &requests[i]);
    free(requests);
    free(parts);
}

static void report_clipped(const extractor_t *extractor)
{
    if (extractor->clipped == 1)
        warning("region %s passes the end of its sequence, and was cut there",
                extractor->first_clipped);
    else if (extractor->clipped > 1)
        warning("%ju regions pass the ends of their sequences, and were cut there (first %s)",
                (uintmax_t)extractor->clipped, extractor->first_clipped);
}

static void run(const settings_t *settings)
{
    const char *path = settings->operands.at[0];
    check_inputs((words_t){&path, 1}, settings->output);
    check_inputs(settings->region_files, settings->output);
    check_inputs(settings->bed_files, settings->output);
    extractor_t extractor = {.settings = settings, .index = load_sequences(settings)};
    if (settings->reverse && !holds_dna(extractor.index))
        fail_usage("%s is protein, which has no reverse complement", input_name(path));
    extractor.output = output_open(settings->output);

    if (settings->operands.count + settings->region_files.count + settings->bed_files.count == 1)
        write_all_sequences(&extractor);
    write_operands(&extractor, settings->operands);
    write_files(&extractor, settings->region_files, SYNTAX_REGION);
    write_files(&extractor, settings->bed_files, SYNTAX_FEATURES);

    flush(&extractor, 0);
    output_close(&extractor.output);
    report_clipped(&extractor);
    free(extractor.first_clipped);
    buffer_free(&extractor.text);
    buffer_free(&extractor.symbols);
    lst_index_close(extractor.index);
}

const command_t EXTRACT_COMMAND = {
    .name = "extract",
    .summary = "get sequences or regions from an index or a FASTA file",
    .synopsis = "[OPTION...] TARGET [REGION...]",
    .description =
        "Writes regions as FASTA, as 'samtools faidx' does; without any, every sequence.\n"
        "A REGION is NAME, NAME:FROM or NAME:FROM-TO, counted from 1 and inclusive.",
    .example = "lstrie extract genome.lsti chr1:10,001-10,500 chrM",
    OPTIONS(&BED_OPTION, &REGION_FILE_OPTION, &SPLIT_OPTION, &NAME_OPTION, &ACROSS_OPTION,
            &REVERSE_OPTION, &LINE_LENGTH_OPTION, &ALPHABET_OPTION, &OUTPUT_OPTION),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
