/* Stands in for session.c and archive.c in a build without libzip. */
#include "formats.h"

void session_read(struct capture *capture, FILE *in)
{
    (void)in;
    capture_fail(capture, "this is a ZIP archive, such as a .sr, .dsl or .sal file, and this vtft "
                          "was built without libzip; export the digital channels as VCD or CSV");
}
