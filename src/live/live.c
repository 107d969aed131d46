/* The live trie's life: making it, and feeding it sequences, runs and symbols. */
#include "base/bits.h"
#include "base/status.h"
#include "construct/input.h"
#include "live/handle.h"

#include <inttypes.h>

/* Positions, of symbols and terminators together, then fit 32 bits. */
#define MAX_LIVE_SYMBOLS LST_MAX_SEQUENCE_LENGTH

static void count_bytes(lst_live_t *live)
{
    if (live->tree) {
        live->trie.stats.bytes = suffix_tree_bytes(live->tree);
        live->trie.stats.type1_nodes = live->tree->forks.held + (uint64_t)live->tree->leaves.held;
        return;
    }
    size_t table_bytes = lsti_live_sequences_bytes(&live->sequences);
    live->trie.stats.bytes = trie_bytes(&live->trie) + table_bytes;
    live->trie.bytes_beside = table_bytes + live->reading_bytes;
}

void lsti_live_set_alphabet(lst_live_t *live, lst_alphabet_t kind)
{
    lsti_trie_reset(&live->trie, alphabet_of(kind));
    live->trie.stats.alphabet = kind;
    if (live->tree && live->tree->alphabet.size != live->trie.alphabet.size) {
        lsti_suffix_tree_free(live->tree); /* left by a first sequence that was refused */
        live->tree = NULL;
    }
    lsti_reference_codes(live->trie.alphabet, live->reference_codes);
    lsti_query_codes(live->trie.alphabet, live->query_codes);
    count_bytes(live);
}

lst_status_t lst_live_new(const lst_live_options_t *options, lst_live_t **live, lst_error_t *error)
{
    *live = NULL;
    lst_live_options_t own;
    TRY(lsti_read_options(&own, sizeof own, options, error));
    if (own.direction > LST_RIGHT_TO_LEFT)
        return FAIL(error, LST_ERR_ARGUMENT, "there is no direction %" PRIu32, own.direction);
    if (own.alphabet > LST_ALPHABET_PROTEIN)
        return FAIL(error, LST_ERR_ARGUMENT, "there is no alphabet %" PRIu32, own.alphabet);
    if (own.kind > LST_LIVE_REAL_TIME)
        return FAIL(error, LST_ERR_ARGUMENT, "there is no kind of live trie %" PRIu64, own.kind);
    if (own.max_symbols == 0 || own.max_symbols > MAX_LIVE_SYMBOLS)
        own.max_symbols = MAX_LIVE_SYMBOLS;

    lst_live_t *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->options = own;
    made->trie.direction = (lst_direction_t)own.direction;
    made->trie.memory_limit = own.memory ? own.memory : lsti_memory_allowed();
    lst_status_t status = lsti_make_room(&made->trie, error);
    if (status != LST_OK) {
        lst_live_free(made);
        return status;
    }
    lsti_live_set_alphabet(made, (lst_alphabet_t)own.alphabet);
    *live = made;
    return LST_OK;
}

void lst_live_free(lst_live_t *live)
{
    if (!live)
        return;
    lsti_trie_free(&live->trie);
    lsti_suffix_tree_free(live->tree);
    lsti_live_sequences_free(&live->sequences);
    vector_free(&live->decompactor.pending);
    vector_free(&live->hits);
    free(live);
}

lst_status_t lsti_live_check(const lst_live_t *live, lst_error_t *error)
{
    if (live->failure == LST_OK)
        return LST_OK;
    return FAIL(error, live->failure, "the live trie ran out of room, and can only be freed");
}

/* The newest sequence's header and its length so far. */
static lst_record_t open_sequence(const lst_live_t *live)
{
    if (live->tree) {
        const held_sequence_t *held = held_sequence(&live->tree->held, live->tree->open_sequence);
        return (lst_record_t){
            .header = held->header, .name_length = held->name_length, .length = held->length};
    }
    const live_sequence_t *own = vector_last(&live->sequences.list);
    return (lst_record_t){
        .header = own->header, .name_length = own->name_length, .length = own->length};
}

lst_status_t lsti_live_check_open(const lst_live_t *live, bool open, lst_error_t *error)
{
    TRY(lsti_live_check(live, error));
    if (open && !live->sequence_is_open)
        return FAIL(error, LST_ERR_ARGUMENT, "no sequence is open; call lst_live_begin first");
    if (!open && live->sequence_is_open)
        return FAIL(error, LST_ERR_ARGUMENT, "sequence '%.*s' is open; call lst_live_end first",
                    (int)min_u64(open_sequence(live).name_length, 200), open_sequence(live).header);
    return LST_OK;
}

/* ---- Runs ---- */

static bool run_is_open(const lst_live_t *live)
{
    return live->trie.last_leaf != NO_NODE || live->trie.active.locus.depth > 0;
}

static lst_status_t grow(live_trie_t *trie, uint8_t symbol, lst_error_t *error)
{
    return trie->direction == LST_LEFT_TO_RIGHT ? lsti_append(trie, symbol, error)
                                                : lsti_prepend(trie, symbol, error);
}

static lst_status_t add_terminator(lst_live_t *live, lst_error_t *error)
{
    TRY(grow(&live->trie, TERMINATOR, error));
    vector_last(&live->sequences.runs)->terminator = live->trie.last_leaf;
    return LST_OK;
}

static lst_status_t begin_run(lst_live_t *live, lst_error_t *error)
{
    live_sequences_t *sequences = &live->sequences;
    live_run_t run = {.sequence = (uint32_t)(sequences->list.count - 1),
                      .offset = vector_last(&sequences->list)->length,
                      .position = live->trie.clock};
    if (!vector_push(&sequences->runs, run))
        return FAIL_MEMORY(error);
    return live->trie.direction == LST_RIGHT_TO_LEFT ? add_terminator(live, error) : LST_OK;
}

static lst_status_t end_run(lst_live_t *live, lst_error_t *error)
{
    if (run_is_open(live) && live->trie.direction == LST_LEFT_TO_RIGHT)
        TRY(add_terminator(live, error));
    live->trie.last_leaf = NO_NODE;
    return LST_OK;
}

static lst_status_t add_letter(lst_live_t *live, char letter, lst_error_t *error)
{
    uint8_t code = live->reference_codes[(uint8_t)letter];
    if (code == GAP) {
        TRY(end_run(live, error));
    } else {
        if (!run_is_open(live))
            TRY(begin_run(live, error));
        TRY(grow(&live->trie, code, error));
        vector_last(&live->sequences.runs)->length++;
    }
    if (!lsti_live_note_letter(&live->sequences, live->trie.alphabet, letter, code))
        return FAIL_MEMORY(error);
    live->trie.stats.symbols++;
    return LST_OK;
}

/* ---- The real-time kind ---- */

static lst_status_t check_budget(const lst_live_t *live, lst_error_t *error)
{
    if (suffix_tree_bytes(live->tree) + live->reading_bytes <= live->trie.memory_limit)
        return LST_OK;
    return FAIL(error, LST_ERR_MEMORY,
                "the live trie has filled its %" PRIu64 "M of memory with %" PRIu64 " symbols",
                live->trie.memory_limit >> 20, live->trie.stats.symbols);
}

static lst_status_t begin_in_real_time(lst_live_t *live, const lst_record_t *record,
                                       lst_error_t *error)
{
    if (!live->tree)
        live->tree =
            lsti_suffix_tree_new(live->trie.alphabet, live->reference_codes, &live->trie.stats);
    if (!live->tree)
        return FAIL_MEMORY(error);
    TRY(check_budget(live, error));
    return lsti_weiner_begin(live->tree, live->trie.stats.sequences, record) ? LST_OK
                                                                             : FAIL_MEMORY(error);
}

static lst_status_t add_in_real_time(lst_live_t *live, char letter, lst_error_t *error)
{
    TRY(check_budget(live, error));
    if (!lsti_weiner_add(live->tree, letter))
        return FAIL_MEMORY(error);
    live->trie.stats.symbols++;
    return LST_OK;
}

static lst_status_t find_held(const lst_live_t *live, uint64_t number, held_entry_t **entry,
                              lst_error_t *error)
{
    *entry = lsti_held_find(&live->tree->held, number);
    if (!*entry)
        return FAIL(error, LST_ERR_ARGUMENT, "sequence %" PRIu64 " has been removed", number);
    return LST_OK;
}

/* ---- Sequences ---- */

static lst_status_t check_number(const lst_live_t *live, uint64_t number, lst_error_t *error)
{
    if (number >= live->trie.stats.sequences)
        return FAIL(error, LST_ERR_ARGUMENT, "there is no sequence %" PRIu64 " among %" PRIu64,
                    number, live->trie.stats.sequences);
    return LST_OK;
}

lst_status_t lst_live_begin(lst_live_t *live, const char *header, lst_error_t *error)
{
    TRY(lsti_live_check_open(live, false, error));
    lst_record_t record;
    TRY(lsti_record_from_header(header, &record, error));
    if (live->trie.stats.sequences - live->trie.stats.removed == LST_MAX_SEQUENCES)
        return FAIL(error, LST_ERR_LIMIT, "more than %" PRIu64 " sequences", LST_MAX_SEQUENCES);
    if (is_real_time(live))
        TRY(begin_in_real_time(live, &record, error));
    else if (!lsti_live_note_sequence(&live->sequences, &record))
        return FAIL_MEMORY(error);
    if (live->trie.stats.alphabet == LST_ALPHABET_AUTO)
        lsti_live_set_alphabet(live, LST_ALPHABET_DNA);
    live->sequence_is_open = true;
    live->trie.stats.sequences++;
    count_bytes(live);
    return LST_OK;
}

lst_status_t lsti_live_check_letters(const lst_live_t *live, const lst_record_t *record,
                                     const char *file, uint64_t start, lst_error_t *error)
{
    char place[PLACE_SIZE];
    if (record->length > live->options.max_symbols - live->trie.stats.symbols)
        return FAIL(error, LST_ERR_LIMIT, "%s: this live trie holds at most %" PRIu64 " symbols",
                    lsti_record_place(place, record, file, record->line),
                    live->options.max_symbols);
    for (uint64_t i = 0; i < record->length; i++) {
        uint8_t byte = (uint8_t)record->symbols[i];
        if (live->reference_codes[byte] == FOREIGN)
            return lsti_fail_foreign(lsti_record_place(place, record, file, record->protein_line),
                                     byte, start + i, error);
    }
    return LST_OK;
}

lst_status_t lst_live_add(lst_live_t *live, const char *symbols, uint64_t length,
                          lst_error_t *error)
{
    TRY(lsti_live_check_open(live, true, error));
    if (!symbols && length > 0)
        return FAIL(error, LST_ERR_ARGUMENT, "the symbols are missing");
    bool forward = live->trie.direction == LST_LEFT_TO_RIGHT;
    lst_record_t piece = open_sequence(live);
    uint64_t start = forward ? piece.length : 0;
    piece.symbols = symbols;
    piece.length = length;
    TRY(lsti_live_check_letters(live, &piece, NULL, start, error));
    for (uint64_t i = 0; i < length && live->failure == LST_OK; i++) {
        char letter = symbols[forward ? i : length - 1 - i];
        live->failure =
            live->tree ? add_in_real_time(live, letter, error) : add_letter(live, letter, error);
    }
    count_bytes(live);
    return live->failure;
}

lst_status_t lst_live_end(lst_live_t *live, lst_error_t *error)
{
    TRY(lsti_live_check_open(live, true, error));
    live->sequence_is_open = false;
    if (!live->tree)
        live->failure = end_run(live, error);
    count_bytes(live);
    return live->failure;
}

lst_status_t lst_live_remove(lst_live_t *live, uint64_t number, lst_error_t *error)
{
    TRY(lsti_live_check(live, error));
    if (!is_real_time(live))
        return FAIL(error, LST_ERR_ARGUMENT,
                    "only a trie of the kind LST_LIVE_REAL_TIME can remove a sequence");
    TRY(check_number(live, number, error));
    if (number == live->trie.stats.sequences - 1)
        TRY(lsti_live_check_open(live, false, error));
    held_entry_t *entry;
    TRY(find_held(live, number, &entry, error));
    live->trie.stats.symbols -= held_sequence(&live->tree->held, entry->item)->length;
    live->trie.stats.removed++;
    lsti_forget(live->tree, entry);
    count_bytes(live);
    return LST_OK;
}

const lst_live_stats_t *lst_live_stats(const lst_live_t *live)
{
    return &live->trie.stats;
}

lst_status_t lst_live_sequence(const lst_live_t *live, uint64_t number, lst_sequence_t *sequence,
                               lst_error_t *error)
{
    TRY(check_number(live, number, error));
    if (live->tree) {
        held_entry_t *entry;
        TRY(find_held(live, number, &entry, error));
        const held_sequence_t *held = held_sequence(&live->tree->held, entry->item);
        *sequence = (lst_sequence_t){held->name, held->header + held->name_length, held->length};
        return LST_OK;
    }
    const live_sequence_t *own = &live->sequences.list.at[number];
    *sequence = (lst_sequence_t){own->name, own->header + own->name_length, own->length};
    return LST_OK;
}
