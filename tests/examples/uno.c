// Runs firmware on simavr's ATmega328P, and prints the time in ps and pins 0 to 13 at each change.
// usage: uno FIRMWARE.elf MILLISECONDS [MILLISECOND AT WHICH A LINE ARRIVES ON THE SERIAL PORT]
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>

enum { CYCLES_A_MS = 16000, PS_A_CYCLE = 62500, DDRB = 0x24, PORTB, DDRD = 0x2A, PORTD };

int main(int argc, char **argv) {
  static elf_firmware_t firmware;
  if (elf_read_firmware(argv[1], &firmware)) return 1;
  avr_t *avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  firmware.frequency = 1000 * CYCLES_A_MS;
  avr_load_firmware(avr, &firmware);
  uint32_t no_flags = 0;  // or it sleeps in real time while the firmware polls
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);

  avr_cycle_count_t end = atol(argv[2]) * CYCLES_A_MS;
  avr_cycle_count_t typing = argc > 3 ? atol(argv[3]) * CYCLES_A_MS : end;
  int shown = -1;
  while (avr->cycle < end) {
    if (avr->cycle >= typing) {
      avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), '\n');
      typing = end;
    }
    if (avr_run(avr) == cpu_Crashed) return 1;
    uint8_t *io = avr->data;
    int pins = (io[PORTB] & io[DDRB]) << 8 | (io[PORTD] & io[DDRD]);
    if (pins != shown || avr->cycle >= end) {
      printf("pins %llu %d\n", (unsigned long long)avr->cycle * PS_A_CYCLE, pins);
    }
    shown = pins;
  }
  return 0;
}
