#include "support/naive_lst.h"

#include "support/harness.h"

#include <stdlib.h>
#include <string.h>

/* A node of the uncompacted suffix trie: one distinct substring. */
typedef struct substring {
    struct substring *first_child, *next_sibling, *suffix_link;
    const char *string;
    size_t depth, run, start;
    size_t node; /* its index in the LST, or NAIVE_NONE */
} substring_t;

typedef struct {
    substring_t *substrings; /* the first is the root */
    size_t count;
} suffix_trie_t;

static char last_letter(const substring_t *substring)
{
    return substring->string[substring->depth - 1];
}

/* Finds or makes the child of `parent` that is like `wanted`. No two terminators are equal. */
static substring_t *extend(suffix_trie_t *trie, substring_t *parent, substring_t wanted)
{
    char letter = last_letter(&wanted);
    substring_t **link = &parent->first_child;
    for (; *link && last_letter(*link) <= letter; link = &(*link)->next_sibling)
        if (last_letter(*link) == letter && letter != '$')
            return *link;
    wanted.next_sibling = *link;
    *link = &trie->substrings[trie->count++];
    **link = wanted;
    return *link;
}

/* Before each letter, `ends[start]` is the substring that runs from `start` up to that letter. */
static void add_substrings(suffix_trie_t *trie, const char *text, size_t length, size_t run)
{
    substring_t **ends = allocate(length + 1, sizeof(substring_t *));
    for (size_t start = 0; start <= length; start++)
        ends[start] = trie->substrings;
    for (size_t end = 1; end <= length; end++)
        for (size_t start = end; start-- > 0;)
            ends[start] = extend(trie, ends[start],
                                 (substring_t){.suffix_link = ends[start + 1],
                                               .string = text + start,
                                               .depth = end - start,
                                               .run = run,
                                               .start = start,
                                               .node = NAIVE_NONE});
    free(ends);
}

static bool is_type1(const substring_t *substring)
{
    return substring->depth == 0 || !substring->first_child || substring->first_child->next_sibling;
}

static bool is_node(const substring_t *substring)
{
    return is_type1(substring) || is_type1(substring->suffix_link);
}

static void add_node(naive_lst_t *lst, substring_t *substring, size_t parent)
{
    substring->node = lst->count++;
    naive_node_t *node = &lst->nodes[substring->node];
    *node = (naive_node_t){.string = substring->string,
                           .depth = substring->depth,
                           .run = substring->run,
                           .start = substring->start,
                           .parent = parent,
                           .type = is_type1(substring) ? 1 : 2};
    if (parent != NAIVE_NONE) {
        node->letter = node->string[lst->nodes[parent].depth];
        node->leaf = !substring->first_child;
        node->plus = node->depth - lst->nodes[parent].depth > 1;
    }
    lst->type1_nodes += node->type == 1;
    lst->type2_nodes += node->type == 2;
    lst->plus_nodes += node->plus;
}

/* Lists the nodes in preorder, and notes the substring of each. */
static void list_nodes(naive_lst_t *lst, suffix_trie_t *trie, substring_t **substring_of)
{
    struct visit {
        substring_t *substring;
        size_t parent;
    } *stack = allocate(trie->count, sizeof *stack);
    size_t height = 0;
    stack[height++] = (struct visit){trie->substrings, NAIVE_NONE};
    while (height > 0) {
        struct visit visit = stack[--height];
        if (visit.substring->next_sibling)
            stack[height++] = (struct visit){visit.substring->next_sibling, visit.parent};
        if (is_node(visit.substring)) {
            add_node(lst, visit.substring, visit.parent);
            visit.parent = visit.substring->node;
            substring_of[visit.parent] = visit.substring;
        }
        if (visit.substring->first_child)
            stack[height++] = (struct visit){visit.substring->first_child, visit.parent};
    }
    free(stack);
}

static void set_links(naive_lst_t *lst, substring_t *const *substring_of, size_t index)
{
    naive_node_t *node = &lst->nodes[index];
    const substring_t *bottom = substring_of[index];
    node->suffix_link = index > 0 ? bottom->suffix_link->node : NAIVE_NONE;
    node->fast_link_top = node->fast_link_bottom = NAIVE_NONE;
    if (!node->plus)
        return;
    const substring_t *top = substring_of[node->parent];
    while (bottom->node != NAIVE_NONE && lst->nodes[bottom->node].parent == top->node) {
        top = top->suffix_link;
        bottom = bottom->suffix_link;
    }
    node->fast_link_top = top->node;
    node->fast_link_bottom = bottom->node;
}

static naive_lst_t build(const char *const *runs, size_t count, bool last_is_ended)
{
    size_t letters = 0, substrings = 1;
    for (size_t run = 0; run < count; run++) {
        size_t length = strlen(runs[run]) + 1;
        letters += length;
        substrings += length * (length + 1) / 2;
    }
    naive_lst_t lst = {.text = allocate(letters, 1),
                       .nodes = allocate(3 * letters + 1, sizeof *lst.nodes)};
    suffix_trie_t trie = {allocate(substrings, sizeof *trie.substrings), 1};
    trie.substrings[0].string = lst.text;

    char *text = lst.text;
    for (size_t run = 0; run < count; run++) {
        char *end = stpcpy(text, runs[run]);
        if (last_is_ended || run + 1 < count)
            *end++ = '$';
        add_substrings(&trie, text, (size_t)(end - text), run);
        text = end;
    }

    substring_t **substring_of = allocate(3 * letters + 1, sizeof(substring_t *));
    list_nodes(&lst, &trie, substring_of);
    for (size_t index = 0; index < lst.count; index++)
        set_links(&lst, substring_of, index);
    free(substring_of);
    free(trie.substrings);
    return lst;
}

naive_lst_t naive_lst(const char *const *runs, size_t count)
{
    return build(runs, count, true);
}

naive_lst_t naive_pre_lst(const char *const *runs, size_t count)
{
    return build(runs, count, false);
}

void naive_lst_free(naive_lst_t *lst)
{
    free(lst->nodes);
    free(lst->text);
}
