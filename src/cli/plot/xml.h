/* Users' names as the text of an XML element. A byte that XML forbids, or that is not UTF-8,
 * becomes the replacement character. */
#ifndef LSTRIE_CLI_PLOT_XML_H
#define LSTRIE_CLI_PLOT_XML_H

#include "program/buffer.h"

size_t count_characters(const char *text);

/* A text of more than `most` characters loses its middle, since names often differ at their ends.
 */
void print_xml_text(buffer_t *xml, const char *text, size_t most);

#endif
