#include "rules/byte_pairs.h"

#include <string.h>

/* An index comes first, and its upper half is 0. */
void byte_pairs_follow(struct byte_pairs *pairs, bool rs, uint16_t word)
{
    if (pairs->mid_pair) {
        pairs->are_possible = word <= 0xFF && rs == pairs->rs;
        *(rs ? &pairs->has_data : &pairs->has_index) = true;
    } else {
        pairs->are_possible = rs ? word <= 0xFF && pairs->has_index : word == 0;
    }
    pairs->rs = rs;
    pairs->mid_pair = !pairs->mid_pair;
}

static bool is_about_contents(const struct finding *finding)
{
    return finding->id == finding_id(FINDING_RESERVED_BITS) ||
           finding->id == finding_id(FINDING_SETTING_PROHIBITED);
}

void byte_pairs_check(const struct byte_pairs *pairs, struct findings *findings, unsigned family)
{
    if (!pairs->are_possible || !pairs->has_data)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++)
        if (!is_about_contents(&findings->list[i]))
            findings->list[kept++] = findings->list[i];
    findings->count = kept;

    findings_append(findings, FINDING_WIRING, 0,
                    "every word on this 16-bit bus has had an upper half of 0, and they come in "
                    "pairs, as the bytes of an 8-bit driver do; is the board `bus=%u-8`?",
                    family);
    if (findings->count == kept)
        return;
    struct finding hint = findings->list[kept];
    memmove(findings->list + 1, findings->list, kept * sizeof hint);
    findings->list[0] = hint;
}

void byte_pairs_archive(struct byte_pairs *pairs, struct archive *archive)
{
    archive_section(archive, phrase_of("byte_pairs"));
    ARCHIVE_NUMBER(archive, "are_possible", pairs->are_possible, true);
    ARCHIVE_NUMBER(archive, "mid_pair", pairs->mid_pair, true);
    ARCHIVE_NUMBER(archive, "rs", pairs->rs, true);
    ARCHIVE_NUMBER(archive, "has_index", pairs->has_index, true);
    ARCHIVE_NUMBER(archive, "has_data", pairs->has_data, true);
}
