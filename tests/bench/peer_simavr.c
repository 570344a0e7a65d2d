/* plain-simavr FIRMWARE.elf CYCLES: runs an ATmega328P at 16 MHz with simavr alone, wired to
 * nothing. It is a program of its own because simavr is under the GPL. */
#include <avr_uart.h>
#include <sim_elf.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    static elf_firmware_t firmware;
    if (argc != 3 || elf_read_firmware(argv[1], &firmware) != 0)
        return EXIT_FAILURE;

    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    firmware.frequency = 16000000;
    avr_load_firmware(avr, &firmware);
    /* Or it would sleep in real time whenever the firmware polls. */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &(uint32_t){0});

    avr_cycle_count_t end = strtoull(argv[2], NULL, 10);
    while (avr->cycle < end && avr_run(avr) == cpu_Running)
        continue;
    return avr->cycle >= end ? EXIT_SUCCESS : EXIT_FAILURE;
}
