/* Line requests in the second version of the GPIO ioctls. */
#ifndef VTFT_LINUX_GPIO_V2_H
#define VTFT_LINUX_GPIO_V2_H

#include "handles.h"

/* Returns the program's descriptor, or a negated errno value. */
int gpio_v2_request(struct files *, struct lines *, const struct gpio_v2_line_request *request);

/* The kernel insists on zeros in padding. */
bool is_all_zero(const void *bytes, size_t size);

#endif
