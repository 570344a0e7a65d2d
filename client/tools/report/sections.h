/* The parts that the report and the live page have in common: a display's state as HTML.
 * Each writes nothing when it has nothing to show. */
#ifndef VTFT_CLIENT_REPORT_SECTIONS_H
#define VTFT_CLIENT_REPORT_SECTIONS_H

#include "sources.h"
#include "trace.h"

struct scene {
    const vtft_status *status;
    const struct trace *trace;
    unsigned chart_width;
    const struct sources *sources; /* or NULL */
    char *const *waived_ids;
    size_t waived_count;
};

void section_facts(FILE *out, const struct scene *scene);
void section_blank_reasons(FILE *out, const struct scene *scene);
void section_findings(FILE *out, const struct scene *scene);
void section_rails_now(FILE *out, const struct scene *scene);
void section_gamma(FILE *out, const struct scene *scene);
void section_measures(FILE *out, const struct scene *scene);
void section_wiring(FILE *out, const struct scene *scene);
void section_registers(FILE *out, const struct scene *scene);

/* Only these two can do without a status. */
void section_rails_chart(FILE *out, const struct scene *scene);
void section_causes(FILE *out, const struct scene *scene);

/* A note, if the trace has gaps. */
void section_put_missed_samples(FILE *out, const struct trace *trace);

/* The class that colours a finding which is not waived. */
static inline const char *finding_tone(const vtft_finding *finding)
{
    return finding->is_error ? "error" : "warning";
}

bool scene_waives(const struct scene *scene, const vtft_finding *finding);

/* Opens a card with its heading. End it with </section>. */
void section_open(FILE *out, const char *title, const char *remark);

/* "file:line", if there is one. A long path's folders show only under the pointer. */
void section_put_place(FILE *out, const char *file, uint32_t line);

/* style.css */
extern const char page_style[];

#endif
