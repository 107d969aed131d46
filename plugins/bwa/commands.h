/* The commands. Each gets the whole command line and returns only if it has succeeded. */
#ifndef LSTRIE_BWA_COMMANDS_H
#define LSTRIE_BWA_COMMANDS_H

#include "plugin.h"

/* `input` may be NULL. */
static inline void refuse_to_overwrite(const char *output, const char *input)
{
    if (input && overwrites(output, input))
        fail("%s: the output would overwrite the input %s", output, input);
}

void run_index(int argc, char **argv);
void run_mem(int argc, char **argv);

#endif
