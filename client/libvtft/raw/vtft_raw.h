/* The protocol itself, on a handle. It is for the project's own tools, which link the archive; it
 * is not installed, and nothing in it is promised. */
#ifndef VTFT_RAW_H
#define VTFT_RAW_H

#include "vtft.h"
#include "vtft.pb-c.h"

/* REQUEST(POWER, .power = true) */
#define REQUEST(body, ...)                                                                         \
    ((Vtft__Request){PROTOBUF_C_MESSAGE_INIT(&vtft__request__descriptor),                          \
                     .body_case = VTFT__REQUEST__BODY_##body, __VA_ARGS__})
#define ANSWER(body) VTFT__RESPONSE__BODY_##body
#define EMPTY (&(Vtft__Empty)VTFT__EMPTY__INIT)

/* These two also report a deferred failure. The response lasts until the next call. */
int vtft_call(vtft *d, Vtft__Request *request, Vtft__Response__BodyCase answer,
              Vtft__Response **response);
/* For a request whose answer is `done`. */
int vtft_call_for_done(vtft *d, Vtft__Request *request);

/* Buffers a request that another client made, with its line. */
int vtft_forward(vtft *d, Vtft__Request *request);

/* vtft_wiring(), for any kind. */
int vtft_remark(vtft *d, Vtft__Remark__Kind kind, const char *message);

/* Has `vtft exec` give advice on time that suits vtft-linux, and says whether its program has
 * waited in a way that the display did not see. */
void vtft_speak_for_linux(vtft *d, bool has_missed_wait);

/* The event's `data` is a Vtft__Call. */
enum { VTFT_EVENT_CALL = 1 << 30 };

#endif
