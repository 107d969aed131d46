/* lstrie dot: draws a small trie for Graphviz. An index keeps its type-2 nodes implicit, so the
 * picture is taken from a live trie of the same sequences. */
#include "cli/target.h"
#include "program/buffer.h"
#include "program/output.h"
#include "program/paths.h"

#include <inttypes.h>
#include <lstrie/live.h>

/* That makes over a thousand nodes, and a picture several metres wide. */
enum { MAX_SYMBOLS = 500 };

static const option_t SUFFIX_LINKS_OPTION = {
    .name = "suffix-links",
    .help = "draw suffix links, dashed",
    SETS(OPTION_FLAG, suffix_links),
};

static const option_t FAST_LINKS_OPTION = {
    .name = "fast-links",
    .help = "draw each fast link to the bottom of its path",
    SETS(OPTION_FLAG, fast_links),
};

/* Nodes are drawn with their numbers in the order of the walk. */
typedef struct picture {
    const settings_t *settings;
    output_t output;
    const lst_live_t *live;
    buffer_t walked;
    const lst_live_node_t *nodes;
    size_t count;
} picture_t;

static _Noreturn void refuse_size(const char *path)
{
    fail("%s has more than %d symbols, and its trie is too large to look at; draw a part of it",
         input_name(path), MAX_SYMBOLS);
}

static void add_index(lst_live_t *live, const lst_index_t *index)
{
    for (uint64_t i = 0; i < lst_index_stats(index)->sequences; i++) {
        lst_sequence_t sequence;
        char symbols[MAX_SYMBOLS];
        MUST(lst_index_sequence(index, i, &sequence, &error));
        if (sequence.length > MAX_SYMBOLS)
            fail("the index is damaged: a sequence is longer than all of them together");
        MUST(lst_extract(index, &(lst_region_t){i, 0, sequence.length}, LST_STRAND_FORWARD,
                         LST_SPELL_AS_WRITTEN, symbols, &error));
        MUST(lst_live_begin(live, sequence.name, &error));
        MUST(lst_live_add(live, symbols, sequence.length, &error));
        MUST(lst_live_end(live, &error));
    }
}

static lst_live_t *grow_trie(const settings_t *settings)
{
    const char *path = settings->operands.at[0];
    lst_index_t *index = open_if_index(path);
    if (index && lst_index_stats(index)->symbols > MAX_SYMBOLS)
        refuse_size(path);
    lst_live_options_t options = {
        .size = sizeof options,
        .alphabet = (uint32_t)(index ? lst_index_stats(index)->alphabet : settings->alphabet),
        .max_symbols = MAX_SYMBOLS,
        .warn = relay_warning,
    };
    lst_live_t *live;
    MUST(lst_live_new(&options, &live, &error));

    lst_error_t error;
    if (index)
        add_index(live, index);
    else if (lst_live_add_files(live, &path, 1, &error) != LST_OK)
        error.status == LST_ERR_LIMIT ? refuse_size(path) : fail("%s", error.message);
    lst_index_close(index);
    return live;
}

static int keep_node(void *context, const lst_live_node_t *node)
{
    put_bytes(buffer_extend(context, sizeof *node), node, sizeof *node);
    return 0;
}

static size_t number_of(const picture_t *picture, uint64_t id)
{
    size_t number = 0;
    while (number < picture->count && picture->nodes[number].id != id)
        number++;
    return number;
}

/* Under its number, a leaf shows where its suffix starts, and a plus node the ends of its fast
 * link. Labels on the links themselves would pile up, and Graphviz loses some such edges. */
static void draw_label(picture_t *picture, size_t number)
{
    const lst_live_node_t *node = &picture->nodes[number];
    output_t *output = &picture->output;
    output_print(output, "label=<%zu%s", number, node->plus ? "+" : "");
    if (node->leaf && lst_live_stats(picture->live)->sequences > 1)
        output_print(output, "<br/>@%" PRIu64 ":%" PRIu64, node->sequence, node->start);
    else if (node->leaf)
        output_print(output, "<br/>@%" PRIu64, node->start);
    if (picture->settings->fast_links && node->plus)
        output_print(output, "<br/><font color='%s' point-size='9'>%zu..%zu</font>",
                     node->type == 2 ? "pink" : "red3", number_of(picture, node->fast_link_top),
                     number_of(picture, node->fast_link_bottom));
    output_print(output, ">");
}

static void draw_node(picture_t *picture, size_t number)
{
    const lst_live_node_t *node = &picture->nodes[number];
    output_t *output = &picture->output;
    output_print(output, "    n%zu [", number);
    draw_label(picture, number);
    output_print(output, ", class=\"type%" PRIu32 "\"%s%s];\n", node->type,
                 node->leaf ? ", shape=box" : "",
                 node->type == 2 ? ", fillcolor=black, fontcolor=white" : "");
    if (node->parent != LST_LIVE_NO_NODE)
        output_print(output, "    n%zu -> n%zu [label=\" %c\"];\n",
                     number_of(picture, node->parent), number, (char)node->letter);
}

static void draw_links(picture_t *picture, size_t number)
{
    const lst_live_node_t *node = &picture->nodes[number];
    if (picture->settings->suffix_links && node->suffix_link != LST_LIVE_NO_NODE)
        output_print(&picture->output,
                     "    n%zu -> n%zu [class=\"suffix-link\", style=dashed, color=gray55];\n",
                     number, number_of(picture, node->suffix_link));
    if (picture->settings->fast_links && node->plus)
        output_print(&picture->output, "    n%zu -> n%zu [class=\"fast-link\", color=red3];\n",
                     number, number_of(picture, node->fast_link_bottom));
}

static void draw(picture_t *picture)
{
    output_t *output = &picture->output;
    output_print(output,
                 "digraph lst {\n"
                 "    graph [bgcolor=white, nodesep=0.35, ranksep=0.4];\n"
                 "    node [fontname=Helvetica, fontsize=11, shape=circle, width=0.4, height=0.4,\n"
                 "          margin=0.04, style=filled, fillcolor=white];\n"
                 "    edge [fontname=Helvetica, fontsize=12, arrowhead=none, weight=10];\n");
    for (size_t i = 0; i < picture->count; i++)
        draw_node(picture, i);
    output_print(output, "    edge [arrowhead=vee, arrowsize=0.6, constraint=false, weight=0];\n");
    for (size_t i = 0; i < picture->count; i++)
        draw_links(picture, i);
    output_print(output, "}\n");
}

static void run(const settings_t *settings)
{
    check_inputs(settings->operands, settings->output);
    picture_t picture = {.settings = settings, .output = output_open(settings->output)};
    lst_live_t *live = grow_trie(settings);
    MUST(lst_live_walk(live, keep_node, &picture.walked, &error));
    picture.live = live;
    picture.nodes = (const lst_live_node_t *)picture.walked.bytes;
    picture.count = picture.walked.size / sizeof *picture.nodes;
    draw(&picture);
    output_close(&picture.output);
    buffer_free(&picture.walked);
    lst_live_free(live);
}

const command_t DOT_COMMAND = {
    .name = "dot",
    .summary = "draw a small trie for Graphviz",
    .synopsis = "[OPTION...] TARGET",
    .description =
        "Draws the trie of at most 500 symbols. Type-1 nodes are white and type-2 nodes\n"
        "black; + marks a plus node, and a leaf shows where its suffix starts after @.",
    .example = "printf '>s\\nGATTACA\\n' | lstrie dot --fast-links - | dot -Tsvg > trie.svg",
    OPTIONS(&SUFFIX_LINKS_OPTION, &FAST_LINKS_OPTION, &ALPHABET_OPTION, &OUTPUT_OPTION),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
