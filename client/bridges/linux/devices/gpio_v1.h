/* The first version of the GPIO ioctls, in terms of the second. */
#ifndef VTFT_LINUX_GPIO_V1_H
#define VTFT_LINUX_GPIO_V1_H

#include "handles.h"

/* These return the program's descriptor, or a negated errno value. */
int gpio_v1_request(struct files *, struct lines *, const struct gpiohandle_request *request);
int gpio_v1_request_events(struct files *, struct lines *, const struct gpioevent_request *request);

struct gpioline_info gpio_v1_describe(const struct lines *lines, unsigned offset);

#endif
