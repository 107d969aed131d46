/* Guides that are written with their PAM, as design tools print them. */
#ifndef LSTRIE_CLI_STREAM_GUIDES_H
#define LSTRIE_CLI_STREAM_GUIDES_H

#include "cli/command.h"

#include <lstrie/types.h>

/* The guide without the symbols at its end, or with --pam-before its start, that could be one of
 * the PAMs of --pam. If they could not, or are all that it has, it stays whole. */
lst_query_t without_pam(const settings_t *settings, lst_query_t guide);

#endif
