#include "cli/features.h"

#include "cli/arguments.h"
#include "cli/target.h"

enum { BLOCK_COUNT = 9, BLOCK_SIZES, BLOCK_STARTS, MOST_COLUMNS };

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
} columns_t;

/* Tabs part the columns, so that a name may hold spaces or be empty; without tabs, spaces do. */
static columns_t split_columns(char *line)
{
    const char *separator = strchr(line, '\t') ? "\t" : " ";
    columns_t columns = {.count = 0};
    for (size_t i = 0; i < MOST_COLUMNS; i++) {
        columns.count += line != NULL;
        line = line ? line + strspn(line, " ") : NULL;
        columns.at[i] = line ? strsep(&line, separator) : "";
    }
    return columns;
}

static bool read_range(const columns_t *columns, const layout_t *layout, lst_region_t *range)
{
    return columns->count >= layout->least_columns &&
           parse_number(columns->at[layout->start], &range->start) &&
           parse_number(columns->at[layout->end], &range->end) && range->start < UINT64_MAX;
}

static bool read_strand(const region_file_t *file, const columns_t *columns, const layout_t *layout)
{
    const char *strand = columns->at[layout->strand];
    if (*strand && (strand[1] || !strchr(layout == &GFF ? "+-.?" : "+-.", *strand)))
        region_file_fail(file, "the strand in column %zu is '%.40s', and not +, - or .",
                         layout->strand + 1, strand);
    if (*strand == '-' && !holds_dna(file->index))
        region_file_fail(file, "a protein has no - strand");
    return *strand == '-';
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

static void add_blocks(region_file_t *file, const columns_t *columns, lst_region_t whole)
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

request_t parse_feature(region_file_t *file, char *line)
{
    const settings_t *settings = file->settings;
    columns_t columns = split_columns(line);
    lst_region_t range;
    const layout_t *layout = read_range(&columns, &BED, &range) ? &BED : &GFF;
    if (!read_range(&columns, layout, &range))
        region_file_fail(file, "a BED line starts with a name and two whole numbers, and GFF has "
                               "them in columns 4 and 5");
    if (range.start < layout->origin)
        region_file_fail(file, "positions in GFF count from 1");
    range.start -= layout->origin;
    if (range.start > range.end && !settings->circular)
        region_file_fail(file, "the start lies after the end");
    lst_sequence_t sequence;
    lst_error_t error;
    if (lst_index_find_sequence(file->index, columns.at[0], &range.sequence, &error) != LST_OK ||
        lst_index_sequence(file->index, range.sequence, &sequence, &error) != LST_OK)
        region_file_fail(file, "%s", error.message);

    const char *name = columns.at[layout->name];
    request_t request = {.named = settings->name && *name && strcmp(name, ".") != 0,
                         .reverse = read_strand(file, &columns, layout)};
    request.name = request.named ? name : name_by_place(file, sequence.name, range);
    if (settings->circular)
        fit_to_circle(file, &range, sequence.length);
    file->parts.size = 0;
    if (settings->split && layout == &BED && columns.count == MOST_COLUMNS)
        add_blocks(file, &columns, range);
    else
        add_part(file, range);
    lst_region_t *parts = (void *)file->parts.bytes;
    request.parts = parts;
    request.part_count = file->parts.size / sizeof *parts;
    request.clipped = !settings->circular && clip_parts(parts, request.part_count, sequence.length);
    return request;
}
