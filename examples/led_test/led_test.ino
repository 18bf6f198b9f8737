// Has a chain of DM13C, DM11C or SE13C test every LED, for opens and then for shorts.
// Record CLK, SDI, LE, OE, the last chip's SDO and any row lines, and run
//
//     ledtrace check capture.sr --chip dm13c
//
// The test runs once after power-on, and again whenever you send a line from the serial monitor.
// It lights a whole row at once, so the LED supply must carry that.

// ---- Your board ----
const uint8_t CLK_PIN = 12;  // DCK. Not pin 13, which the boot loader blinks
const uint8_t SDI_PIN = 11;  // DAI of the first chip
const uint8_t LE_PIN = 10;   // LAT
const uint8_t OE_PIN = 9;    // EN, which is low for on

const int CHIPS = 2;
const int OUTPUTS_PER_CHIP = 16;  // 8 for the DM11C

const int ROWS = 1;                       // 1 if the LEDs are not scanned
const uint8_t ROW_PINS[] = {2, 3, 4, 5};  // A, B, C, D: only as many are driven as ROWS needs

const unsigned long START_MS = 3000;  // time to start the analyzer after power-on
// --------------------

const int CHAIN_BYTES = CHIPS * OUTPUTS_PER_CHIP / 8;
const int ROW_SETTLE_US = 20;
static_assert(ROWS <= 1 << sizeof ROW_PINS, "ROW_PINS has too few pins for ROWS");

// Each level lasts 2 us or more, so that 2 MS/s can follow even the fastest Arduino.
void set(uint8_t pin, uint8_t level) {
  digitalWrite(pin, level);
  delayMicroseconds(2);
}

void makeOutput(uint8_t pin, uint8_t level) {
  digitalWrite(pin, level);  // first too, so that an AVR's pin never shows the other level
  pinMode(pin, OUTPUT);
  digitalWrite(pin, level);
}

void pulse(uint8_t pin) {
  set(pin, HIGH);
  set(pin, LOW);
}

// Fills the chain. Each byte is `step` more than the one before.
void send(uint8_t value, uint8_t step) {
  for (int i = 0; i < CHAIN_BYTES; i++, value += step) {
    for (int place = 7; place >= 0; place--) {
      set(SDI_PIN, bitRead(value, place));
      pulse(CLK_PIN);
    }
  }
}

void testInThisMode() {
  send(0xFF, 0);
  pulse(LE_PIN);  // the chips test each output that is on
  send(0x00, 0);  // the result comes out of SDO
  set(LE_PIN, HIGH);
  pulse(CLK_PIN);  // a clock under LE switches between open and short detection
  set(LE_PIN, LOW);
}

// Change this if your rows are not chosen by a binary address.
void selectRow(int row) {
  for (int line = 0; 1 << line < ROWS; line++) {
    makeOutput(ROW_PINS[line], bitRead(row, line));
  }
  delayMicroseconds(ROW_SETTLE_US);
}

void testAllRows() {
  for (int row = 0; row < ROWS; row++) {
    selectRow(row);
    set(OE_PIN, LOW);
    send(90, 37);  // varied data, whose delay on SDO proves the chain's length
    pulse(LE_PIN);
    testInThisMode();  // opens, as after power-on
    testInThisMode();  // shorts, and back to opens
    set(OE_PIN, HIGH);
  }
}

void setup() {
  makeOutput(OE_PIN, HIGH);
  makeOutput(LE_PIN, LOW);
  makeOutput(CLK_PIN, LOW);
  makeOutput(SDI_PIN, LOW);
  selectRow(0);
  Serial.begin(9600);
  delay(START_MS);
  testAllRows();
}

void loop() {
  if (Serial.read() == '\n') {
    testAllRows();
  }
}
