/* The plugin's table, through which every part of lstrie-bwa reaches the library.
 *
 * libbwa ends the process when it fails, and so does this program: no function here returns an
 * error. */
#ifndef LSTRIE_BWA_PLUGIN_H
#define LSTRIE_BWA_PLUGIN_H

#include "program/buffer.h"
#include "program/paths.h"

#include <lstrie/plugin.h>

#define PROGRAM "lstrie-bwa"

/* Set once by load_plugin, before any thread starts. */
extern const lst_plugin_t *lst;

void load_plugin(void);

#endif
