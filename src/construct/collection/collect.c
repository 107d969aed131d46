#include "construct/collection/collect.h"

#include "index/index.h"

#include <inttypes.h>

/* What the budget leaves the grower, while the reader holds a sequence of this length. An index
 * that stays in memory is no larger than the grower. */
static void allot_room(lst_builder_t *builder, uint64_t length)
{
    const budget_t *budget = &builder->budget;
    uint64_t others = BASE_BYTES + budget->taken + lsti_sequences_bytes(&builder->sequences) +
                      max_u64(length + length / 2, builder->longest_read);
    builder->longest_read = max_u64(builder->longest_read, length + length / 2);
    builder->grower.meter = &builder->meter;
    builder->grower.room = (budget->bytes - min_u64(budget->bytes, others)) >> budget->holds_index;
}

/* How much is enough depends on what the rest of the input shares, which only growing it tells. */
static lst_status_t fail_budget(const lst_builder_t *builder, const char *place, lst_error_t *error)
{
    return FAIL(error, LST_ERR_MEMORY,
                "%s: the collection needs more memory than the budget of %" PRIu64 "M%s", place,
                builder->budget.bytes / MIB,
                builder->budget.holds_index ? "; an index that is written to a file needs less"
                                            : "");
}

lst_status_t lsti_resume_collection(lst_builder_t *builder, const lst_index_t *index,
                                    lst_error_t *error)
{
    if (!lsti_sequences_resume(&builder->sequences, index))
        return FAIL_MEMORY(error);
    allot_room(builder, 0);
    lst_status_t status = lsti_grower_resume(&builder->grower, index, error);
    lsti_pages_release(&index->file);
    return builder->grower.is_over_budget ? fail_budget(builder, index->name, error) : status;
}

lst_status_t lsti_collect_record(lst_builder_t *builder, const lst_record_t *record,
                                 const char *path, lst_error_t *error)
{
    sequence_table_t *sequences = &builder->sequences;
    grower_t *grower = &builder->grower;
    if (sequences->entries.count == 1)
        TRY(lsti_grower_start(grower, sequences->alphabet,
                              lsti_choose_rule(sequences->alphabet, builder->budget.min_length),
                              error));
    allot_room(builder, record->length);
    lst_status_t status =
        record->symbols ? lsti_grow_sequence(grower, text_of(sequences), record->length, error)
                        : LST_OK;
    lsti_sequences_forget_text(sequences);
    char place[PLACE_SIZE];
    if (!record->symbols || grower->is_over_budget)
        return fail_budget(builder, lsti_record_place(place, record, path, record->line), error);
    return status;
}

static lst_status_t write_collection(lst_builder_t *builder, build_t *build, lst_index_t **index,
                                     lst_error_t *error)
{
    grower_t *grower = &builder->grower;
    build->kind = builder->budget.kind;
    TRY(lsti_build_create(build, grower->view.rule, error));
    build->header.shards = 1;
    TRY(lsti_meter_begin(build->meter, LST_PHASE_PACK, builder->sequences.matchable, error));
    TRY(lsti_speller_write(&grower->speller, &build->output, &build->header, error));
    TRY(lsti_grower_write(grower, &build->output, &build->header, error));
    TRY(lsti_meter_advance(build->meter, builder->sequences.matchable, error));
    return lsti_build_publish(build, index, error);
}

lst_status_t lsti_finish_collection(lst_builder_t *builder, lst_index_t **index, lst_error_t *error)
{
    build_t build = build_of(builder);
    lst_status_t status = write_collection(builder, &build, index, error);
    lsti_build_free(&build);
    lsti_grower_free(&builder->grower);
    return status;
}
