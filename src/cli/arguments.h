/* Turning a command line into settings. getopt_long would accept abbreviations, and a later option
 * could then break a script that works today. */
#ifndef LSTRIE_CLI_ARGUMENTS_H
#define LSTRIE_CLI_ARGUMENTS_H

#include "cli/command.h"

/* Reads the words after the command's name, which end in NULL. Wrong usage ends the run. */
settings_t parse_arguments(const command_t *command, char **words);
void free_settings(settings_t *settings);

/* Reads a string of decimal digits. False if it is anything else, or too large. */
bool parse_number(const char *text, uint64_t *number);

#endif
