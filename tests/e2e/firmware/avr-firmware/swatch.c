/* The example driver with a picture of 40 pixels, small enough for a capture of every sample. */
#include "hal.h"
#include "hd66773r.h"

int main(void)
{
    uint16_t pixels[8 * 5];
    for (uint16_t i = 0; i < 8 * 5; i++)
        pixels[i] = (uint16_t)(i * 0x0663);

    hal_start();
    lcd_power_up();
    lcd_open_window(0, 0, 8, 5);
    lcd_write_pixels(pixels, 8 * 5);
    lcd_show();
    return hal_finish();
}
