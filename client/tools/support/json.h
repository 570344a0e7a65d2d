/* What a display reports, as JSON. The caller deletes what these return; it is NULL, or lacks
 * members, when memory ran out. */
#ifndef VTFT_SUPPORT_JSON_H
#define VTFT_SUPPORT_JSON_H

#include <cJSON.h>
#include <stdio.h>
#include <vtft.h>

/* Every finding has "waived": false. */
cJSON *json_status(const vtft_status *status);
cJSON *json_finding(const vtft_finding *finding);
cJSON *json_board(const vtft_board *board);
cJSON *json_display(const vtft_display *display);

/* These add their members to an object, such as an event. */
void json_add_finding(cJSON *object, const vtft_finding *finding);
/* time_ns, rails, gamma and each measure under its name. */
void json_add_telemetry(cJSON *object, const vtft_telemetry *telemetry);
/* cJSON's own numbers are doubles, which would round a long time. */
void json_add_integer(cJSON *object, const char *key, uint64_t value);
/* Bytes that are not UTF-8 become U+FFFD. */
void json_add_text(cJSON *object, const char *key, const char *text);

void json_add_texts(cJSON *object, const char *key, const char *const *texts, size_t count);

/* Prints one line, flushes, and deletes `json`. On failure it has said why. */
bool json_print_line(cJSON *json, FILE *out);

#endif
