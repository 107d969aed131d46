/* Freezing: the sequences are spelled out of the trie, and the packer is told where each suffix
 * leaves the older ones. Positions and age are here those of construct/grow/attachment.h. */
#include "base/status.h"
#include "construct/grow/attachment.h"
#include "construct/plan.h"
#include "live/handle.h"

#include <inttypes.h>
#include <lstrie/build.h>

/* Attaches the suffixes of one run, which ends at `end`, once every older one is attached.
 *
 * A leaf climbs to the first node that an older leaf has reached, its insertion point, and becomes
 * the oldest leaf of those it passes. `oldest` holds that leaf's position plus one, or 0. */
static void attach_run(const live_trie_t *trie, const live_run_t *run, uint32_t end,
                       uint32_t *oldest, attachment_t *attachments)
{
    for (live_node_id_t leaf = node_at(trie, run->terminator)->longer_leaf; leaf;
         leaf = node_at(trie, leaf)->longer_leaf, end--) {
        live_node_id_t id = node_at(trie, leaf)->type1_parent;
        for (; id != ROOT && !oldest[id]; id = node_at(trie, id)->type1_parent)
            oldest[id] = end;
        if (id != ROOT)
            attachments[end - 1] = (attachment_t){depth_of(trie, id), oldest[id] - 1};
    }
}

static lst_status_t attach_suffixes(void *context, attachment_t *attachments, uint64_t count,
                                    lst_error_t *error)
{
    const lst_live_t *live = context;
    const live_trie_t *trie = &live->trie;
    const live_sequences_t *sequences = &live->sequences;
    uint32_t *oldest = calloc(trie->node_places, sizeof *oldest);
    if (!oldest)
        return FAIL_MEMORY(error);

    uint32_t start = (uint32_t)count;
    size_t runs_end = sequences->runs.count;
    for (size_t number = sequences->list.count; number-- > 0;) {
        const live_sequence_t *sequence = &sequences->list.at[number];
        start -= sequence->length + 1;
        for (size_t i = 0; i < runs_end - sequence->first_run; i++) {
            bool arrived_last = trie->direction == LST_LEFT_TO_RIGHT;
            const live_run_t *run =
                &sequences->runs.at[arrived_last ? runs_end - 1 - i : sequence->first_run + i];
            uint32_t end = start + lsti_live_run_end(sequences, trie->direction, run);
            attach_run(trie, run, end, oldest, attachments);
        }
        runs_end = sequence->first_run;
    }
    free(oldest);
    return LST_OK;
}

static lst_status_t add_sequence(const lst_live_t *live, size_t number, lst_builder_t *builder,
                                 lst_error_t *error)
{
    const live_sequence_t *sequence = &live->sequences.list.at[number];
    char *letters = malloc((size_t)sequence->length + 1);
    if (!letters)
        return FAIL_MEMORY(error);
    lsti_live_spell(&live->sequences, &live->trie, number, letters);
    lst_status_t status =
        lst_builder_add(builder, sequence->header, letters, sequence->length, error);
    free(letters);
    return status;
}

static lst_status_t add_held(const lst_live_t *live, const held_sequence_t *sequence,
                             lst_builder_t *builder, lst_error_t *error)
{
    char *letters = malloc((size_t)sequence->length + 1);
    if (!letters)
        return FAIL_MEMORY(error);
    bool forward = live->trie.direction == LST_LEFT_TO_RIGHT;
    for (uint32_t i = 0; i < sequence->length; i++)
        letters[i] = *held_letter(sequence, forward ? i : sequence->length - 1 - i);
    lst_status_t status =
        lst_builder_add(builder, sequence->header, letters, sequence->length, error);
    free(letters);
    return status;
}

static lst_status_t add_sequences(const lst_live_t *live, lst_builder_t *builder,
                                  lst_error_t *error)
{
    for (size_t number = 0; number < live->sequences.list.count; number++)
        TRY(add_sequence(live, number, builder, error));
    for (uint32_t i = 0; live->tree && i < live->tree->held.entry_count; i++) {
        const held_t *held = &live->tree->held;
        if (held_entry(held, i)->item)
            TRY(add_held(live, held_sequence(held, held_entry(held, i)->item), builder, error));
    }
    return LST_OK;
}

/* A real-time trie has the text, and leaves the growing to the builder. */
static lst_status_t pack(lst_live_t *live, const lst_build_options_t *options, lst_index_t **index,
                         lst_error_t *error)
{
    lst_builder_t *builder;
    /* The trie and attach_suffixes count towards the budget. */
    uint64_t taken = live->trie.stats.bytes + live->trie.node_places * sizeof(uint32_t);
    grown_trie_t trie = {is_real_time(live) ? NULL : attach_suffixes, live};
    lst_status_t status = lsti_builder_new_grown(options, trie, taken, &builder, error);
    if (status == LST_OK)
        status = add_sequences(live, builder, error);
    if (status == LST_OK)
        status = lst_builder_finish(builder, index, error);
    lst_builder_free(builder);
    return status;
}

lst_status_t lst_live_freeze(lst_live_t *live, const lst_build_options_t *options,
                             lst_index_t **index, lst_error_t *error)
{
    if (index)
        *index = NULL;
    TRY(lsti_live_check_open(live, false, error));
    lst_build_options_t own;
    TRY(lsti_read_options(&own, sizeof own, options, error));
    own.size = sizeof own;
    own.alphabet = (uint32_t)live->trie.stats.alphabet;
    return pack(live, &own, index, error);
}
