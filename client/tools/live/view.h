#ifndef VTFT_CLIENT_VIEW_VIEW_H
#define VTFT_CLIENT_VIEW_VIEW_H

/* `vtft view`. It becomes the program vtft-view, and returns only if that cannot be run. */
int view_main(int argc, char **argv);

#endif
