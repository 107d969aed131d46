/* lstrie: exact matching in DNA and protein with a linear-size suffix trie. This header brings in
 * the whole library except live.h and quasi.h. types.h states the conventions that every call
 * keeps. */
#ifndef LSTRIE_LSTRIE_H
#define LSTRIE_LSTRIE_H

#include "build.h"
#include "genomes.h"
#include "index.h"
#include "mappability.h"
#include "reader.h"
#include "search.h"
#include "seed.h"
#include "stream.h"
#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The library's release, such as "1.0.0". */
LST_API const char *lst_version(void);

/** The alphabet that a build would detect from these letters. */
LST_API lst_alphabet_t lst_alphabet_of(const char *letters, uint64_t length);

/** The bytes that a build takes at most when its options name no budget. */
LST_API uint64_t lst_default_memory(void);

/** A few words on a status, for callers that passed no lst_error_t. */
LST_API const char *lst_status_text(lst_status_t status);

#ifdef __cplusplus
}
#endif
#endif
