/* A driver for a chip with commands, on the bus that a macro chooses: SPI_UNIT, USART, BY_HAND,
 * NINE_BY_HAND or NINE_MIXED. Chip select and reset are those of wires.h, and D/C is PC4. */
enum { DC = RD };

#if defined BY_HAND || defined NINE_BY_HAND
static inline uint8_t clock_bits(uint8_t out, uint8_t count)
{
    uint8_t in = 0;
    while (count--) {
        set(MOSI, out >> count & 1);
        in = in << 1 | !!(PINC & BY_HAND_IN);
        set(SCK, 1);
        set(SCK, 0);
    }
    return in;
}
#define transfer(byte) clock_bits(byte, 8)
#elif defined USART
static inline uint8_t transfer(uint8_t byte)
{
    UDR0 = byte;
    loop_until_bit_is_set(UCSR0A, RXC0);
    return UDR0;
}
#else
#define transfer spi
#endif

static inline void put(bool is_data, uint8_t byte)
{
#if defined NINE_BY_HAND
    clock_bits(is_data, 1);
#elif defined NINE_MIXED
    SPCR &= ~_BV(SPE);
    PORTB = is_data << PB3;
    PORTB |= _BV(PB5);
    PORTB = 0;
    SPCR |= _BV(SPE);
#else
    set(DC, is_data);
#endif
    transfer(byte);
}

static inline void wake(void)
{
    PORTC = CS | RESET | DC;
    DDRC = CS | RESET | DC | SCK | MOSI;
#if defined USART
    DDRD = _BV(PD4);
    UCSR0C = _BV(UMSEL01) | _BV(UMSEL00);
    UCSR0B = _BV(RXEN0) | _BV(TXEN0);
    UBRR0 = 1;
#elif defined SPI_UNIT || defined NINE_MIXED
    DDRB = 0x2C;
    SPCR = _BV(SPE) | _BV(MSTR);
#endif
    set(RESET, 0);
    _delay_ms(1);
    set(RESET, 1);
    _delay_ms(120);
    set(CS, 0);
    put(0, 0x11);
    _delay_ms(120);
}
