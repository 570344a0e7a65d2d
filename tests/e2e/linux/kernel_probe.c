/* Runs under vtft-linux with an HD66773R, and holds spidev and GPIO to the kernel's headers and
 * documentation. In the sanitizers' build it is also a program that needs their runtime. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <poll.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

#define FLAG(name) GPIO_V2_LINE_FLAG_##name
#define SYSFS "/sys/class/gpio/"
#define TEST(name) static void name(__attribute__((unused)) void **state)

#define assert_fails(call, error)                                                                  \
    do {                                                                                           \
        assert_int_equal(call, -1);                                                                \
        assert_int_equal(errno, error);                                                            \
    } while (0)

static int chip;

/* A request is an int to musl and an unsigned long to glibc. */
static int control(int fd, uint32_t request, void *argument)
{
    return ioctl(fd, request, argument);
}

/* ---- spidev ---- */

static struct spi_ioc_transfer transfer(const void *tx, void *rx, uint32_t length)
{
    return (struct spi_ioc_transfer){
        .tx_buf = (uintptr_t)tx, .rx_buf = (uintptr_t)rx, .len = length};
}

TEST(spidev_takes_4096_bytes_each_way)
{
    static uint8_t bytes[1 << 20];
    int spi = open("/dev/spidev0.1", O_RDWR);
    assert_int_equal(write(spi, bytes, 4096), 4096);
    assert_int_equal(read(spi, bytes, 4096), 4096);
    assert_fails(write(spi, bytes, 4097), EMSGSIZE);
    assert_fails(read(spi, bytes, 4097), EMSGSIZE);
    assert_fails(write(spi, bytes, sizeof bytes), EMSGSIZE);

    struct spi_ioc_transfer each_way[] = {transfer(bytes, NULL, 4096), transfer(NULL, bytes, 4096)};
    struct spi_ioc_transfer one_way[] = {transfer(bytes, NULL, 4096), transfer(bytes, NULL, 1)};
    struct spi_ioc_transfer huge = transfer(bytes, bytes, sizeof bytes);
    assert_int_equal(control(spi, SPI_IOC_MESSAGE(2), each_way), 8192);
    assert_fails(control(spi, SPI_IOC_MESSAGE(2), one_way), EMSGSIZE);
    assert_fails(control(spi, SPI_IOC_MESSAGE(1), &huge), EMSGSIZE);
    close(spi);
}

TEST(spidev_refuses_what_the_kernel_does)
{
    uint8_t bytes[4] = {0}, bits = 0;
    int spi = open("/dev/spidev1.0", O_WRONLY);
    assert_fails(read(spi, bytes, 1), EBADF);
    assert_fails(lseek(spi, 0, SEEK_SET), ESPIPE);
    assert_fails(control(spi, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){0}), EINVAL);
    assert_fails(control(spi, SPI_IOC_WR_MODE32, &(uint32_t){1U << 30}), EINVAL);
    assert_fails(control(spi, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){33}), EINVAL);
    assert_fails(control(spi, SPI_IOC_RD_MODE, NULL), EFAULT);
    assert_fails(control(spi, _IOW(SPI_IOC_MAGIC, 0, char[4]), bytes), EINVAL);
    assert_fails(control(spi, _IO(SPI_IOC_MAGIC, 9), NULL), ENOTTY);
    assert_int_equal(control(spi, _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0), NULL), 0);

    assert_int_equal(control(spi, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){16}), 0);
    assert_fails(write(spi, bytes, 3), EINVAL);
    assert_int_equal(control(spi, SPI_IOC_WR_BITS_PER_WORD, &bits), 0);
    assert_int_equal(control(spi, SPI_IOC_RD_BITS_PER_WORD, &bits), 0);
    assert_int_equal(bits, 8);
    close(spi);
}

/* The device code, 0773h, comes only if chip select rises after the index and at no other time. */
TEST(cs_change_releases_within_a_message_and_holds_at_its_end)
{
    uint8_t reply[3] = {0};
    int spi = open("/dev/spidev0.0", O_RDWR);
    sleep(1);
    struct spi_ioc_transfer message[] = {transfer("\x70", NULL, 1), transfer(NULL, NULL, 2),
                                         transfer("\x73", NULL, 1)};
    message[1].cs_change = message[2].cs_change = 1;
    assert_int_equal(control(spi, SPI_IOC_MESSAGE(3), message), 4);
    assert_int_equal(read(spi, reply, 3), 3);
    assert_memory_equal(reply + 1, "\x07\x73", 2);
    close(spi);
}

TEST(devices_are_listed_and_look_like_devices)
{
    glob_t found;
    assert_int_equal(glob("/dev/[gn][pu][il][ol]*", 0, NULL, &found), 0);
    assert_int_equal(found.gl_pathc, 2);
    assert_string_equal(found.gl_pathv[0], "/dev/gpiochip0");
    assert_string_equal(found.gl_pathv[1], "/dev/null");
    globfree(&found);

    struct stat status;
    char path[4096];
    assert_int_equal(fstat(chip, &status), 0);
    assert_true(S_ISCHR(status.st_mode));
    snprintf(path, sizeof path, "/sys/dev/char/%u:%u/subsystem", major(status.st_rdev),
             minor(status.st_rdev));
    char *subsystem = realpath(path, NULL);
    assert_string_equal(subsystem, "/sys/bus/gpio");
    free(subsystem);
}

/* ---- /dev/gpiochip0 ---- */

static int request_v2(unsigned offset, uint64_t flags)
{
    struct gpio_v2_line_request request = {{offset}, "probe", {.flags = flags}, .num_lines = 1};
    return control(chip, GPIO_V2_GET_LINE_IOCTL, &request) == 0 ? request.fd : -1;
}

static struct gpio_v2_line_info info_of(unsigned offset)
{
    struct gpio_v2_line_info info = {.offset = offset};
    assert_int_equal(control(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info), 0);
    return info;
}

static uint64_t values_of(int lines, uint64_t mask)
{
    struct gpio_v2_line_values values = {.mask = mask};
    assert_int_equal(control(lines, GPIO_V2_LINE_GET_VALUES_IOCTL, &values), 0);
    return values.bits;
}

TEST(v2_attributes_apply_line_by_line)
{
    struct gpio_v2_line_request request = {{18, 19, 20}, "probe", .num_lines = 3};
    request.config = (struct gpio_v2_line_config){
        FLAG(OUTPUT), 3,
        .attrs = {{{GPIO_V2_LINE_ATTR_ID_FLAGS, .flags = FLAG(INPUT) | FLAG(BIAS_PULL_UP)}, 4},
                  {{GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 2}, 3},
                  {{GPIO_V2_LINE_ATTR_ID_DEBOUNCE, .debounce_period_us = 99}, 4}}};
    assert_int_equal(control(chip, GPIO_V2_GET_LINE_IOCTL, &request), 0);
    int lines = request.fd;
    assert_int_equal(fcntl(lines, F_GETFD), FD_CLOEXEC);
    assert_int_equal(values_of(lines, 7), 6);
    assert_int_equal(info_of(20).flags, FLAG(USED) | FLAG(INPUT) | FLAG(BIAS_PULL_UP));
    assert_int_equal(info_of(20).attrs[0].debounce_period_us, 99);

    struct gpio_v2_line_values first = {1, 1}, input = {0, 4}, none = {0, 8};
    assert_int_equal(control(lines, GPIO_V2_LINE_SET_VALUES_IOCTL, &first), 0);
    assert_int_equal(values_of(lines, 3), 3);
    assert_fails(control(lines, GPIO_V2_LINE_SET_VALUES_IOCTL, &input), EPERM);
    assert_fails(control(lines, GPIO_V2_LINE_SET_VALUES_IOCTL, &none), EINVAL);

    struct gpio_v2_line_config config = {.flags = FLAG(INPUT) | FLAG(ACTIVE_LOW)};
    assert_int_equal(control(lines, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config), 0);
    assert_int_equal(values_of(lines, 7), 3);
    assert_int_equal(poll(&(struct pollfd){lines, POLLIN, 0}, 1, 0), 0);
    close(lines);
}

TEST(v2_refuses_contradictions)
{
    const uint64_t wrong[] = {FLAG(INPUT) | FLAG(OUTPUT),
                              FLAG(OUTPUT) | FLAG(EDGE_RISING),
                              FLAG(INPUT) | FLAG(OPEN_DRAIN),
                              FLAG(BIAS_PULL_UP),
                              FLAG(INPUT) | FLAG(BIAS_PULL_UP) | FLAG(BIAS_DISABLED),
                              FLAG(USED),
                              UINT64_C(1) << 40};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        assert_fails(request_v2(18, wrong[i]), EINVAL);
    assert_fails(request_v2(58, FLAG(INPUT)), EINVAL);

    struct gpio_v2_line_request twice = {{18, 18}, .num_lines = 2}, many = {.num_lines = 65};
    assert_fails(control(chip, GPIO_V2_GET_LINE_IOCTL, &twice), EBUSY);
    assert_fails(control(chip, GPIO_V2_GET_LINE_IOCTL, &many), EINVAL);
    assert_string_equal(info_of(18).consumer, "");
}

TEST(a_line_is_busy_until_its_last_descriptor_closes)
{
    int line = request_v2(21, FLAG(OUTPUT)), copy = dup(line);
    close(line);
    assert_fails(request_v2(21, FLAG(INPUT)), EBUSY);
    assert_string_equal(info_of(21).consumer, "probe");

    if (fork() == 0)
        _exit(control(copy, GPIO_V2_LINE_SET_VALUES_IOCTL, &(struct gpio_v2_line_values){1, 1}));
    close(copy);
    wait(NULL);
    line = request_v2(21, 0);
    assert_int_equal(values_of(line, 1), 1);
    close(line);
}

TEST(v1_sees_the_same_lines)
{
    struct gpiohandle_request request = {{22, 23},
                                         GPIOHANDLE_REQUEST_OUTPUT | GPIOHANDLE_REQUEST_ACTIVE_LOW,
                                         {1, 0},
                                         "old",
                                         .lines = 2};
    struct gpioline_info info = {.line_offset = 22};
    struct gpiohandle_data data;
    assert_int_equal(control(chip, GPIO_GET_LINEHANDLE_IOCTL, &request), 0);
    assert_int_equal(control(chip, GPIO_GET_LINEINFO_IOCTL, &info), 0);
    assert_int_equal(info.flags,
                     GPIOLINE_FLAG_KERNEL | GPIOLINE_FLAG_IS_OUT | GPIOLINE_FLAG_ACTIVE_LOW);
    assert_int_equal(control(request.fd, GPIOHANDLE_GET_LINE_VALUES_IOCTL, &data), 0);
    assert_memory_equal(data.values, "\1\0", 3);
    close(request.fd);

    int line = request_v2(23, 0);
    assert_int_equal(values_of(line, 1), 1);
    struct gpioevent_request events = {23, .eventflags = GPIOEVENT_REQUEST_BOTH_EDGES};
    assert_fails(control(chip, GPIO_GET_LINEEVENT_IOCTL, &events), EBUSY);
    close(line);
    assert_int_equal(control(chip, GPIO_GET_LINEEVENT_IOCTL, &events), 0);
    assert_int_equal(info_of(23).flags,
                     FLAG(USED) | FLAG(INPUT) | FLAG(EDGE_RISING) | FLAG(EDGE_FALLING));
    close(events.fd);
}

TEST(a_watcher_hears_of_a_request_and_its_release)
{
    struct gpio_v2_line_info info = {.offset = 26};
    assert_int_equal(control(chip, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, &info), 0);
    assert_fails(control(chip, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, &info), EBUSY);
    close(request_v2(26, FLAG(OUTPUT)));

    struct gpio_v2_line_info_changed change;
    assert_int_equal(read(chip, &change, sizeof change), sizeof change);
    assert_int_equal(change.event_type, GPIO_V2_LINE_CHANGED_REQUESTED);
    assert_int_equal(read(chip, &change, sizeof change), sizeof change);
    assert_int_equal(change.event_type, GPIO_V2_LINE_CHANGED_RELEASED);
    assert_int_equal(control(chip, GPIO_GET_LINEINFO_UNWATCH_IOCTL, &info.offset), 0);
}

/* ---- sysfs, through stdio ---- */

static int put(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    if (!file)
        return -1;
    fputs(text, file);
    return fclose(file);
}

static void assert_holds(const char *path, const char *text)
{
    char found[16] = "";
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_int_equal(fread(found, 1, sizeof found - 1, file), strlen(text));
    assert_string_equal(found, text);
    fclose(file);
}

TEST(sysfs_exports_sets_and_unexports)
{
    assert_fails(put(SYSFS "gpio27/value", "1"), ENOENT);
    assert_fails(put(SYSFS "export", "58"), EINVAL);
    assert_fails(put(SYSFS "unexport", "27"), EINVAL);
    assert_int_equal(put(SYSFS "export", "27\n"), 0);
    assert_fails(put(SYSFS "export", "27"), EBUSY);
    assert_fails(request_v2(27, 0), EBUSY);
    assert_holds(SYSFS "gpio27/direction", "in\n");
    assert_holds(SYSFS "gpio27/value", "0\n");
    assert_fails(put(SYSFS "gpio27/value", "1"), EPERM);
    assert_fails(put(SYSFS "gpio27/direction", "sideways"), EINVAL);
    assert_int_equal(put(SYSFS "gpio27/active_low", "1"), 0);
    assert_int_equal(put(SYSFS "gpio27/direction", "high"), 0);
    assert_holds(SYSFS "gpio27/value", "0\n");

    char value[4];
    int fd = open(SYSFS "gpio27/value", O_RDWR);
    assert_int_equal(pwrite(fd, "1", 1, 0), 1);
    assert_int_equal(read(fd, value, sizeof value), 2);
    assert_memory_equal(value, "1\n", 2);
    assert_int_equal(read(fd, value, sizeof value), 0);
    assert_int_equal(put(SYSFS "gpio27/direction", "in"), 0);
    assert_int_equal(put(SYSFS "unexport", "27"), 0);
    assert_fails(pread(fd, value, 1, 0), ENODEV);
    assert_fails(access(SYSFS "gpio27", F_OK), ENOENT);
    close(fd);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spidev_takes_4096_bytes_each_way),
        cmocka_unit_test(spidev_refuses_what_the_kernel_does),
        cmocka_unit_test(cs_change_releases_within_a_message_and_holds_at_its_end),
        cmocka_unit_test(devices_are_listed_and_look_like_devices),
        cmocka_unit_test(v2_attributes_apply_line_by_line),
        cmocka_unit_test(v2_refuses_contradictions),
        cmocka_unit_test(a_line_is_busy_until_its_last_descriptor_closes),
        cmocka_unit_test(v1_sees_the_same_lines),
        cmocka_unit_test(a_watcher_hears_of_a_request_and_its_release),
        cmocka_unit_test(sysfs_exports_sets_and_unexports),
        cmocka_unit_test(sysfs_exports_sets_and_unexports), /* again, for a second export */
    };
    if (!getenv("LD_PRELOAD"))
        return fputs("kernel_probe: run this under vtft-linux, never on hardware\n", stderr), 2;
    chip = open("/dev/gpiochip0", O_RDWR);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
