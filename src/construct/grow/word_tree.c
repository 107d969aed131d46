/* This is Ukkonen's algorithm with one change. A suffix link drops a whole word, and from a node
 * that holds no whole word it leads into the rule's automaton, which reads on to the next word's
 * start and only there returns to the root. */
#include "construct/grow/word_tree.h"

#include "base/status.h"

enum { NONE = 0, WORD_ROOT = 1, POSITIONS_PER_REPORT = 1 << 16 };
#define ENDLESS UINT32_MAX /* a leaf's depth */

/* Children are listed from the last in order to the first. */
typedef struct {
    uint64_t position : 56; /* of a suffix below it */
    uint64_t code : 8;      /* the first of the edge into it */
    uint32_t depth, link, child, sibling;
} word_vertex_t;

typedef struct {
    alphabet_t alphabet;
    text_t text;
    word_automaton_t automaton;
    word_vertex_t *vertices;
    uint32_t count;
    uint64_t steps;
    /* The active point: the suffix from `start` on has no leaf yet, and passes through `node`. */
    uint64_t origin, start;
    uint32_t node;
} word_tree_t;

static unsigned code_of(const word_tree_t *tree, uint64_t position)
{
    return code_at(tree->alphabet, tree->text, position);
}

/* Where the child for a code is listed, or would be. */
static uint32_t *place_in(word_tree_t *tree, uint32_t node, unsigned code)
{
    uint32_t *place = &tree->vertices[node].child;
    while (*place && tree->vertices[*place].code > code)
        place = &tree->vertices[*place].sibling;
    tree->steps++;
    return place;
}

static bool has_edge(const word_tree_t *tree, const uint32_t *place, unsigned code)
{
    return code != GAP && *place && tree->vertices[*place].code == code;
}

static uint32_t add_vertex(word_tree_t *tree, uint32_t *place, uint64_t position, unsigned code,
                           uint32_t depth)
{
    tree->vertices[++tree->count] =
        (word_vertex_t){position & (UINT64_MAX >> 8), (uint8_t)code, depth, .sibling = *place};
    return *place = tree->count;
}

/* Moves the active node down as far as `length` symbols of the active suffix go. Returns the place
 * of the edge on which they end, or NULL if they end at the node. This is Canonize. */
static uint32_t *descend(word_tree_t *tree, uint32_t length)
{
    for (uint32_t depth; (depth = tree->vertices[tree->node].depth) < length;) {
        uint32_t *place = place_in(tree, tree->node, code_of(tree, tree->start + depth));
        if (tree->vertices[*place].depth > length)
            return place;
        tree->node = *place;
    }
    return NULL;
}

/* Gives the active suffix its leaf if the symbol at `end` leads it out of the tree. `*fork` gets
 * the node at its first `end - start` symbols, if there is one by then. This is TestAndSplit. */
static bool branch_off(word_tree_t *tree, uint64_t end, uint32_t *fork)
{
    uint32_t length = (uint32_t)(end - tree->start), *place = descend(tree, length);
    unsigned code = code_of(tree, end);
    *fork = place ? NONE : tree->node;
    if (place) {
        uint32_t below = *place;
        word_vertex_t *lower = &tree->vertices[below];
        unsigned onward = code_of(tree, lower->position + length);
        if (onward == code && code != GAP)
            return false;
        *place = lower->sibling;
        *fork = add_vertex(tree, place, lower->position, lower->code, length);
        tree->vertices[*fork].child = below;
        lower->code = (uint8_t)onward;
        lower->sibling = NONE;
    }
    place = place_in(tree, *fork, code);
    if (has_edge(tree, place, code))
        return false;
    add_vertex(tree, place, tree->start, code, ENDLESS);
    return true;
}

/* Runs the automaton over the symbols that have been read. True if it gets back to the root. */
static bool reach_word(word_tree_t *tree, uint64_t end)
{
    for (; tree->start <= end; tree->start++, tree->steps++)
        if (code_of(tree, tree->start) != GAP &&
            starts_word(&tree->automaton, tree->alphabet, tree->text, tree->origin, tree->start))
            return true;
    return false;
}

/* Reads the symbol at `end`. A gap ends every suffix so far. */
static void update(word_tree_t *tree, uint64_t end)
{
    uint32_t unlinked = NONE, fork;
    for (bool goes_on = reach_word(tree, end); goes_on;) {
        goes_on = branch_off(tree, end, &fork);
        if (unlinked)
            tree->vertices[unlinked].link = fork;
        if (!goes_on)
            break;
        uint64_t previous = tree->start++;
        goes_on = reach_word(tree, end);
        uint64_t word = tree->start - previous;
        unlinked = tree->vertices[fork].depth > word ? fork : NONE;
        const word_vertex_t *active = &tree->vertices[tree->node];
        tree->node = active->depth > word ? active->link : WORD_ROOT;
    }
}

static lst_status_t read_sequences(word_tree_t *tree, const sequence_table_t *sequences,
                                   meter_t *meter, lst_error_t *error)
{
    for (size_t number = 0; number < sequences->entries.count; number++) {
        tree->origin = sequences->entries.at[number].start;
        for (uint64_t end = tree->origin; end < sequence_end(sequences, number); end++) {
            update(tree, end);
            if (end % POSITIONS_PER_REPORT == 0)
                TRY(lsti_meter_advance(meter, 0, error));
        }
    }
    return LST_OK;
}

/* No link leads to the word after an initial M. There is at most one in a sequence, so inserting
 * them from the root, once links are no longer needed, takes linear time too. */
static bool add_extra_words(word_tree_t *tree, const sequence_table_t *sequences)
{
    bool any = false;
    for (size_t number = 0; number < sequences->entries.count; number++) {
        uint64_t origin = sequences->entries.at[number].start;
        if (!has_extra_start(&tree->automaton, tree->alphabet, tree->text, origin))
            continue;
        any = true;
        tree->node = WORD_ROOT;
        tree->start = origin + 1;
        for (uint64_t end = tree->start; !branch_off(tree, end, &(uint32_t){0});)
            end++;
    }
    return any;
}

static bool list_leaves(const word_tree_t *tree, leaf_t *leaves, uint64_t count)
{
    typedef struct {
        uint32_t vertex, parent_depth;
    } pending_t;
    VECTOR(pending_t) stack = {0};
    pending_t next = {tree->vertices[WORD_ROOT].child, 0};
    bool has_room = true;
    for (uint64_t rank = count; has_room && rank > 0;) {
        const word_vertex_t *vertex = &tree->vertices[next.vertex];
        if (vertex->sibling)
            has_room = vector_push(&stack, (pending_t){vertex->sibling, next.parent_depth});
        if (vertex->depth != ENDLESS) {
            next = (pending_t){vertex->child, vertex->depth};
            continue;
        }
        next = stack.count > 0 ? stack.at[--stack.count] : (pending_t){NONE, 0};
        leaves[--rank] = (leaf_t){vertex->position, next.parent_depth};
    }
    vector_free(&stack);
    return has_room;
}

static int compare_positions(const void *left, const void *right)
{
    uint64_t one = ((const leaf_t *)left)->position, other = ((const leaf_t *)right)->position;
    return (one > other) - (one < other);
}

/* Equal suffixes go by position, which the extra words came too late for. */
static void order_equals(const word_tree_t *tree, leaf_t *leaves, uint64_t count)
{
    for (uint64_t first = 0, end; first < count; first = end) {
        for (end = first + 1;
             end < count && code_of(tree, leaves[end].position + leaves[end].shared) == GAP;)
            end++;
        if (end - first == 1)
            continue;
        uint32_t before = leaves[first].shared, length = leaves[first + 1].shared;
        qsort(leaves + first, end - first, sizeof *leaves, compare_positions);
        for (uint64_t rank = first; rank < end; rank++)
            leaves[rank].shared = rank == first ? before : length;
    }
}

lst_status_t lsti_grow_words(const sequence_table_t *sequences, const word_rule_t *rule,
                             leaf_t *leaves, uint64_t count, meter_t *meter, uint64_t *steps,
                             lst_error_t *error)
{
    pages_t memory = {0};
    if (!lsti_pages_reserve(&memory, (2 * count + 2) * sizeof(word_vertex_t)))
        return FAIL_MEMORY(error);
    word_tree_t tree = {
        sequences->alphabet, text_of(sequences), lsti_word_automaton(rule, spelling_in(sequences)),
        memory.at,           .count = WORD_ROOT, .node = WORD_ROOT};
    lst_status_t status = read_sequences(&tree, sequences, meter, error);
    bool has_extras = status == LST_OK && add_extra_words(&tree, sequences);
    if (status == LST_OK && !list_leaves(&tree, leaves, count))
        status = FAIL_MEMORY(error);
    if (status == LST_OK && has_extras)
        order_equals(&tree, leaves, count);
    *steps += tree.steps;
    lsti_pages_free(&memory);
    return status;
}
