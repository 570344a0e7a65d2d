#include "interrupts.h"

#include <sim_core.h>

static void list_enabled(void *context)
{
    struct interrupts *interrupts = context;
    const avr_int_table_t *table = &interrupts->avr->interrupts;
    interrupts->enabled_count = 0;
    for (size_t i = 0; i < table->vector_count; i++)
        if (avr_regbit_get(interrupts->avr, table->vector[i]->enable))
            interrupts->enabled[interrupts->enabled_count++] = table->vector[i];
}

void interrupts_connect(struct interrupts *interrupts, avr_t *avr)
{
    interrupts->avr = avr;
    for (size_t i = 0; i < avr->interrupts.vector_count; i++)
        register_watch(avr, avr->interrupts.vector[i]->enable.reg, list_enabled, interrupts);
}

avr_int_vector_t *interrupts_due(const struct interrupts *interrupts)
{
    avr_int_vector_t *due = NULL;
    for (size_t i = 0; i < interrupts->enabled_count; i++) {
        avr_int_vector_t *vector = interrupts->enabled[i];
        /* A reset disables it with no write. */
        if (vector->pending && avr_regbit_get(interrupts->avr, vector->enable) &&
            (!due || vector->vector < due->vector))
            due = vector;
    }
    return due;
}

void interrupt_enter(avr_t *avr, avr_int_vector_t *vector)
{
    avr_clear_interrupt(avr, vector);
    avr->cycle += 2 + (unsigned)_avr_push_addr(avr, avr->pc);
    avr_sreg_set(avr, S_I, 0);
    avr->pc = vector->vector * avr->vector_size;
}

void interrupt_flag(avr_t *avr, avr_int_vector_t *vector, bool set)
{
    vector->pending = set;
    if (vector->raised.reg) {
        uint8_t *flags = &avr->data[vector->raised.reg], mask = (uint8_t)(1 << vector->raised.bit);
        *flags = set ? *flags | mask : *flags & (uint8_t)~mask;
    }
    core_disturb(avr);
}

static void on_flags_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    uint8_t ones = register_ones_written(avr, value) & avr->data[address];
    (void)context;
    for (size_t i = 0; ones && i < avr->interrupts.vector_count; i++) {
        avr_int_vector_t *vector = avr->interrupts.vector[i];
        if (vector->raised.reg == address && (ones >> vector->raised.bit & 1))
            avr_clear_interrupt(avr, vector);
    }
}

void interrupt_clear_by_writing(avr_t *avr, const avr_int_vector_t *vector)
{
    register_serve(avr, vector->raised.reg, NULL, on_flags_write, NULL);
}

static void ask_again(avr_irq_t *irq, uint32_t value, void *context)
{
    avr_int_vector_t *vector = context;
    (void)irq;
    (void)value;
    vector->pending = true;
}

void interrupt_hold(avr_int_vector_t *vector)
{
    vector->raise_sticky = true;
    interrupt_on_cleared(vector, ask_again, vector);
}

void interrupt_on_cleared(avr_int_vector_t *vector, avr_irq_notify_t notify, void *context)
{
    if (vector->vector)
        avr_irq_register_notify(&vector->irq[AVR_INT_IRQ_PENDING], notify, context);
}
