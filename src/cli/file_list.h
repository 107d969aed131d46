/* Lists of input files, for when there are too many for a command line. */
#ifndef LSTRIE_CLI_FILE_LIST_H
#define LSTRIE_CLI_FILE_LIST_H

#include "program/paths.h"

/* The `operands`, and then the path on each line of the `lists`. Ends the run unless each of those
 * can be read and is not `output`. */
words_t gather_files(words_t operands, words_t lists, const char *output);
void free_files(words_t files);

#endif
