/* record_vcd FIRMWARE.elf HZ OUT.vcd: runs an ATmega328P until it halts, with simavr alone, and has
 * simavr's own writer record the pins that wires.h uses. */
#include <avr_ioport.h>
#include <sim_elf.h>
#include <sim_vcd_file.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    static const char *const port_c[] = {"CS", "RESET", "SCK", "MOSI", "RD"};
    static elf_firmware_t firmware;
    static avr_vcd_t vcd;
    if (argc != 4 || elf_read_firmware(argv[1], &firmware) != 0)
        return 2;

    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    firmware.frequency = (uint32_t)strtoul(argv[2], NULL, 10);
    avr_load_firmware(avr, &firmware);

    avr_vcd_init(avr, argv[3], &vcd, 20);
    for (int pin = 0; pin < 5; pin++)
        avr_vcd_add_signal(&vcd, avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('C'), pin), 1,
                           port_c[pin]);
    avr_vcd_add_signal(&vcd, avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('D'), IOPORT_IRQ_REG_PORT),
                       8, "PORTD");
    avr_vcd_start(&vcd);
    while (avr->state == cpu_Running)
        avr_run(avr);
    avr_vcd_stop(&vcd);
    /* simavr frees little of what it allocates, so the leak check at exit is skipped. */
    _exit(avr->state == cpu_Done ? 0 : 1);
}
