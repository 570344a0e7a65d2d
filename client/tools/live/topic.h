/* A server-sent event that goes out only when its text has changed. */
#ifndef VTFT_CLIENT_VIEW_TOPIC_H
#define VTFT_CLIENT_VIEW_TOPIC_H

#include <stdio.h>

/* Starts out zeroed. */
struct topic {
    char *sent;
    FILE *draft;
    char *text;
    size_t size;
};

/* Returns the stream to write the text to, or NULL when out of memory. */
FILE *topic_begin(struct topic *topic);
/* The text must hold no carriage return, which would end a line of the event. */
void topic_send(struct topic *topic, const char *event, FILE *out);

void topic_finish(struct topic *topic);

#endif
