#include "credentials.h"

static bool load_identity(struct credentials *credentials)
{
    struct tls_identity *identity =
        tls_identity_load(credentials->certificate_file, credentials->key_file);
    if (!identity)
        return false;
    tls_identity_destroy(credentials->tls);
    credentials->tls = identity;
    return true;
}

bool credentials_load(struct credentials *credentials)
{
    bool has_token = token_load(&credentials->token, credentials->token_file);
    return (!credentials->certificate_file || load_identity(credentials)) && has_token;
}
