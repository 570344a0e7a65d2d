/* Requests that wait for their answer. */
#ifndef VTFT_LIBVTFT_EXCHANGE_H
#define VTFT_LIBVTFT_EXCHANGE_H

#include "handle.h"

/* REQUEST(POWER, .power = true) */
#define REQUEST(body, ...)                                                                         \
    ((Vtft__Request){PROTOBUF_C_MESSAGE_INIT(&vtft__request__descriptor),                          \
                     .body_case = VTFT__REQUEST__BODY_##body, __VA_ARGS__})
#define ANSWER(body) VTFT__RESPONSE__BODY_##body
#define EMPTY (&(Vtft__Empty)VTFT__EMPTY__INIT)

/* These three also report a deferred failure. The response is in the scratch arena. */
int vtft_call(vtft *d, Vtft__Request *request, Vtft__Response__BodyCase answer,
              Vtft__Response **response);
int vtft_call_bulk(vtft *d, struct bulk *bulk, Vtft__Response__BodyCase answer,
                   Vtft__Response **response);
/* For a request whose answer is `done`. */
int vtft_call_for_done(vtft *d, Vtft__Request *request);

/* Returns when all writes have been applied, and leaves their failures deferred. */
int vtft_settle(vtft *d);

/* Keeps the scratch arena as `owner`, unless something did not fit in it. */
int vtft_keep_scratch(vtft *d, struct arena *owner);

#endif
