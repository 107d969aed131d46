#include "cli/plot/draw.h"

#include "cli/plot/xml.h"

#include <inttypes.h>

/* In pixels, from the top left corner of the square that holds the matches. */
enum { SIDE = 800, LEFT_MARGIN = 84, BOTTOM_MARGIN = 100, GAP = 6, TICK = 5 };
enum { TEXT_HEIGHT = 14, CHARACTER_WIDTH = 8 };

/* In characters. A longer name is whole in its tooltip, unless it is longer than that too. */
enum { LONGEST_LABEL = 31, LONGEST_CAPTION = 61, LONGEST_TOOLTIP = 255 };

enum { MOST_TICKS = 10, SHADES = 4, SHADE_RATIO = 4 };

/* Blue and vermilion, from Okabe and Ito's palette for colour-blind readers. */
static const char *const COLOURS[PLOT_STRANDS] = {"#0072b2", "#d55e00"};

/* An axis as it lies in the picture. */
typedef struct {
    const axis_t *axis;
    bool is_upright;
} border_t;

static double scale_of(const axis_t *axis)
{
    return (double)SIDE / (double)(axis->length > 0 ? axis->length : 1);
}

static double pixel_of(border_t edge, uint64_t position)
{
    double distance = (double)position * scale_of(edge.axis);
    return edge.is_upright ? (double)SIDE - distance : distance;
}

/* ---- Matches ---- */

/* Cells with less than this get the faintest shade: chance matches, which are spread evenly, and
 * those that would fill only a speck of a cell. */
static uint64_t background_of(const plot_t *plot)
{
    uint64_t total = 0, cells = (plot->target.length / plot->cell_width + 1) *
                                (plot->queries.length / plot->cell_height + 1);
    for (size_t row = 0; row < GRID_ROWS; row++)
        for (size_t column = 0; column < GRID_COLUMNS; column++)
            total += plot->grid[row][column].symbols[0] + plot->grid[row][column].symbols[1];
    uint64_t speck = cell_diagonal(plot) / 128, twice_mean = 2 * total / cells;
    return 1 + (twice_mean > speck ? twice_mean : speck);
}

/* A cell takes the colour of the strand that has more in it. SHADES means none. */
static unsigned shade_of(const grid_cell_t *cell, unsigned strand, uint64_t background)
{
    uint64_t symbols = cell->symbols[strand];
    if (symbols == 0 || strand != (cell->symbols[1] > cell->symbols[0]))
        return SHADES;
    unsigned shade = 0;
    for (; shade + 1 < SHADES && symbols >= background; background *= SHADE_RATIO)
        shade++;
    return shade;
}

/* A stroke for each run of cells. */
static void draw_shade(buffer_t *svg, const plot_t *plot, unsigned strand, unsigned shade,
                       uint64_t background)
{
    static const char *const opacities[SHADES] = {".18", ".45", ".75", "1"};
    buffer_print(svg, "<path stroke=\"%s\" stroke-opacity=\"%s\" d=\"M0 0", COLOURS[strand],
                 opacities[shade]);
    for (int row = 0; row < GRID_ROWS; row++) {
        for (int start = 0, end, pen = 0; start < GRID_COLUMNS; start = end + 1) {
            for (end = start; end < GRID_COLUMNS &&
                              shade_of(&plot->grid[row][end], strand, background) == shade;)
                end++;
            if (end == start)
                continue;
            if (pen == 0)
                buffer_print(svg, "\nM%d %d.5h%d", start, row, end - start);
            else
                buffer_print(svg, "m%d 0h%d", start - pen, end - start);
            pen = end;
        }
    }
    buffer_print(svg, "\"/>\n");
}

static void draw_grid(buffer_t *svg, const plot_t *plot)
{
    buffer_print(svg, "<g id=\"shades\" transform=\"matrix(%g 0 0 %g 0 %d)\">\n",
                 (double)plot->cell_width * scale_of(&plot->target),
                 -(double)plot->cell_height * scale_of(&plot->queries), SIDE);
    uint64_t background = background_of(plot);
    for (unsigned strand = 0; strand < PLOT_STRANDS; strand++)
        for (unsigned shade = 0; shade < SHADES; shade++)
            draw_shade(svg, plot, strand, shade, background);
    buffer_print(svg, "</g>\n");
}

/* Beside a grid, a match within one cell would stand out for no reason. */
static bool is_drawn(const plot_t *plot, const plotted_match_t *line)
{
    return plot->shortest_line == 0 || line->length >= cell_diagonal(plot);
}

/* Round ends make a dot of a match that is shorter than a pixel. */
static void draw_lines(buffer_t *svg, const plot_t *plot, bool is_reverse)
{
    border_t across = {&plot->target, false}, up = {&plot->queries, true};
    buffer_print(svg,
                 "<path id=\"%s\" stroke=\"%s\" stroke-width=\"2\" stroke-linecap=\"round\" d=\"",
                 is_reverse ? "reverse" : "forward", COLOURS[is_reverse]);
    for (size_t i = 0; i < plot->lines.count; i++) {
        const plotted_match_t *line = &plot->lines.at[i];
        uint64_t ends[2] = {line->x, line->x + line->length};
        if (line->is_reverse == is_reverse && is_drawn(plot, line))
            buffer_print(svg, "\nM%.1f %.1fL%.1f %.1f", pixel_of(across, ends[is_reverse]),
                         pixel_of(up, line->y), pixel_of(across, ends[!is_reverse]),
                         pixel_of(up, line->y + line->length));
    }
    buffer_print(svg, "\"/>\n");
}

/* ---- The sequences' bounds and names ---- */

static void draw_bound(buffer_t *svg, border_t edge, uint64_t position)
{
    if (position > 0 && position < edge.axis->length)
        buffer_print(svg,
                     edge.is_upright ? "<path d=\"M0 %.1fH%d\"/>\n" : "<path d=\"M%.1f 0V%d\"/>\n",
                     pixel_of(edge, position), SIDE);
}

/* A bar beside the frame stands for the bounds of sequences that are too narrow to have their own.
 */
static void draw_crowd(buffer_t *svg, border_t edge, uint64_t start, uint64_t end)
{
    if (start < end)
        buffer_print(svg, "<path stroke-width=\"4\" d=\"M%.1f %.1f%c%.1f\"/>\n",
                     edge.is_upright ? (double)SIDE + 2.5 : pixel_of(edge, start),
                     edge.is_upright ? pixel_of(edge, start) : -2.5, edge.is_upright ? 'V' : 'H',
                     pixel_of(edge, end));
}

/* Returns whether any sequence was too narrow. */
static bool draw_bounds(buffer_t *svg, border_t edge)
{
    uint64_t drawn = 0, covered = 0;
    buffer_print(svg, "<g class=\"bounds\" stroke=\"#bbb\">\n");
    for (size_t i = 0; i < edge.axis->kept.count; i++) {
        const axis_sequence_t *sequence = &edge.axis->kept.at[i];
        if (!is_wide(edge.axis, sequence))
            continue;
        draw_crowd(svg, edge, drawn, sequence->start);
        if (sequence->start > drawn)
            draw_bound(svg, edge, sequence->start);
        drawn = sequence->start + sequence->length;
        draw_bound(svg, edge, drawn);
        covered += sequence->length;
    }
    draw_crowd(svg, edge, drawn, edge.axis->length);
    buffer_print(svg, "</g>\n");
    return covered < edge.axis->length;
}

/* The names along one edge. None may run into another. */
typedef struct {
    border_t edge;
    bool is_taken[SIDE + 2 * TEXT_HEIGHT];
    int depth; /* how far they reach from the frame */
} labels_t;

static bool take_room(labels_t *labels, double middle, int size)
{
    bool *first = labels->is_taken + (int)((double)TEXT_HEIGHT + middle - size / 2.0);
    if (memchr(first, true, (size_t)size))
        return false;
    memset(first, true, (size_t)size);
    return true;
}

/* A name above the frame is turned unless its sequence is wide enough for it. */
static void draw_name(buffer_t *svg, labels_t *labels, const axis_sequence_t *sequence)
{
    border_t edge = labels->edge;
    double start = pixel_of(edge, sequence->start);
    double end = pixel_of(edge, sequence->start + sequence->length), middle = (start + end) / 2;
    size_t characters = count_characters(sequence->name);
    int width = CHARACTER_WIDTH * (int)(characters < LONGEST_LABEL ? characters : LONGEST_LABEL);
    bool lies_along = !edge.is_upright && width <= end - start;
    if (!take_room(labels, middle, lies_along ? width : TEXT_HEIGHT - 1))
        return;
    int depth = lies_along ? TEXT_HEIGHT : width;
    labels->depth = depth > labels->depth ? depth : labels->depth;

    buffer_print(svg, "<g><title>");
    print_xml_text(svg, sequence->name, LONGEST_TOOLTIP);
    buffer_print(svg, "</title>");
    if (edge.is_upright)
        buffer_print(svg, "<text x=\"%d\" y=\"%.1f\">", SIDE + TICK + GAP, middle + 4);
    else if (lies_along)
        buffer_print(svg, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">", middle, -TICK - GAP);
    else
        buffer_print(svg, "<text transform=\"translate(%.1f %d) rotate(-90)\">", middle + 4,
                     -TICK - GAP);
    print_xml_text(svg, sequence->name, LONGEST_LABEL);
    buffer_print(svg, "</text></g>\n");
}

static int longer_first(const void *first, const void *second)
{
    const axis_sequence_t *a = first, *b = second;
    if (a->length != b->length)
        return a->length > b->length ? -1 : 1;
    return (a->start > b->start) - (a->start < b->start);
}

/* Returns the margin that they need. */
static int draw_names(buffer_t *svg, border_t edge)
{
    size_t count = edge.axis->kept.count;
    axis_sequence_t *sequences = allocate(count + 1, sizeof *sequences);
    for (size_t i = 0; i < count; i++)
        sequences[i] = edge.axis->kept.at[i];
    qsort(sequences, count, sizeof *sequences, longer_first);
    labels_t labels = {.edge = edge, .depth = TEXT_HEIGHT};
    for (size_t i = 0; i < count; i++)
        draw_name(svg, &labels, &sequences[i]);
    free(sequences);
    return TICK + 2 * GAP + labels.depth;
}

/* ---- Scales and the legend ---- */

/* 1, 2 or 5 times a power of ten. */
static uint64_t tick_spacing(uint64_t length)
{
    uint64_t power = 1;
    while (5 * power * MOST_TICKS < length)
        power *= 10;
    return power * (power * MOST_TICKS >= length ? 1 : 2 * power * MOST_TICKS >= length ? 2 : 5);
}

static void draw_tick(buffer_t *svg, border_t edge, uint64_t position, uint64_t unit)
{
    double at = pixel_of(edge, position);
    if (edge.is_upright)
        buffer_print(svg,
                     "<path stroke=\"#000\" d=\"M0 %.1fh%d\"/>"
                     "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">",
                     at, -TICK, -TICK - GAP, at + 4);
    else
        buffer_print(svg,
                     "<path stroke=\"#000\" d=\"M%.1f %dv%d\"/>"
                     "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">",
                     at, SIDE, TICK, at, SIDE + TICK + TEXT_HEIGHT);
    buffer_print(svg, "%g</text>\n", (double)position / (double)unit);
}

static void draw_scale(buffer_t *svg, border_t edge, const char *caption, bool is_dna)
{
    static const char *const units[][4] = {
        {"residues", "thousand residues", "million residues", "billion residues"},
        {"bp", "kbp", "Mbp", "Gbp"}};
    const axis_t *axis = edge.axis;
    uint64_t unit = 1, power = 0, spacing = tick_spacing(axis->length);
    for (; power < 3 && axis->length >= 2000 * unit; power++)
        unit *= 1000;
    for (uint64_t position = 0; position <= axis->length; position += spacing)
        draw_tick(svg, edge, position, unit);
    buffer_print(
        svg, "<text font-size=\"14\" text-anchor=\"middle\" transform=\"translate(%d %d)%s\">",
        edge.is_upright ? 2 * TEXT_HEIGHT - LEFT_MARGIN : SIDE / 2,
        edge.is_upright ? SIDE / 2 : SIDE + 3 * TEXT_HEIGHT, edge.is_upright ? " rotate(-90)" : "");
    print_xml_text(svg, caption, LONGEST_CAPTION);
    if (axis->sequences != 1)
        buffer_print(svg, ", %" PRIu64 " sequences", axis->sequences);
    buffer_print(svg, " (%s)</text>\n", units[is_dna][power]);
}

/* Leaves its text open. */
static void begin_key(buffer_t *svg, int column, const char *colour)
{
    int x = column * SIDE / 3, y = SIDE + 5 * TEXT_HEIGHT;
    buffer_print(svg,
                 "<path stroke=\"%s\" stroke-width=\"4\" d=\"M%d %dh20\"/><text x=\"%d\" y=\"%d\">",
                 colour, x, y - 4, x + 20 + GAP, y);
}

static void draw_legend(buffer_t *svg, const plot_t *plot, bool is_dna, bool has_crowds)
{
    static const char *const strands[PLOT_STRANDS] = {"forward", "reverse"};
    for (int strand = 0; strand < (is_dna ? PLOT_STRANDS : 1); strand++) {
        begin_key(svg, strand, COLOURS[strand]);
        buffer_print(svg, "%" PRIu64 " %s %s</text>\n", plot->matches[strand], strands[strand],
                     plural(plot->matches[strand], "match", "matches"));
    }
    if (has_crowds) {
        begin_key(svg, PLOT_STRANDS, "#bbb");
        buffer_print(svg, "sequences too short to outline</text>\n");
    }
    if (plot->shortest_line > 0)
        buffer_print(svg,
                     "<text y=\"%d\">Short matches are drawn as shades: the darker, the more "
                     "of the sequences match there.</text>\n",
                     SIDE + 6 * TEXT_HEIGHT + GAP);
}

void draw_plot(buffer_t *svg, const plot_t *plot, captions_t captions)
{
    border_t across = {&plot->target, false}, up = {&plot->queries, true};
    buffer_t names = {0};
    int top = draw_names(&names, across), right = draw_names(&names, up);
    int width = LEFT_MARGIN + SIDE + right, height = top + SIDE + BOTTOM_MARGIN;
    buffer_print(svg,
                 "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                 "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                 "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"12\">\n"
                 "<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n"
                 "<g transform=\"translate(%d %d)\">\n<g fill=\"none\">\n",
                 width, height, width, height, width, height, LEFT_MARGIN, top);
    if (plot->shortest_line > 0)
        draw_grid(svg, plot);
    bool has_crowds = draw_bounds(svg, across);
    has_crowds |= draw_bounds(svg, up);
    draw_lines(svg, plot, false);
    draw_lines(svg, plot, true);
    buffer_print(svg, "<rect width=\"%d\" height=\"%d\" stroke=\"#000\"/>\n</g>\n%s", SIDE, SIDE,
                 names.size > 0 ? names.bytes : "");
    draw_scale(svg, across, captions.target, captions.is_dna);
    draw_scale(svg, up, captions.queries, captions.is_dna);
    draw_legend(svg, plot, captions.is_dna, has_crowds);
    buffer_print(svg, "</g>\n</svg>\n");
    buffer_free(&names);
}
