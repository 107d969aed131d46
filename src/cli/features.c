#include "cli/features.h"

#include "cli/arguments.h"
#include "cli/target.h"

#include <ctype.h>
#include <strings.h>

enum { ATTRIBUTES = 8, BLOCK_COUNT, BLOCK_SIZES, BLOCK_STARTS, MOST_COLUMNS };

/* Where a format has each field, and the number of its first position. */
typedef struct {
    size_t start, end, name, strand, least_columns;
    uint64_t origin;
} layout_t;

/* As in bedtools, a GFF feature's name is its type. */
static const layout_t BED = {.start = 1, .end = 2, .name = 3, .strand = 5, .least_columns = 3};
static const layout_t GFF = {
    .start = 3, .end = 4, .name = 2, .strand = 6, .least_columns = 8, .origin = 1};

typedef struct {
    const char *at[MOST_COLUMNS]; /* those that the line lacks are empty */
    size_t count;
} feature_columns_t;

static feature_columns_t split_at_tabs(char *line)
{
    feature_columns_t columns = {.count = 0};
    for (size_t i = 0; i < MOST_COLUMNS; i++) {
        columns.count += line != NULL;
        columns.at[i] = "";
        if (!line)
            continue;
        char *field = strsep(&line, "\t"), *end = strchr(field, '\0');
        while (end > field && end[-1] == ' ')
            *--end = '\0';
        columns.at[i] = field + strspn(field, " ");
    }
    return columns;
}

static feature_columns_t split_at_blanks(char *line)
{
    feature_columns_t columns = {.count = 0};
    for (size_t i = 0; i < MOST_COLUMNS; i++) {
        const char *field = strtok_r(line, " \t", &line);
        columns.count += field != NULL;
        columns.at[i] = field ? field : "";
    }
    return columns;
}

static bool read_range(const feature_columns_t *columns, const layout_t *layout,
                       lst_region_t *range)
{
    return columns->count >= layout->least_columns &&
           parse_number(columns->at[layout->start], &range->start) &&
           parse_number(columns->at[layout->end], &range->end) && range->start < UINT64_MAX;
}

/* NULL if the columns fit no format. */
static const layout_t *layout_of(const feature_columns_t *columns, lst_region_t *range)
{
    return read_range(columns, &BED, range) ? &BED : read_range(columns, &GFF, range) ? &GFF : NULL;
}

static bool is_strand(const char *field, const layout_t *layout)
{
    return *field && !field[1] && strchr(layout == &GFF ? "+-.?" : "+-.", *field);
}

/* How much of a feature a way of splitting its line yields. */
typedef enum { NOTHING, RANGE, RANGE_AND_STRAND } yield_t;

static yield_t yield_of(const feature_columns_t *columns)
{
    const layout_t *layout = layout_of(columns, &(lst_region_t){0});
    return !layout                                          ? NOTHING
           : is_strand(columns->at[layout->strand], layout) ? RANGE_AND_STRAND
                                                            : RANGE;
}

/* Tabs part the columns, so that a name may hold spaces or be empty. Where blanks are mixed or
 * doubled, more is gained by letting any run of them do so. */
static feature_columns_t split_columns(region_file_t *file, char *line)
{
    size_t size = strlen(line) + 1;
    char *copy = memcpy(buffer_as_array(&file->words, size, 1), line, size);
    feature_columns_t by_tabs = split_at_tabs(line);
    yield_t yield = yield_of(&by_tabs);
    if (yield == RANGE_AND_STRAND)
        return by_tabs;
    feature_columns_t by_blanks = split_at_blanks(copy);
    return yield_of(&by_blanks) > yield ? by_blanks : by_tabs;
}

static bool means_minus(const char *field)
{
    static const char *const spellings[] = {"minus", "reverse", "rev", "\u2212", "\u2013"};
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        if (strcasecmp(field, spellings[i]) == 0)
            return true;
    return false;
}

/* Many programs add columns of their own to BED, so that the sixth is no strand. */
static bool read_strand(region_file_t *file, const feature_columns_t *columns,
                        const layout_t *layout)
{
    const char *strand = columns->at[layout->strand];
    if (*strand && !is_strand(strand, layout)) {
        if (layout == &GFF || means_minus(strand))
            region_file_fail(file, "the strand in column %zu is '%.40s', and not +, - or .",
                             layout->strand + 1, strand);
        if (!file->warned_of_strand)
            warning(
                "%s: line %ju: column 6 is '%.40s' and no strand, so such features are taken on +",
                input_name(file->path), (uintmax_t)file->line, strand);
        file->warned_of_strand = true;
        return false;
    }
    if (*strand == '-' && !holds_dna(file->index))
        region_file_fail(file, "a protein has no - strand");
    return *strand == '-';
}

/* GFF3 writes a byte such as # as %23. Returns a string for free. */
static char *without_escapes(const char *name)
{
    char *plain = allocate(strlen(name) + 1, 1);
    for (char *to = plain; *name; to++) {
        bool is_escape = *name == '%' && isxdigit((unsigned char)name[1]) &&
                         isxdigit((unsigned char)name[2]) && strncmp(name, "%00", 3) != 0;
        *to = (char)(is_escape ? strtol((char[]){name[1], name[2], '\0'}, NULL, 16) : *name);
        name += is_escape ? 3 : 1;
    }
    return plain;
}

/* The literal name wins, since many programs do not escape. */
static uint64_t find_sequence(const region_file_t *file, const char *name, const layout_t *layout)
{
    uint64_t number = UINT64_MAX;
    lst_error_t error;
    if (lst_index_find_sequence(file->index, name, &number, &error) == LST_OK)
        return number;
    bool is_repeated = number != UINT64_MAX;
    char *plain = without_escapes(name);
    bool is_found = layout == &GFF && !is_repeated &&
                    lst_index_find_sequence(file->index, plain, &number, NULL) == LST_OK;
    free(plain);
    if (!is_found)
        region_file_fail(file, "%s", error.message);
    return number;
}

static bool says_circular(const char *attributes)
{
    static const char tag[] = "Is_circular=true";
    for (const char *at = attributes; *at; at += strcspn(at, ";")) {
        at += strspn(at, "; ");
        if (strncasecmp(at, tag, strlen(tag)) == 0 && strchr("; ", at[strlen(tag)]))
            return true;
    }
    return false;
}

/* In GFF3, the feature that spans a sequence tells those below it that they may pass its end. */
static bool is_circular(region_file_t *file, uint64_t sequence, const char *attributes)
{
    if (says_circular(attributes)) {
        if (!file->circles)
            file->circles = allocate(lst_index_stats(file->index)->sequences, sizeof(bool));
        file->circles[sequence] = true;
    }
    return file->settings->circular || (file->circles && file->circles[sequence]);
}

/* Takes the next number of a list such as "20,35,". */
static uint64_t next_in_list(const region_file_t *file, const char **list)
{
    char digits[MAX_DIGITS + 2] = "";
    size_t size = strcspn(*list, ",");
    uint64_t number;
    memcpy(digits, *list, size <= MAX_DIGITS ? size : 0);
    if (!parse_number(digits, &number))
        region_file_fail(file, "columns 11 and 12 need a size and a start for each block");
    *list += size + ((*list)[size] == ',');
    *list += strspn(*list, " ");
    return number;
}

static void add_part(region_file_t *file, lst_region_t part)
{
    memcpy(buffer_extend(&file->parts, sizeof part), &part, sizeof part);
}

static void add_blocks(region_file_t *file, const feature_columns_t *columns, lst_region_t whole)
{
    const char *sizes = columns->at[BLOCK_SIZES], *starts = columns->at[BLOCK_STARTS];
    uint64_t count, length = whole.end - whole.start;
    if (!parse_number(columns->at[BLOCK_COUNT], &count) || count == 0)
        region_file_fail(file, "column 10 is not a number of blocks");
    for (; count > 0; count--) {
        uint64_t size = next_in_list(file, &sizes), start = next_in_list(file, &starts);
        if (start > length || size > length - start)
            region_file_fail(file, "a block lies outside its feature");
        add_part(file,
                 (lst_region_t){whole.sequence, whole.start + start, whole.start + start + size});
    }
    if (*sizes || *starts)
        region_file_fail(file, "there are more blocks than column 10 says");
}

/* On a circle, an end before the start lies beyond the origin too. */
static void fit_to_circle(const region_file_t *file, lst_region_t *range, uint64_t length)
{
    if (range->start > length)
        region_file_fail(file, "the start lies after the end of the sequence");
    if (range->end < range->start)
        range->end += length;
    if (range->end - range->start > length)
        region_file_fail(file, "the feature goes round its sequence more than once");
}

static bool clip_parts(lst_region_t *parts, size_t count, uint64_t length)
{
    bool clipped = false;
    for (lst_region_t *part = parts; part < parts + count; part++) {
        clipped |= part->end > length;
        part->start = part->start < length ? part->start : length;
        part->end = part->end < length ? part->end : length;
    }
    return clipped;
}

static const char *name_by_place(region_file_t *file, const char *sequence, lst_region_t range)
{
    char *name = buffer_room(&file->name, strlen(sequence) + 2 * MAX_DIGITS + sizeof ":-");
    char *to = put_string(put_string(name, sequence), ":");
    *put_number(put_string(put_number(to, range.start + 1), "-"), range.end) = '\0';
    return name;
}

wanted_record_t parse_feature(region_file_t *file, char *line)
{
    const settings_t *settings = file->settings;
    feature_columns_t columns = split_columns(file, line);
    lst_region_t range;
    const layout_t *layout = layout_of(&columns, &range);
    if (!layout)
        region_file_fail(file, "a BED line starts with a name and two whole numbers, and GFF has "
                               "them in columns 4 and 5");
    if (range.start < layout->origin)
        region_file_fail(file, "positions in GFF count from 1");
    file->is_gff = layout == &GFF;
    range.start -= layout->origin;
    range.sequence = find_sequence(file, columns.at[0], layout);
    bool circular = is_circular(file, range.sequence, file->is_gff ? columns.at[ATTRIBUTES] : "");
    if (range.start > range.end && !circular)
        region_file_fail(file, "the start lies after the end");
    lst_sequence_t sequence;
    MUST(lst_index_sequence(file->index, range.sequence, &sequence, &error));

    const char *name = columns.at[layout->name];
    wanted_record_t request = {.named = settings->name && *name && strcmp(name, ".") != 0,
                               .reverse = read_strand(file, &columns, layout)};
    request.name = request.named ? name : name_by_place(file, sequence.name, range);
    if (circular)
        fit_to_circle(file, &range, sequence.length);
    file->parts.size = 0;
    if (settings->split && layout == &BED && columns.count == MOST_COLUMNS)
        add_blocks(file, &columns, range);
    else
        add_part(file, range);
    lst_region_t *parts = (void *)file->parts.bytes;
    request.parts = parts;
    request.part_count = file->parts.size / sizeof *parts;
    request.clipped = !circular && clip_parts(parts, request.part_count, sequence.length);
    return request;
}
