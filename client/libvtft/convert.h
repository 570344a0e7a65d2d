/* From the schema's messages to the structs of vtft.h, so that neither is tied to the other.
 *
 * A result points into its message, and lives in the same arena. When the arena runs out, parts
 * are NULL: look at arena->has_failed before handing a result out. */
#ifndef VTFT_LIBVTFT_CONVERT_H
#define VTFT_LIBVTFT_CONVERT_H

#include "arena.h"
#include "framing.h"
#include "vtft.h"

const vtft_status *vtft_convert_status(struct arena *arena, const Vtft__Status *status);
const vtft_film *vtft_convert_film(struct arena *arena, const Vtft__Film *film);
const vtft_board *vtft_convert_board(struct arena *arena, const Vtft__Board *board);
/* `missed` adds to the count that the event carries. */
const vtft_event *vtft_convert_event(struct arena *arena, const Vtft__Event *event,
                                     uint64_t missed);

const vtft_board *const *vtft_convert_boards(struct arena *arena, const Vtft__BoardList *list);
const vtft_display *const *vtft_convert_displays(struct arena *arena,
                                                 const Vtft__DisplayList *list);
const vtft_counter *const *vtft_convert_counters(struct arena *arena, const Vtft__Stats *stats);

#endif
