#include "topic.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

FILE *topic_begin(struct topic *topic)
{
    return topic->draft = open_memstream(&topic->text, &topic->size);
}

static void put_event(FILE *out, const char *event, const char *text)
{
    fprintf(out, "event: %s\n", event);
    do {
        int length = (int)strcspn(text, "\n");
        fprintf(out, "data: %.*s\n", length, text);
        text += length;
    } while (*text++);
    fputc('\n', out);
}

void topic_send(struct topic *topic, const char *event, FILE *out)
{
    bool whole = fclose(topic->draft) == 0 && topic->text;
    if (!whole || (topic->sent && strcmp(topic->sent, topic->text) == 0)) {
        free(topic->text);
        return;
    }
    put_event(out, event, topic->text);
    free(topic->sent);
    topic->sent = topic->text;
}

void topic_finish(struct topic *topic)
{
    free(topic->sent);
    topic->sent = NULL;
}
