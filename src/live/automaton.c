/* The suffix automaton of a real-time trie that grows left to right. That trie is the suffix tree
 * of the reversed text: its vertices are the states, and its Weiner links the transitions. */
#include "base/status.h"
#include "live/handle.h"

static lst_status_t check_kind(const lst_live_t *live, lst_error_t *error)
{
    TRY(lsti_live_check(live, error));
    if (!is_real_time(live) || live->options.direction != LST_LEFT_TO_RIGHT)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "only a trie of the kind LST_LIVE_REAL_TIME that grows left to right is a "
                    "suffix automaton");
    return LST_OK;
}

/* A trie that has never had a sequence has no tree yet, and is the start state alone. */
static lst_status_t read_state(const lst_live_t *live, const lst_state_t *state, point_t *point,
                               lst_error_t *error)
{
    TRY(check_kind(live, error));
    *point = ROOT_POINT;
    if (state->length == 0)
        return LST_OK;
    if (!live->tree || state->version != live->tree->version)
        return FAIL(error, LST_ERR_ARGUMENT, "the trie has changed since this state was reached");
    *point = (point_t){(vertex_t)state->id, (uint32_t)state->length};
    return LST_OK;
}

static lst_state_t state_at(const lst_live_t *live, point_t point)
{
    if (point.length == 0)
        return (lst_state_t){0};
    return (lst_state_t){point.below, point.length, live->tree->version};
}

lst_status_t lst_automaton_step(lst_live_t *live, lst_state_t *state, char letter, int *moved,
                                lst_error_t *error)
{
    point_t point;
    TRY(read_state(live, state, &point, error));
    *moved = live->tree && lsti_extend_left(live->tree, &point, live->query_codes[(uint8_t)letter]);
    if (*moved)
        *state = state_at(live, point);
    return LST_OK;
}

/* The accepting states are the last leaf and its ancestors. */
lst_status_t lst_automaton_accepts(lst_live_t *live, const lst_state_t *state, int *accepts,
                                   lst_error_t *error)
{
    point_t point;
    TRY(read_state(live, state, &point, error));
    *accepts = point.length == 0 || point.below == live->tree->last_leaf;
    if (*accepts || is_leaf(point.below) || !live->tree->last_leaf)
        return LST_OK;
    const euler_tour_t *tour = &live->tree->tour;
    token_t end = entering(leaf_at(live->tree, live->tree->last_leaf)->parent);
    *accepts = lsti_tour_in_order(tour, entering(point.below), end) &&
               lsti_tour_in_order(tour, end, leaving(point.below));
    return LST_OK;
}

lst_status_t lst_automaton_follow(lst_live_t *live, lst_state_t *state, lst_query_t stream,
                                  uint64_t *lengths, lst_error_t *error)
{
    point_t point;
    TRY(read_state(live, state, &point, error));
    suffix_tree_t *tree = live->tree;
    for (uint64_t i = 0; i < stream.length; i++) {
        uint8_t symbol = live->query_codes[((const uint8_t *)stream.symbols)[i]];
        while (tree && !lsti_extend_left(tree, &point, symbol) && point.length > 0) {
            point.below = *parent_of(tree, point.below);
            point.length = fork_at(tree, point.below)->depth;
        }
        lengths[i] = point.length;
    }
    *state = state_at(live, point);
    return LST_OK;
}

lst_status_t lst_automaton_size(lst_live_t *live, uint64_t *states, uint64_t *transitions,
                                lst_error_t *error)
{
    TRY(check_kind(live, error));
    suffix_tree_t *tree = live->tree;
    *states = tree ? 0 : 1;
    *transitions = 0;
    if (!tree)
        return LST_OK;
    lsti_pay_links(tree, UINT64_MAX);
    for (vertex_t at = ROOT_FORK; at; at = lsti_next_vertex(tree, at, ROOT_FORK)) {
        if (is_leaf(at) && lsti_edge_symbol(tree, at) == GAP)
            continue;
        ++*states;
        if (is_leaf(at))
            *transitions += leaf_at(tree, at)->longer != 0;
        for (unsigned symbol = 1; !is_leaf(at) && symbol <= tree->alphabet.size; symbol++)
            *transitions += *weiner_link(tree, at, symbol) != 0;
    }
    return LST_OK;
}
