#include "timer.h"

#include "interrupts.h"

/* Assumed for a timer that AS2 makes asynchronous. */
enum { CRYSTAL_HZ = 32768 };

static bool is_high_speed(const avr_timer_t *unit)
{
    return unit->cs[3].reg;
}

/* ---- Keeping up ---- */

/* The prescaler runs freely, so the first tick after a start may come early, as on the part. */
static uint64_t ticks_now(const struct timer *timer)
{
    const avr_t *avr = timer->avr;
    if (timer->clock == CLOCK_CRYSTAL)
        return rescale(avr->cycle, avr->frequency, CRYSTAL_HZ) >> timer->prescaler_bits;
    return timer->clock == CLOCK_CPU ? avr->cycle >> timer->prescaler_bits : 0;
}

static avr_cycle_count_t cycle_of_tick(const struct timer *timer, uint64_t tick)
{
    uint64_t clocks = tick << timer->prescaler_bits;
    return timer->clock == CLOCK_CPU ? clocks
                                     : rescale(clocks, CRYSTAL_HZ, timer->avr->frequency) + 1;
}

/* Two timers can share a pin, so one that does not drive it leaves it alone. */
static void drive_outputs(struct timer *timer)
{
    for (unsigned i = 0; i < CHANNEL_COUNT; i++) {
        bool drives = timer->outputs[i].port && counter_drives_output(&timer->counter, i);
        bool drove = timer->driven >> i & 1;
        timer->driven = overlay(timer->driven, (uint8_t)(1 << i), drives ? 0xFF : 0);
        if (drives || drove)
            pin_set_by_timer(timer->outputs[i], drives, timer->counter.channels[i].output);
    }
}

/* A flag that is not awaited was set all along, though it may have been cleared just now. */
static void count(struct timer *timer, uint64_t ticks)
{
    unsigned signals = counter_advance(&timer->counter, ticks) & timer->awaited;
    for (unsigned i = 0; signals && i < FLAG_COUNT; i++)
        if (signals >> i & 1)
            interrupt_flag(timer->avr, timer->flags[i], true);
    if (signals >> SIGNAL_OUTPUT)
        drive_outputs(timer);
}

static void catch_up(struct timer *timer)
{
    uint64_t ticks = ticks_now(timer) - timer->counted;
    timer->counted += ticks;
    count(timer, ticks);
}

static avr_cycle_count_t on_due(avr_t *avr, avr_cycle_count_t when, void *context);

static void plan(struct timer *timer)
{
    timer->awaited = timer->driven ? 1U << SIGNAL_OUTPUT : 0;
    for (unsigned i = 0; i < FLAG_COUNT; i++)
        if (timer->flags[i]->vector && !timer->flags[i]->pending)
            timer->awaited |= 1U << i;

    bool is_timed = timer->clock == CLOCK_CPU || timer->clock == CLOCK_CRYSTAL;
    uint32_t ticks = is_timed ? counter_ticks_until(&timer->counter, timer->awaited) : 0;
    if (ticks)
        core_schedule(timer->avr, cycle_of_tick(timer, timer->counted + ticks), on_due, timer);
    else
        avr_cycle_timer_cancel(timer->avr, on_due, timer);
}

static avr_cycle_count_t on_due(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    (void)when;
    catch_up(context);
    plan(context);
    return 0;
}

static void on_flag_cleared(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    (void)value;
    catch_up(context);
    plan(context);
}

/* ---- The control registers ---- */

/* Each kind of timer's modes, by the numbers that they have on a 16-bit one. */
static uint8_t selected_mode(const struct timer *timer)
{
    static const uint8_t narrow[8] = {0, 1, 4, 5, 0, 11, 0, 15};
    static const uint8_t high_speed[2][4] = {{0, 12, 14, 14}, {14, 14, 14, 8}};
    avr_timer_t *unit = timer->unit;
    uint8_t bits = avr_regbit_get_array(timer->avr, unit->wgm, ARRAY_SIZE(unit->wgm));
    if (is_high_speed(unit))
        return high_speed[unit->r_tcnth != 0][(bits & 1) + (bits > 1 ? 2 : 0)];
    return unit->r_tcnth ? bits : narrow[bits & 7];
}

static void select_clock(struct timer *timer)
{
    enum { SELECT_FALLING = 6 };
    avr_t *avr = timer->avr;
    avr_timer_t *unit = timer->unit;
    unsigned bits = avr_regbit_get_array(avr, unit->cs, ARRAY_SIZE(unit->cs));
    bool from_pin = bits >= SELECT_FALLING && !unit->as2.reg && !is_high_speed(unit);
    bool has_crystal = avr_regbit_get(avr, unit->as2);

    if (!bits || timer->is_asleep || (!has_crystal && avr_regbit_get(avr, unit->disabled)))
        timer->clock = CLOCK_NONE;
    else if (has_crystal)
        timer->clock = CLOCK_CRYSTAL;
    else
        timer->clock = from_pin ? CLOCK_PIN_FALLING + bits - SELECT_FALLING : CLOCK_CPU;
    timer->prescaler_bits = is_high_speed(unit) ? bits - 1 : unit->cs_div[bits];
    timer->counted = ticks_now(timer);
}

static void configure(void *context)
{
    struct timer *timer = context;
    catch_up(timer);
    select_clock(timer);
    counter_set_mode(&timer->counter, selected_mode(timer));
    for (unsigned i = 0; i < CHANNEL_COUNT; i++)
        timer->counter.channels[i].output_mode =
            avr_regbit_get(timer->avr, timer->unit->comp[i].com);
    drive_outputs(timer);
    plan(timer);
}

void timer_set_asleep(struct timer *timer, bool asleep)
{
    timer->is_asleep = asleep;
    configure(timer);
}

/* ---- The wide registers, whose high bytes pass through one latch ---- */

static uint8_t on_high_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct timer *timer = context;
    (void)avr;
    (void)address;
    return timer->high_byte;
}

static void on_high_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct timer *timer = context;
    (void)avr;
    (void)address;
    timer->high_byte = value;
}

static uint8_t on_low_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct timer *timer = context;
    catch_up(timer);
    core_disturb(avr);
    uint16_t word = address == timer->unit->r_tcnt ? timer->counter.value : timer->counter.capture;
    timer->high_byte = (uint8_t)(word >> 8);
    return (uint8_t)word;
}

static void on_low_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct timer *timer = context;
    const avr_timer_t *unit = timer->unit;
    uint16_t word = (uint16_t)((timer->high_byte << 8 | value) & timer->counter.max);
    catch_up(timer);
    if (address == unit->r_tcnt) {
        timer->counter.value = word;
        timer->counter.just_written = true;
    } else if (address == unit->r_icr) {
        timer->counter.capture = word;
    }
    for (unsigned i = 0; i < CHANNEL_COUNT; i++) {
        if (address != unit->comp[i].r_ocr)
            continue;
        counter_set_compare(&timer->counter, i, word);
        avr->data[address] = value;
        if (unit->comp[i].r_ocrh)
            avr->data[unit->comp[i].r_ocrh] = (uint8_t)(timer->counter.channels[i].buffer >> 8);
    }
    plan(timer);
}

/* ---- The input pins ---- */

static void on_clock_edge(void *context, uint8_t changed)
{
    struct timer *timer = context;
    enum timer_clock edge = pin_is_high(timer->clock_pin) ? CLOCK_PIN_RISING : CLOCK_PIN_FALLING;
    if (changed && timer->clock == edge)
        count(timer, 1);
}

static void on_capture_edge(void *context, uint8_t changed)
{
    struct timer *timer = context;
    if (!changed || !counter_can_capture(&timer->counter) ||
        pin_is_high(timer->capture_pin) != avr_regbit_get(timer->avr, timer->unit->ices))
        return;
    catch_up(timer);
    timer->counter.capture = timer->counter.value;
    interrupt_flag(timer->avr, timer->flags[SIGNAL_CAPTURE], true);
}

/* ---- Setting up ---- */

static void reset(void *context)
{
    struct timer *timer = context;
    const avr_timer_t *unit = timer->unit;
    uint16_t wide_max = is_high_speed(unit) ? 0x3FF : 0xFFFF;
    timer->counter = (struct counter){.max = unit->r_tcnth ? wide_max : 0xFF,
                                      .capture = is_high_speed(unit) ? 0xFF : 0};
    timer->clock = CLOCK_NONE;
    timer->counted = timer->high_byte = 0;
    timer_set_asleep(timer, false);
}

static void connect_registers(struct timer *timer)
{
    avr_t *avr = timer->avr;
    const avr_timer_t *unit = timer->unit;
    register_serve(avr, unit->r_tcnt, on_low_read, on_low_write, timer);
    register_serve(avr, unit->r_tcnth, on_high_read, on_high_write, timer);
    register_serve(avr, unit->r_icr, on_low_read, on_low_write, timer);
    register_serve(avr, unit->r_icrh, on_high_read, on_high_write, timer);
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        register_serve(avr, unit->comp[i].r_ocr, NULL, on_low_write, timer);
        register_serve(avr, unit->comp[i].r_ocrh, NULL, on_high_write, timer);
    }
    /* The output modes are in the registers of the waveform's bits. */
    for (size_t i = 0; i < ARRAY_SIZE(unit->wgm); i++)
        register_watch(avr, unit->wgm[i].reg, configure, timer);
    register_watch(avr, unit->cs[0].reg, configure, timer);
    register_watch(avr, unit->as2.reg, configure, timer);
    register_watch(avr, unit->disabled.reg, configure, timer);
}

void timer_connect(struct timer *timer, avr_timer_t *unit, struct ports *ports)
{
    *timer = (struct timer){
        .avr = ports->avr,
        .unit = unit,
        .flags = {[SIGNAL_OVERFLOW] = &unit->overflow, [SIGNAL_CAPTURE] = &unit->icr},
        .clock_pin = ports_pin_of_bit(ports, unit->ext_clock_pin),
        .capture_pin = ports_pin_of_bit(ports, unit->icp)};
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        timer->flags[i] = &unit->comp[i].interrupt;
        timer->outputs[i] = ports_pin_of_bit(ports, unit->comp[i].com_pin);
    }
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        interrupt_clear_by_writing(timer->avr, timer->flags[i]);
        interrupt_on_cleared(timer->flags[i], on_flag_cleared, timer);
    }
    connect_registers(timer);
    pin_watch(timer->clock_pin, on_clock_edge, timer);
    pin_watch(timer->capture_pin, on_capture_edge, timer);
    core_on_reset(timer->avr, reset, timer);
}
