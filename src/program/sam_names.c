#include "program/sam_names.h"

#include "program/messages.h"

#include <stdbool.h>
#include <string.h>

void check_reference_name(const char *file, const char *name)
{
    bool allowed = *name && *name != '*' && *name != '=';
    for (const char *c = name; allowed && *c; c++)
        allowed = *c > ' ' && *c <= '~' && !strchr("\\,\"'`()[]{}<>", *c);
    if (!allowed)
        fail("%s: SAM cannot name a sequence '%.200s': a name is ASCII without commas, quotes, "
             "brackets or backslashes, and does not start with * or =; rename it",
             file, name);
}
