/* A stopwatch on an ILI9341, with no library but SPI. A button from pin 2 to ground starts and
 * stops it, a knob on A0 sets the gauge, and an r on the serial port resets it. */
#include <SPI.h>

const uint8_t BUTTON = 2, KNOB = A0, TFT_RESET = 8, TFT_DC = 9, TFT_CS = 10;
const uint16_t NIGHT = 0x10C5, DIM = 0x2169, AMBER = 0xFD84, GREEN = 0x3EEF, RED = 0xF2AA;

/* ---- The display ---- */

void command(uint8_t code)
{
    digitalWrite(TFT_DC, LOW);
    SPI.transfer(code);
    digitalWrite(TFT_DC, HIGH);
}

void startDisplay()
{
    const uint8_t lines[] = {TFT_RESET, TFT_DC, TFT_CS};
    for (uint8_t line : lines) {
        digitalWrite(line, HIGH);
        pinMode(line, OUTPUT);
    }
    SPI.begin();
    SPI.beginTransaction(SPISettings(8000000, MSBFIRST, SPI_MODE0));
    digitalWrite(TFT_RESET, LOW);
    delay(1);
    digitalWrite(TFT_RESET, HIGH);
    delay(120);

    digitalWrite(TFT_CS, LOW);
    command(0x11); /* SLPOUT */
    delay(120);
    command(0x3A); /* COLMOD: RGB565 */
    SPI.transfer(0x55);
    command(0x36); /* MADCTL: upright, for a BGR filter */
    SPI.transfer(0x48);
    digitalWrite(TFT_CS, HIGH);
}

void showDisplay()
{
    digitalWrite(TFT_CS, LOW);
    command(0x29); /* DISPON */
    digitalWrite(TFT_CS, HIGH);
}

void fill(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint16_t color)
{
    if (width == 0)
        return;
    digitalWrite(TFT_CS, LOW);
    command(0x2A); /* CASET */
    SPI.transfer16(x);
    SPI.transfer16(x + width - 1);
    command(0x2B); /* PASET */
    SPI.transfer16(y);
    SPI.transfer16(y + height - 1);
    command(0x2C); /* RAMWR */
    for (uint32_t left = (uint32_t)width * height; left > 0; left--)
        SPI.transfer16(color);
    digitalWrite(TFT_CS, HIGH);
}

/* ---- The face ---- */

void drawDigit(uint16_t x, uint8_t digit)
{
    const uint8_t lit[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
    const uint8_t segments[7][4] = {{10, 0, 36, 9},   {47, 10, 9, 40}, {47, 61, 9, 40},
                                    {10, 102, 36, 9}, {0, 61, 9, 40},  {0, 10, 9, 40},
                                    {10, 51, 36, 9}};
    for (uint8_t i = 0; i < 7; i++)
        fill(x + segments[i][0], 80 + segments[i][1], segments[i][2], segments[i][3],
             bitRead(lit[digit], i) ? AMBER : DIM);
}

void drawTime(uint16_t tenths)
{
    drawDigit(18, tenths / 100 % 10);
    drawDigit(84, tenths / 10 % 10);
    fill(149, 182, 9, 9, AMBER);
    drawDigit(166, tenths % 10);
}

void drawGauge(uint16_t width)
{
    fill(18, 250, width, 28, GREEN);
    fill(18 + width, 250, 204 - width, 28, DIM);
}

/* ---- The stopwatch ---- */

bool running, wasPressed;
uint32_t elapsed, lastMillis;
int16_t shownTenths = -1, shownGauge = -1;

void setup()
{
    Serial.begin(115200);
    while (!Serial)
        continue;
    pinMode(BUTTON, INPUT_PULLUP);
    startDisplay();
    fill(0, 0, 240, 320, NIGHT);
    fill(0, 0, 240, 24, RED);
    showDisplay();
    Serial.println("ready");
}

void toggle()
{
    running = !running;
    fill(0, 0, 240, 24, running ? GREEN : RED);
    Serial.print(running ? "started at " : "stopped at ");
    Serial.println(elapsed / 1000.0, 1);
}

void loop()
{
    uint32_t now = millis();
    elapsed += running ? now - lastMillis : 0;
    lastMillis = now;
    if (Serial.read() == 'r')
        elapsed = 0;

    bool pressed = digitalRead(BUTTON) == LOW;
    if (pressed && !wasPressed)
        toggle();
    wasPressed = pressed;

    int16_t tenths = (elapsed + 50) / 100 % 1000, gauge = analogRead(KNOB) / 5;
    if (tenths != shownTenths)
        drawTime(shownTenths = tenths);
    if (gauge != shownGauge)
        drawGauge(shownGauge = gauge);
}
