/* The firmware's own work: a thermostat's screen. */
#ifndef EXAMPLE_APP_H
#define EXAMPLE_APP_H

#include "panel.h"

/* Returns once the day's chart has been drawn, an hour at a time. */
void app_run(const struct panel *panel);

#endif
