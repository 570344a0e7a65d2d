#include "hardware.h"

#include <fnmatch.h>
#include <string.h>

/* Those that the bridge has no stand-in for, such as /dev/mem, are simply not there. */
static const char *const hardware[] = {
    "/dev/spidev*",
    "/dev/gpio*",
    "/dev/i2c-*",
    "/dev/mem",
    "/proc/cpuinfo",
    "/proc/device-tree*",
    "/sys/bus/gpio*",
    "/sys/class/gpio*",
    "/sys/class/pwm*",
    "/sys/class/spidev*",
    "/sys/dev/char/254:*",
    "/sys/devices/*gpio*",
    "/sys/firmware/devicetree*",
    "/sys/module/spidev*",
};

bool is_hardware(const char *path)
{
    for (size_t i = 0; i < sizeof hardware / sizeof *hardware; i++)
        if (strncmp(path, hardware[i], strlen("/dev/")) == 0 && fnmatch(hardware[i], path, 0) == 0)
            return true;
    return false;
}
