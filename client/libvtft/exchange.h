/* Requests that wait for their answer. */
#ifndef VTFT_LIBVTFT_EXCHANGE_H
#define VTFT_LIBVTFT_EXCHANGE_H

#include "handle.h"
#include "vtft_raw.h"

/* As vtft_call(). Both leave the response in the scratch arena. */
int vtft_call_bulk(vtft *d, struct bulk *bulk, Vtft__Response__BodyCase answer,
                   Vtft__Response **response);

/* Returns when all writes have been applied, and leaves their failures deferred. */
int vtft_settle(vtft *d);

/* Keeps the scratch arena as `owner`, unless something did not fit in it. */
int vtft_keep_scratch(vtft *d, struct arena *owner);

#endif
