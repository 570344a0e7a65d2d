/* A user's program, which the package tests build in each way. It prints the device code. */
#include <stdio.h>

#include <vtft.h>
#ifdef WITH_GOLDENS
#include <vtft_expect.h>
#endif

int main(void)
{
    vtft *d;
    uint16_t code = 0;
    vtft_open("hd66773r", &d);
    vtft_index(d, 0x00);
    if (vtft_read(d, &code, 1) != VTFT_OK)
        fprintf(stderr, "%s\n", vtft_error(d));
    printf("%04X\n", code);
#ifdef WITH_GOLDENS
    vtft_expect_screen(d, "golden.png", &(vtft_expect_options){.update = true}, NULL);
#endif
    return vtft_close(d);
}
