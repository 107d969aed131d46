/* Making an index from sequences, or from other indexes. */
#ifndef LSTRIE_BUILD_H
#define LSTRIE_BUILD_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Starts a build, and fails at once if `options->path` cannot be written. No file exists before
 * lst_builder_finish. Free `*builder` with lst_builder_free; it is NULL after a failure. */
LST_API lst_status_t lst_builder_new(const lst_build_options_t *options, lst_builder_t **builder,
                                     lst_error_t *error);

/** Adds a sequence of letters, `-`, `.` and `*`, which is copied. The first word of `header` is
 * its name, which must not be empty. After a failure of this or the next call, the builder can only
 * be freed. While the alphabet is being detected, a sequence's fault may be reported by a later
 * call. Sequences beyond the memory budget are only measured, and lst_builder_finish then fails
 * with a budget that is enough for them all. A collection grows in this call, and fails as soon as
 * it passes the budget. */
LST_API lst_status_t lst_builder_add(lst_builder_t *builder, const char *header,
                                     const char *symbols, uint64_t length, lst_error_t *error);

/** Adds every record of a FASTA or FASTQ file, as lst_reader_open reads it. */
LST_API lst_status_t lst_builder_add_file(lst_builder_t *builder, const char *path,
                                          lst_error_t *error);

/** Adds `count` such files in turn, and names each sequence STEM#NAME, so that genomes.h can tell
 * the files apart. The stem is the file's name without its directory, without .gz, .bgz or .bgzf,
 * and without .fa, .fasta, .fas, .fna, .faa, .ffn, .frn, .fsa, .mfa, .fq or .fastq, in either case.
 * Its blanks and control characters become `_`. Standard input, and two of these files with one
 * stem, are refused before any is read. */
LST_API lst_status_t lst_builder_add_labelled_files(lst_builder_t *builder,
                                                    const char *const *paths, size_t count,
                                                    lst_error_t *error);

/** Under the rule "given", says that words start at these places of sequence `number`, counted from
 * 0 in the order added. They may come in any order and be repeated. lst_builder_finish refuses a
 * place that lies outside its sequence. */
LST_API lst_status_t lst_builder_add_starts(lst_builder_t *builder, uint64_t number,
                                            const uint64_t *starts, size_t count,
                                            lst_error_t *error);

/** Builds the index of at least one added sequence, in shards if the memory budget demands it.
 * Unless `index` is NULL, the result is opened there. A failed or cancelled build leaves no file
 * behind and an earlier index intact. Call it once. */
LST_API lst_status_t lst_builder_finish(lst_builder_t *builder, lst_index_t **index,
                                        lst_error_t *error);

/** Accepts NULL. */
LST_API void lst_builder_free(lst_builder_t *builder);

/** Joins `count` index files of one alphabet and kind, after checking each. The result answers
 * exactly as an index built from all their sequences in this order. `index` is as in
 * lst_builder_finish. If the first is a collection, the others may be of any kind: their sequences
 * are added to it, which gives the file of a single build. */
LST_API lst_status_t lst_merge(const char *const *paths, size_t count,
                               const lst_build_options_t *options, lst_index_t **index,
                               lst_error_t *error);

/** Opens `path` if it is an index, and otherwise builds one from it as a sequence file. */
LST_API lst_status_t lst_index_load(const char *path, const lst_build_options_t *options,
                                    lst_index_t **index, lst_error_t *error);

#ifdef __cplusplus
}
#endif
#endif
