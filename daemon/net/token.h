/* The secret that TCP and TLS clients present. */
#ifndef VTFT_DAEMON_TOKEN_H
#define VTFT_DAEMON_TOKEN_H

#include <stdbool.h>

enum { TOKEN_MAX_BYTES = 256 };

struct token {
    char text[TOKEN_MAX_BYTES + 1]; /* padded with zeros; empty if none is asked for */
};

/* Reads the file, or with NULL the environment. On failure it logs why and leaves the token. */
bool token_load(struct token *token, const char *path);

static inline bool token_is_set(const struct token *token)
{
    return token->text[0] != '\0';
}

/* Takes the same time whatever the token is. */
bool token_matches(const struct token *token, const char *offered);

#endif
